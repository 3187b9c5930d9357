//! A profile that works in the release must still work, against the released simulator.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::Findings;
use crate::checkout::Checkout;
use crate::json::text;
use crate::process::{Background, isolated, stdout};

const LOGINS: &str = include_str!("../fixtures/profiles/logins.toml");
const API_KEYS: &str = include_str!("../fixtures/profiles/api_keys.toml");
const BASE_PATH: &str = "/AsmManager";

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (old, new) = (released.build()?, current.build()?);
    let folder = released.scratch("profiles")?;

    let mut sim = isolated(&old.sim);
    sim.args(["--domain=LAB", "--tls", "--write-certificate"]);
    let (_sim, [url, fingerprint]) = Background::start(sim.arg(folder.join("certificate.pem")))?;
    let logins = (LOGINS.replace("$URL", &url)).replace("$FINGERPRINT", &fingerprint);
    fs::write(folder.join("password"), "admin\n")?;

    let (_sim, [url]) = Background::start(isolated(&old.sim).args(["--base-path", BASE_PATH]))?;
    let api_keys = API_KEYS.replace("$URL", &url);
    let [key, secret] = api_key(&url).context("cannot get an API key from the simulator")?;
    fs::write(folder.join("key"), &key)?;
    fs::write(folder.join("secret"), &secret)?;

    let variables = [
        ("LAB_PASSWORD", "admin"),
        ("LAB_KEY", &key),
        ("LAB_SECRET", &secret),
    ];
    let mut findings = Findings::default();
    for (file, profiles) in [("logins.toml", logins), ("api_keys.toml", api_keys)] {
        let file = folder.join(file);
        fs::write(&file, &profiles)?;
        for profile in choices(&profiles) {
            let name = profile.map_or("the default profile".to_owned(), |name| {
                format!("the profile `{name}`")
            });
            let before = behaviour(&old.asm, &file, profile, &variables)
                .with_context(|| format!("{name} does not work in the release"))?;
            findings.record(match behaviour(&new.asm, &file, profile, &variables) {
                Ok(now) if now == before => None,
                Ok(now) => Some(format!("{name} gives {now:?}, not {before:?}")),
                Err(why) => Some(format!("{name} no longer works: {why:#}")),
            });
        }
    }
    Ok(findings)
}

/// The name of each profile in a file, and `None` if the file names a default.
fn choices(profiles: &str) -> impl Iterator<Item = Option<&str>> {
    profiles.lines().filter_map(|line| {
        if line.starts_with("default = ") {
            return Some(None);
        }
        line.strip_prefix("[profiles.")?.strip_suffix(']').map(Some)
    })
}

/// Logs in to a simulator, and returns the API key and its secret. `asm` never shows those.
fn api_key(url: &str) -> Result<[String; 2]> {
    let address = url.trim_start_matches("http://");
    let body = r#"{"userName": "admin", "domain": "ASMLOCAL", "password": "admin"}"#;
    let mut stream = TcpStream::connect(address)?;
    write!(
        stream,
        "POST {BASE_PATH}/Authenticate HTTP/1.0\r\nhost: {address}\r\naccept: application/json\r\n\
         content-type: application/json\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    )?;
    let mut reply = String::new();
    stream.read_to_string(&mut reply)?;
    let (_, body) = reply.split_once("\r\n\r\n").context("it sent no body")?;
    let body: Value = serde_json::from_str(body)?;
    Ok(["apiKey", "apiSecret"].map(|member| text(&body[member]).to_owned()))
}

/// Makes a call with a profile. Returns the lines of its request that show the format and the login.
fn behaviour(
    asm: &Path,
    file: &Path,
    profile: Option<&str>,
    variables: &[(&str, &str)],
) -> Result<Vec<String>> {
    let mut command = isolated(asm);
    command.envs(variables.iter().copied());
    command.env("HOME", file.parent().unwrap_or(file));
    command.args(profile.map(|name| format!("--profile={name}")));
    stdout(command.arg("--config").arg(file).args(["ntp", "get"]))?;
    let request = stdout(command.arg("--dry-run"))?.to_lowercase();
    let telling = ["get ", "accept:", "authorization:", "x-dell-auth-key:"];
    let is_telling = |line: &&str| telling.iter().any(|start| line.starts_with(start));
    Ok(request
        .lines()
        .filter(is_telling)
        .map(str::to_owned)
        .collect())
}
