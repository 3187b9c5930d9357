//! `--hide-secrets`, the note that is given without it, and hidden values that are sent back.

use asm_sim::{Fault, Reply};
use serde_json::json;

use crate::deploy::{PASSWORD, VALUES, deploy, deployed, web};
use crate::support::{Asm, Lab, assert_has};

const MARK: &str = "[redacted]";
const NOTE: &str = "note: the output holds a secret";
const FORMATS: [&str; 5] = ["", "-o json", "-o yaml", "-o xml", "-o table"];

fn hiding(asm: Asm) -> Asm {
    asm.env("ASM_HIDE_SECRETS", "true")
}

fn answer_always(lab: &Lab, route: &str, reply: Reply) {
    lab.sim.clear_faults();
    lab.inject(route, Fault::reply(reply));
}

/// A proxy with a secret in every place where one can be.
fn proxies() -> [Reply; 3] {
    let json = json!({
        "userName": "ops",
        "password": "canary-1-known",
        "proxyUrl": "http://ops:canary2@proxy.test",
        "port": {"token": "canary3"},
        "newToken": 77_123_456,
        "settings": [{"id": "root_password", "value": "canary4"}],
        "config": r#"{"bmc": {"password": "canary5"}}"#,
        "log": "could not set canary-1-known",
    });
    let xml = "<proxySettings apiKey='canary1'><userName>ops</userName><password>canary2</password>\
               <more><sshPassphrase>canary3</sshPassphrase></more></proxySettings>";
    let mistyped = json!({"userName": "ops", "password": ["canary1", 77_123_456]});
    [
        Reply::new(200).json(json.to_string()),
        Reply::new(200).xml(xml),
        Reply::new(200).json(mistyped.to_string()),
    ]
}

#[test]
fn no_format_shows_a_secret_wherever_it_is() {
    let lab = Lab::new();
    for reply in proxies() {
        answer_always(&lab, "GET /Proxy", reply);
        for command in ["proxy get", "api GET /Proxy"] {
            for format in FORMATS {
                let outcome = hiding(lab.asm(command).args(format)).exits(0);
                for absent in ["canary", "77123456", NOTE] {
                    outcome.never_shows(absent);
                }
                assert_has(&outcome.stdout, "ops");
            }
        }
    }
}

#[test]
fn lists_jobs_edits_and_conversions_are_hidden_too() {
    let lab = deployed("");
    lab.write("web.json", web(&lab).to_string());
    for format in ["json", "yaml", "xml"] {
        for command in [
            "deployment list --full -o",
            "deployment wait-until-deployed --name web -o",
            &format!(
                "deployment edit --name web -y --wait --interval 1ms --set deploymentDescription={format} -o"
            ),
            "convert Deployment web.json --to",
        ] {
            let outcome = hiding(lab.asm(command).arg(format)).exits(0);
            outcome.never_shows("s3cret");
            assert_has(&outcome.stdout, MARK);
        }
    }
    // The edits have stored the real password, and an export still says where each secret comes from.
    assert_has(&web(&lab).to_string(), PASSWORD);
    for command in ["export -o json", "explain ProxySettings -o json"] {
        assert_eq!(hiding(lab.asm(command)).text(), lab.asm(command).text());
    }
}

#[test]
fn a_watch_hides_secrets_or_gives_the_note() {
    let lab = Lab::new();
    let watch = |flags| {
        lab.sim.clear_faults();
        lab.answer("GET /Proxy", r#"{"password": "canary"}"#);
        lab.inject("GET /Proxy", Fault::status(403));
        lab.asm("proxy get --watch --interval 1ms")
            .args(flags)
            .exits(3)
    };
    watch("--hide-secrets").never_shows("canary");
    assert_has(&watch("").stderr, NOTE);
}

#[test]
fn a_reply_of_no_known_type_is_searched_and_a_download_is_never_altered() {
    let lab = Lab::new();
    for reply in [
        Reply::new(200).json(r#"{"a": [{"password": "canary"}]}"#),
        Reply::new(200).xml("<a><password>canary</password></a>"),
        Reply::new(200).json("user=ops&password=canary"),
    ] {
        lab.sim.clear_faults();
        lab.sim.inject(Fault::reply(reply)).unwrap();
        let outcome = hiding(lab.asm("api GET /Rack")).exits(0);
        outcome.never_shows("canary");
        assert_has(&outcome.stdout, MARK);
    }
    lab.sim.clear_faults();
    let export = || hiding(lab.asm("network export-csv"));
    assert_eq!(export().text(), lab.asm("network export-csv").text());
    let csv = "name,url\nlab,ftp://ops:canary@files.test\n";
    answer_always(&lab, "GET /Network/export/csv", Reply::new(200).json(csv));
    export().fails(1, "--save").never_shows("canary");
    export().args("--save out.csv").exits(0);
    assert_eq!(std::fs::read_to_string(lab.path("out.csv")).unwrap(), csv);
}

#[test]
fn the_note_comes_once_and_only_for_a_secret_in_a_format_that_was_not_chosen() {
    let lab = deployed("");
    let notes = |command: &str| lab.asm(command).exits(0).stderr.matches(NOTE).count();
    for command in [
        "deployment get --name web",
        "deployment list --full",
        "api GET /Deployment?full=true",
    ] {
        assert_eq!(
            (notes(command), notes(&format!("{command} -o json"))),
            (1, 0),
            "{command}"
        );
    }
    assert_eq!(notes("network list"), 0);
    for withheld in ["", "********"] {
        lab.answer(
            "GET /Proxy",
            json!({"userName": "ops", "password": withheld}),
        );
        assert_eq!(notes("proxy get"), 0);
    }
}

#[test]
fn a_hidden_body_is_refused_by_the_name_of_its_member() {
    let lab = Lab::new();
    for (member, value) in [
        ("password", json!("canary")),
        ("proxyUrl", json!("http://ops:canary@proxy.test")),
        ("newToken", json!("canary")),
        ("config", json!(r#"{"password": "canary"}"#)),
    ] {
        for format in ["json", "yaml", "xml"] {
            lab.answer("GET /Proxy", json!({"userName": "ops", member: value}));
            let body = hiding(lab.asm("proxy get -o").arg(format)).text();
            for command in ["proxy update", "api PUT /Proxy", "api PUT /Rack"] {
                let send = lab.asm(command).args("-y --body -").stdin(&body);
                send.fails(2, &format!("{member}` holds {MARK}"));
            }
        }
    }
    for body in ["password: [redacted]", "user=ops&password=[redacted]"] {
        lab.asm("api PUT /Rack -y --body -")
            .stdin(body)
            .fails(2, "`password` holds");
    }
    assert!(lab.changes().is_empty());

    // The secret can be given again, an empty one hides nothing, and the word is free elsewhere.
    lab.write("real", "canary");
    let update = lab.asm("proxy update -y --body - --set-file password=real");
    update
        .stdin(json!({"userName": "ops", "password": MARK}))
        .exits(0);
    lab.answer("GET /Proxy", json!({"userName": "ops", "password": ""}));
    assert_eq!(hiding(lab.asm("proxy get")).json()["password"], "");
    lab.asm("network edit network-pxe --set description=[redacted]")
        .exits(0);
    assert_eq!(
        lab.asm("network get network-pxe").json()["description"],
        MARK
    );
}

#[test]
fn a_hidden_value_is_refused_from_every_source() {
    let lab = Lab::new();
    lab.write("hidden", "[redacted]\n");
    for flag in ["--set-file password=hidden", "--set password=[redacted]"] {
        for command in ["proxy edit", "proxy update -y"] {
            lab.asm(command).args(flag).fails(2, "`password` holds");
        }
    }
    #[cfg(unix)]
    crate::editor::edit(
        &lab,
        "proxy edit",
        "/^password/d\n$a password: '[redacted]'",
    )
    .fails(2, "`password` holds");
    lab.asm("api POST /Rack -y --query-file key=hidden")
        .fails(2, "`key` holds");

    lab.write("values.yaml", VALUES);
    let start = || deploy(&lab, "--name web --values values.yaml -y");
    for attempt in [
        start().env("ESX_PASSWORD", MARK),
        start().args("--set-file admin_password=hidden"),
    ] {
        attempt.fails(2, "admin_password: it holds [redacted]");
    }
    for (member, value) in [
        ("password", "{secret-file: hidden}"),
        ("password", "{secret-env: HIDDEN}"),
        ("password", "'[redacted]'"),
        ("proxyServer", "'http://ops:[redacted]@proxy.test'"),
    ] {
        let site = format!("format: 1\nproxy:\n  userName: new\n  {member}: {value}\n");
        lab.asm("apply - -y")
            .env("HIDDEN", MARK)
            .stdin(site)
            .fails(2, &format!(": {member}"));
    }
    let setting = json!({"id": "admin_password", "type": "PASSWORD", "value": MARK});
    let component =
        json!({"id": "c", "name": "c", "resources": [{"id": "r", "parameters": [setting]}]});
    let site =
        json!({"format": 1, "templates": [{"templateName": "t", "components": [component]}]});
    lab.asm("apply - -y")
        .stdin(site)
        .fails(2, "value: a site file holds no secrets");
    assert!(lab.changes().is_empty());
}
