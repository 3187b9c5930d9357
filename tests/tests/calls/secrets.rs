//! Canaries: secrets that must show nowhere, at the highest verbosity.

use std::collections::BTreeSet;
use std::error::Error as StdError;
use std::fmt::Debug;

use asm_generated::models::{AsmCredential, ServiceTemplate};
use asm_generated::{Client, Error, ErrorKind, Format, Model};
use asm_sim::{Fault, Reply, Simulator};
use tracing_subscriber::fmt::format::FmtSpan;

use crate::support::*;

const PASSWORD: &str = "canary \"login\" <&>";
const EXPORT: &str = "POST /ServiceTemplate/export";
const TEMPLATE: &str = r#"{"vaultToken":"canary-unknown","components":[{"resources":[
    {"parameters":[{"id":"root","type":"PASSWORD","value":"canary-setting"}]}]}]}"#;
const CREDENTIAL: &str = r#"{"credential":{"type":"iomCredential","label":"switch",
    "password":"canary-device","snmpCommunityString":"canary-snmp"}}"#;

fn show<T: Debug>(outcome: Result<T, Error>) {
    println!("{outcome:?} {outcome:#?}");
    let error = outcome.unwrap_err();
    println!("{:?}", error.messages());
    let first: &dyn StdError = &error;
    for cause in std::iter::successors(Some(first), |&it| it.source()) {
        println!("{cause} {cause:?}");
    }
}

/// Has a call fail in every way, the appliance quoting back `quote`.
async fn provoke<T: Debug>(
    sim: &Simulator,
    route: &str,
    quote: &str,
    call: impl AsyncFn() -> Result<T, Error>,
) {
    let faults = [
        Fault::reply(Reply::error(400, format!("Cannot use {quote} here"))),
        Fault::reply(Reply::new(502).body("text/html", format!("<p>{quote}"))),
        Fault::reply(Reply::new(307).header("location", format!("/{quote}"))),
        Fault::reply(json(
            200,
            &format!(r#"{{"createdDate":{quote:?},"references":[["#),
        )),
        Fault::reply(json(200, "{     }").cut_after(1)),
        Fault::drop_before_acting(),
    ];
    for fault in faults {
        sim.inject(fault.on(route)).unwrap();
        show(call().await);
        sim.clear_faults();
    }
}

async fn use_secrets(sim: &Simulator, asm: &Client) {
    asm.ntp().get().send().await.unwrap();
    let request = sim.requests().pop().unwrap();
    let key = request.header("x-dell-auth-key");
    let key = key
        .or_else(|| request.header("authorization")?.strip_prefix("Bearer "))
        .unwrap();
    println!("{asm:?}\nsecret: {key}");

    let template = ServiceTemplate::from_json(TEMPLATE).unwrap();
    let export = (asm.service_template().export(&template)).enc_password("canary/url");
    println!("{template:?} {export:?}");
    let quote = format!("{PASSWORD} {key} canary-setting canary-unknown canary/url canary%2Furl");
    provoke(sim, EXPORT, &quote, async || export.clone().send().await).await;

    let credential = AsmCredential::from_json(CREDENTIAL).unwrap();
    let create = asm.credential().create(&credential);
    println!("{credential:?} {create:?}");
    let quote = "canary-device canary-snmp osPassword=canary-other";
    provoke(sim, "POST /Credential", quote, async || {
        create.clone().send().await
    })
    .await;

    let job = format!(
        r#"{{"status":"error","serviceTemplate":{TEMPLATE},
            "jobDetails":[{{"level":"error","message":"Cannot use canary-setting"}}]}}"#
    );
    script(sim, "GET /Deployment/{id}", [json(200, &job)]);
    show(asm.deployment().wait_until_deployed("d1").wait().await);
}

async fn use_every_login() {
    let sim = Simulator::builder().user("ops", PASSWORD).start().unwrap();
    let password = builder(sim.url()).login("ops", PASSWORD);
    let bearer = builder(sim.url()).bearer_login("ops", PASSWORD);
    for (builder, route) in [
        (password.clone(), LOGIN),
        (password.format(Format::Xml), LOGIN),
        (bearer, "POST /rest/auth/login"),
    ] {
        println!("{builder:?}");
        let asm = builder.build().unwrap();
        provoke(&sim, route, PASSWORD, async || asm.login().await).await;
        asm.login().await.unwrap();
        use_secrets(&sim, &asm).await;
    }
    let asm = builder(sim.url()).api_key("canary-key", "canary-secret");
    show(asm.build().unwrap().ntp().get().send().await);

    let in_url = Client::builder("https://ops:canary@127.0.0.1");
    println!("{in_url:?}");
    show(in_url.build());
}

#[tokio::test]
async fn no_secret_is_ever_shown() {
    if is_alone() {
        let subscriber = tracing_subscriber::fmt().with_max_level(tracing::Level::TRACE);
        subscriber.with_span_events(FmtSpan::FULL).init();
        return use_every_login().await;
    }
    let printed = run_alone("secrets::no_secret_is_ever_shown", &[]);
    let keys: Vec<_> = printed
        .lines()
        .filter_map(|it| it.strip_prefix("secret: "))
        .collect();
    assert_eq!(keys.len(), 3);
    for line in printed.lines().filter(|line| !line.starts_with("secret: ")) {
        let shows = |secret: &&str| line.contains(secret);
        assert!(!shows(&"canary") && !keys.iter().any(shows), "{line}");
    }
    // The errors and the traces were there to be searched.
    assert!(printed.contains("Cannot use"));
    let span =
        "asm_call{method=POST route=\"/ServiceTemplate/export\" status=502 attempt=4 elapsed_ms=";
    assert!(printed.contains(span), "{printed}");
}

#[tokio::test]
async fn a_secret_is_hidden_in_the_escapes_that_java_servers_use() {
    let (sim, asm) = start();
    let asm = asm.as_user("ops", "canary/'=<é😀");
    for reply in [
        Reply::new(400).body("text/html", "<p>Bad canary&#47;&#39;=&lt;&#xE9;😀 given"),
        json(
            400,
            r#"{"why":"Bad canary\/\u0027\u003d\u003c\u00e9\ud83d\ude00 given"}"#,
        ),
    ] {
        script(&sim, LOGIN, [reply]);
        let shown = asm.login().await.unwrap_err().to_string();
        assert!(shown.contains("Bad [redacted] given"), "{shown}");
    }
}

#[tokio::test]
async fn a_secret_is_hidden_in_form_and_html_encodings() {
    let (sim, asm) = start();
    let asm = asm.as_user("ops", "bär/1 x");
    for echo in ["bär/1+x", "b%c3%a4r%2f1%20x", "b&auml;r/1 x", "b%E4r%2F1+x"] {
        script(
            &sim,
            LOGIN,
            [Reply::error(400, format!("Bad {echo} given"))],
        );
        failure(
            asm.login().await,
            ErrorKind::Authentication,
            "Bad [redacted] given",
        );
    }
}

#[tokio::test]
async fn a_secret_of_the_wrong_type_is_hidden_when_a_job_quotes_it() {
    let (sim, asm) = start();
    let job = r#"{"status":"error","jobDetails":[{"level":"error","message":"Bad canary-1 given"}],
        "serviceTemplate":{"components":[{"resources":[{"parameters":[
            {"type":"PASSWORD","value":{"new":"canary-1"}}]}]}]}}"#;
    script(&sim, "GET /Deployment/{id}", [json(200, job)]);
    let outcome = asm.deployment().wait_until_deployed("d1").wait().await;
    failure(outcome, ErrorKind::JobFailed, "Bad [redacted] given");
}

#[tokio::test]
async fn an_error_does_not_show_which_of_its_words_is_the_password() {
    let (sim, asm) = start();
    let mut shown = BTreeSet::new();
    for password in ["The", "password", "is", "wrong"] {
        script(&sim, LOGIN, [Reply::error(401, "The password is wrong")]);
        let error = asm.as_user("ops", password).login().await.unwrap_err();
        shown.insert(format!("{error} {:?}", error.messages()));
    }
    assert_eq!(shown.len(), 1, "{shown:?}");
    let shown = shown.first().unwrap();
    assert!(shown.contains("401") && !shown.contains("wrong") && !shown.contains("password"));
}
