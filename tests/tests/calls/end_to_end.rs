//! A user's program against a server that shares nothing with the client or the simulator.

use std::path::Path;
use std::{env, fs};

use asm_generated::api::managed_device::{FilterColumn, SortColumn};
use asm_generated::models::{ManagedDevice, NtpSettings};
use asm_generated::{Client, Error, ErrorKind, Filter, Sort};
use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::meaning::meaning;
use crate::raw_server::{Head, RawServer, ok};

const KEY: &str = "k3y";
const SECRET: &str = "s3cret";

fn is_signed(head: &Head, method: &str, path: &str) -> bool {
    let header = |name: &str| {
        let mut lines = head.text.lines();
        let value = lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or_default()
    };
    let (agent, time) = (header("user-agent"), header("x-dell-auth-timestamp"));
    let mac = Hmac::<Sha256>::new_from_slice(SECRET.as_bytes()).unwrap();
    let mac = mac.chain_update(format!("{KEY}:{method}:{path}:{agent}:{time}"));
    header("x-dell-auth-key") == KEY
        && header("x-dell-auth-signature") == BASE64_STANDARD.encode(mac.finalize().into_bytes())
}

fn bare(status: u16) -> String {
    format!("HTTP/1.1 {status} \r\ncontent-length: 0\r\n\r\n")
}

/// Lets anyone log in, and has `answer` reply to the method and target of each signed request.
fn appliance(answer: impl Fn(&str, &str) -> String + Send + Sync + 'static) -> RawServer {
    RawServer::start(move |head| {
        let mut words = head.text.split(' ');
        let (method, target) = (words.next().unwrap(), words.next().unwrap());
        match target.split('?').next().unwrap() {
            "/Api/V1/Authenticate" => {
                ok(&format!(r#"{{"apiKey":"{KEY}","apiSecret":"{SECRET}"}}"#))
            }
            path if is_signed(head, method, path) => answer(method, &target["/Api/V1".len()..]),
            _ => bare(401),
        }
    })
}

#[tokio::test]
async fn everyday_calls_carry_a_signature_that_the_server_accepts() -> Result<(), Error> {
    const RACKS: &str = "/ManagedDevice?filter=eq,deviceType,RackServer&sort=-serviceTag";
    let server = appliance(|method, target| match (method, target) {
        ("GET", "/ManagedDevice/ff80-01") => ok(r#"{"serviceTag":"A1"}"#),
        ("GET", _) => match target.strip_prefix(RACKS) {
            Some("&offset=0&limit=50") => ok(r#"[{"refId":"2"},{"refId":"1"}]"#),
            Some("&offset=2&limit=50") => ok("[]"),
            _ => bare(400),
        },
        ("PUT", "/NTP") => bare(204),
        _ => bare(404),
    });
    let asm = Client::builder(&server.url).login("admin", "pw").build()?;

    let device: ManagedDevice = asm.managed_device().get("ff80-01").send().await?;
    assert_eq!(device.service_tag.as_deref(), Some("A1"));

    let racks: Vec<ManagedDevice> = (asm.managed_device().list())
        .filter(Filter::eq(FilterColumn::DeviceType, "RackServer"))
        .sort(Sort::desc(SortColumn::ServiceTag))
        .all()
        .await?;
    assert_eq!(racks.len(), 2);

    let ntp = NtpSettings::new().with_preferred_ntp_server("10.0.0.1");
    asm.ntp().update(&ntp).send().await?;
    let missing = asm.deployment().delete("d1").send().await.unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::NotFound);

    let forger = Client::builder(&server.url).api_key(KEY, "other").build()?;
    let refused = forger.ntp().update(&ntp).send().await.unwrap_err();
    assert_eq!(refused.kind(), ErrorKind::Authentication);
    Ok(())
}

#[tokio::test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
async fn a_recorded_deployment_is_fetched_edited_and_sent_back_whole() -> Result<(), Error> {
    let folder = env::var_os("ASM_CAPTURES").unwrap();
    let capture = fs::read_to_string(Path::new(&folder).join("powerflex-deployment.json")).unwrap();
    let mut expected = meaning(&capture);
    let server = appliance(move |_, _| ok(&capture));
    let asm = Client::builder(&server.url).login("admin", "pw").build()?;

    let mut deployment = asm.deployment().get("d1").send().await?;
    assert_eq!(deployment.id.as_deref(), expected["id"].as_str());
    assert!(
        deployment
            .service_template
            .as_ref()
            .unwrap()
            .components()
            .len()
            > 1
    );
    deployment.deployment_name = Some("renamed".to_owned());
    asm.deployment().update("d1", &deployment).send().await?;

    expected["deploymentName"] = "renamed".into();
    let sent = String::from_utf8(server.heads().pop().unwrap().body).unwrap();
    assert!(meaning(&sent) == expected, "it changed");
    Ok(())
}
