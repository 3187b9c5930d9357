//! Tries the advice in TLS errors and in the docs against `openssl s_server`.
//!
//! Each case is tried with `asm` and with the library. These tests need the `openssl` program, and
//! expect the system's library to be OpenSSL 3 at security level 2. `.ci/run` runs them.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::{env, fs, thread};

use asm_generated::{Client, ErrorKind};

use crate::support::{Lab, assert_has};

const NAMES: &str = "subjectAltName=DNS:localhost,IP:127.0.0.1";
/// Serves as the reply to the login and to the call.
const BODY: &str = r#"{"apiKey":"k1","apiSecret":"s1","preferredNTPServer":"ntp"}"#;
/// The variable that tells a child process which attempt to make with the library.
const ATTEMPT: &str = "TLS_TEST_ATTEMPT";

/// What an error may advise.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Advice {
    CaFile,
    Pin,
    NativeTls,
    LowerLevel,
    HostName,
    Renew,
}
use Advice::*;

impl Advice {
    const ALL: [Self; 6] = [CaFile, Pin, NativeTls, LowerLevel, HostName, Renew];

    /// How the library and `asm` word it.
    fn words(self) -> [&'static str; 2] {
        match self {
            CaFile => ["`ca_file`", "--ca-file"],
            Pin => ["`pin_sha256`", "--fingerprint"],
            NativeTls => ["`native_tls`", "--native-tls"],
            LowerLevel => ["security level"; 2],
            HostName => ["connect by the host name"; 2],
            Renew => ["renew the certificate"; 2],
        }
    }
}

struct OldServer {
    lab: Lab,
    process: Child,
    port: String,
}

impl OldServer {
    /// `signing` and `serving` are further arguments of `openssl x509` and `openssl s_server`.
    fn start(key_bits: u32, extensions: &str, signing: &str, serving: &str) -> Self {
        let lab = Lab::new();
        lab.write("extensions", extensions);
        lab.write("empty.cnf", "");
        lab.write("old-appliance.cnf", configuration_in_the_docs());
        let request = "req -nodes -config request.cnf";
        lab.write("request.cnf", "[req]\ndistinguished_name=dn\n[dn]\n");
        let run = |words: String| {
            let output = openssl(&lab, &words).output().unwrap();
            assert!(output.status.success(), "{words}: {output:?}");
        };
        let is_self_signed = signing.contains("-signkey");
        if !is_self_signed {
            run(format!(
                "{request} -x509 -newkey rsa:2048 -keyout ca.key -out ca.pem -subj /CN=authority \
                 -addext basicConstraints=critical,CA:TRUE"
            ));
        }
        run(format!(
            "{request} -newkey rsa:{key_bits} -keyout key.pem -out csr -subj /CN=localhost"
        ));
        run(format!("x509 -req -in csr -out server.pem {signing}"));
        if is_self_signed {
            fs::copy(lab.path("server.pem"), lab.path("ca.pem")).unwrap();
        }

        let serve = "s_server -accept 127.0.0.1:0 -cert server.pem -key key.pem";
        let mut command = openssl(
            &lab,
            &format!("{serve} -cipher DEFAULT@SECLEVEL=0 {serving}"),
        );
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.stderr(Stdio::null()).spawn().unwrap();
        // s_server prints what it receives, and sends what it is given.
        let mut replies = process.stdin.take().unwrap();
        let mut lines =
            (BufReader::new(process.stdout.take().unwrap()).lines()).map_while(Result::ok);
        let port = lines.find_map(|line| Some(line.strip_prefix("ACCEPT 127.0.0.1:")?.to_owned()));
        thread::spawn(move || {
            let reply = format!(
                "HTTP/1.1 200 OK\r\ncontent-length: {}\r\n\r\n{BODY}",
                BODY.len()
            );
            let mut requests = lines.filter(|line| line.ends_with("HTTP/1.1"));
            requests.try_for_each(|_| replies.write_all(reply.as_bytes()))
        });
        let port = port.expect("openssl s_server did not start");
        Self { lab, process, port }
    }

    /// A server whose certificate is self-signed.
    fn self_signed(key_bits: u32, extensions: &str, serving: &str) -> Self {
        Self::start(
            key_bits,
            extensions,
            "-signkey key.pem -extfile extensions",
            serving,
        )
    }

    /// With this advice followed, a call works.
    #[track_caller]
    fn works(&self, followed: &[Advice]) {
        self.advises(followed, &[]);
    }

    /// With `followed` in place, the error gives exactly this advice. No advice means no error.
    #[track_caller]
    fn advises(&self, followed: &[Advice], expected: &[Advice]) {
        if followed.contains(&NativeTls) && !cfg!(feature = "native-tls") {
            return;
        }
        let host = if followed.contains(&HostName) {
            "localhost"
        } else {
            "127.0.0.1"
        };
        let mut flags = vec![format!("--host={host}:{}", self.port)];
        flags.extend(followed.iter().filter_map(|advice| match advice {
            CaFile => Some(format!("--ca-file={}", self.lab.path("ca.pem").display())),
            Pin => Some(format!("--fingerprint={}", self.fingerprint())),
            NativeTls => Some("--native-tls".to_owned()),
            LowerLevel | HostName | Renew => None,
        }));
        let is_lowered = followed.contains(&LowerLevel);
        let configuration = (self.lab).path(if is_lowered {
            "old-appliance.cnf"
        } else {
            "empty.cnf"
        });

        // OpenSSL reads its configuration once, so the library also gets a process of its own.
        let library = Command::new(env::current_exe().unwrap())
            .args([
                "old_tls::a_modern_server",
                "--exact",
                "--ignored",
                "--nocapture",
            ])
            .env(ATTEMPT, flags.join("\n"))
            .env("OPENSSL_CONF", &configuration)
            .output()
            .unwrap();
        let library = String::from_utf8(library.stdout).unwrap();
        assert_has(
            &library,
            if expected.is_empty() {
                "it worked"
            } else {
                "Tls: "
            },
        );

        let mut asm = self.lab.bare("ntp get --user admin --timeout 20s");
        asm.command.args(flags);
        let asm = asm
            .env("ASM_PASSWORD", "admin")
            .env("OPENSSL_CONF", configuration);
        let asm = asm.exits(if expected.is_empty() { 0 } else { 6 }).stderr;

        for (who, said) in [library, asm].iter().enumerate() {
            let given = Advice::ALL
                .into_iter()
                .filter(|it| said.contains(it.words()[who]));
            assert_eq!(given.collect::<Vec<_>>(), expected, "{followed:?}: {said}");
        }
    }

    fn fingerprint(&self) -> String {
        let words = "x509 -in server.pem -noout -fingerprint -sha256";
        String::from_utf8(openssl(&self.lab, words).output().unwrap().stdout).unwrap()
    }
}

impl Drop for OldServer {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn openssl(lab: &Lab, words: &str) -> Command {
    let mut command = Command::new("openssl");
    command
        .args(words.split_whitespace())
        .current_dir(lab.path(""));
    command.env("OPENSSL_CONF", lab.path("empty.cnf"));
    command
}

fn configuration_in_the_docs() -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/reliability.md");
    let docs = fs::read_to_string(path).unwrap();
    let (_, section) = docs.split_once("# Old TLS").unwrap();
    let (_, block) = section.split_once("```ini").unwrap();
    block.split_once("```").unwrap().0.to_owned()
}

/// Makes one call with the builder's counterparts of these flags, and prints how it went.
fn call_with_the_library(flags: &str) {
    let value = |flag| flags.lines().find_map(|line| line.strip_prefix(flag));
    let mut builder = Client::builder(value("--host=").unwrap()).login("admin", "admin");
    if let Some(path) = value("--ca-file=") {
        builder = builder.ca_file(path);
    }
    if let Some(fingerprint) = value("--fingerprint=") {
        builder = builder.pin_sha256(fingerprint);
    }
    #[cfg(feature = "native-tls")]
    if value("--native-tls").is_some() {
        builder = builder.native_tls();
    }
    match builder.build().unwrap().ntp().get().send_blocking() {
        Ok(_) => println!("it worked"),
        Err(error) if error.kind() == ErrorKind::Tls => println!("Tls: {error}"),
        Err(error) => println!("{error}"),
    }
}

#[test]
#[ignore = "needs the openssl program"]
fn a_modern_server() {
    if let Ok(flags) = env::var(ATTEMPT) {
        return call_with_the_library(&flags);
    }
    let server = OldServer::self_signed(2048, NAMES, "");
    server.advises(&[], &[CaFile, Pin]);
    server.works(&[CaFile]);
    server.works(&[Pin]);
    server.advises(&[NativeTls], &[CaFile]);
    server.works(&[NativeTls, CaFile]);
}

#[test]
#[ignore = "needs the openssl program"]
fn a_certificate_with_only_a_common_name() {
    let server = OldServer::self_signed(2048, "subjectKeyIdentifier=hash", "");
    server.advises(&[], &[Pin]);
    server.advises(&[CaFile, HostName], &[Pin]);
    server.works(&[Pin]);
    server.advises(&[NativeTls, CaFile], &[HostName]);
    server.works(&[NativeTls, CaFile, HostName]);
}

#[test]
#[ignore = "needs the openssl program"]
fn a_certificate_signed_with_sha1() {
    let signing = "-sha1 -CA ca.pem -CAkey ca.key -set_serial 7 -extfile extensions";
    let server = OldServer::start(2048, NAMES, signing, "-tls1_2");
    server.advises(&[], &[Pin]);
    server.advises(&[CaFile], &[Pin]);
    server.works(&[Pin]);
    server.advises(&[NativeTls, CaFile], &[LowerLevel]);
    server.works(&[NativeTls, CaFile, LowerLevel]);
}

#[test]
#[ignore = "needs the openssl program"]
fn a_version_1_certificate() {
    for protocol in ["-tls1_2", "-tls1_3"] {
        let server = OldServer::start(2048, "", "-signkey key.pem", protocol);
        server.advises(&[], &[Pin]);
        server.advises(&[CaFile], &[Pin]);
        server.works(&[Pin]);
        server.works(&[NativeTls, CaFile, HostName]);
    }
}

#[test]
#[ignore = "needs the openssl program"]
fn a_1024_bit_key() {
    let server = OldServer::self_signed(1024, NAMES, "-tls1_2");
    for followed in [&[][..], &[Pin], &[CaFile]] {
        server.advises(followed, &[NativeTls, LowerLevel]);
    }
    server.advises(&[NativeTls, CaFile], &[LowerLevel]);
    server.advises(&[NativeTls, LowerLevel], &[CaFile]);
    server.works(&[NativeTls, LowerLevel, CaFile]);
}

#[test]
#[ignore = "needs the openssl program"]
fn only_cbc_cipher_suites() {
    for suite in ["ECDHE-RSA-AES128-SHA", "AES128-SHA"] {
        let server = OldServer::self_signed(2048, NAMES, &format!("-tls1_2 -cipher {suite}"));
        server.advises(&[Pin], &[NativeTls]);
        server.advises(&[NativeTls], &[CaFile]);
        server.works(&[NativeTls, CaFile]);
    }
}

#[test]
#[ignore = "needs the openssl program"]
fn only_tls_1_0() {
    let server = OldServer::self_signed(2048, NAMES, "-tls1");
    server.advises(&[], &[NativeTls]);
    server.advises(&[NativeTls, CaFile], &[LowerLevel]);
    server.works(&[NativeTls, CaFile, LowerLevel]);
}

#[test]
#[ignore = "needs the openssl program"]
fn an_expired_certificate() {
    let signing = "-days -1 -signkey key.pem -extfile extensions";
    let server = OldServer::start(2048, NAMES, signing, "");
    server.advises(&[], &[Pin]);
    server.works(&[Pin]);
    server.advises(&[NativeTls, CaFile], &[Renew]);
}

#[test]
#[ignore = "needs the openssl program"]
fn everything_old_at_once() {
    let serving = "-tls1 -cipher AES128-SHA@SECLEVEL=0";
    let server = OldServer::start(1024, "", "-sha1 -signkey key.pem", serving);
    // Each error names the next step.
    let steps = [NativeTls, LowerLevel, CaFile, HostName];
    for (taken, next) in steps.into_iter().enumerate() {
        server.advises(&steps[..taken], &[next]);
    }
    server.works(&steps);
}
