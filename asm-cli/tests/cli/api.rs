//! `asm api`

use asm_sim::{Fault, Reply};
use serde_json::json;

use crate::support::{Lab, assert_has, utf16};

#[test]
fn a_route_that_the_spec_lacks_is_signed_and_printed_as_it_came() {
    let lab = Lab::new();
    let body = r#"[{"name":"a","token":"canary"}]"#;
    lab.answer("GET /Rack", body);
    assert_eq!(
        lab.asm("api get /Api/V1/Rack?a=1 --query b=x&y").text(),
        body
    );
    let request = lab.last_call();
    assert!(request.header("x-dell-auth-signature").is_some());
    assert_eq!(request.raw_query(), "a=1&b=x%26y");

    lab.answer("GET /Rack", body);
    assert_eq!(
        lab.asm("api GET /Rack -o csv").text(),
        "name,token\na,[redacted]\n"
    );
}

#[test]
fn it_asks_for_the_chosen_format() {
    let lab = Lab::new();
    lab.asm("api GET /NTP").text();
    assert_eq!(lab.last_call().header("accept"), Some("application/json"));
    lab.asm("api GET /NTP --wire xml --save ntp.xml").text();
    assert_has(
        &std::fs::read_to_string(lab.path("ntp.xml")).unwrap(),
        "<ntpSettings>",
    );
    assert_has(&lab.asm("api GET /Network/export/csv").text(), "vlanId,");
}

#[test]
fn it_is_no_way_round_the_confirmation() {
    let lab = Lab::new();
    for (words, why) in [
        ("api DELETE /NTP", "is destructive"),
        ("api delete api/v1/ntp/", "is destructive"),
        ("api PUT /Deployment/%6Digrate/d1/s1", "is destructive"),
        ("api POST /unheard-of", "may change the appliance"),
    ] {
        lab.asm(words).fails(11, why);
    }
    assert!(lab.sim.requests().is_empty());
    lab.asm("api DELETE /NTP --yes").text();
    assert!(lab.last_call().acted());
}

#[test]
fn only_what_the_spec_marks_repeatable_is_retried() {
    let lab = Lab::new();
    for (route, code, attempts) in [
        ("GET /NTP", 7, 2),
        ("GET /ServiceTemplate/uploadConfig", 8, 1),
        ("GET /Rack", 8, 1),
        ("PUT /Deployment/migrate/d1/s1", 8, 1),
    ] {
        lab.inject(route, Fault::reply(Reply::error(504, "No answer")));
        lab.asm(&format!("api {route} --yes --max-attempts 2"))
            .exits(code);
        assert_eq!(lab.calls().len(), attempts, "{route}");
    }
}

#[test]
fn a_secret_is_no_argument_here_either() {
    let lab = Lab::new();
    let export = "api POST -y /ServiceTemplate/export";
    for tail in [
        "?encPassword=canary",
        "?%65ncPassword=canary",
        " --query encPassword=canary",
    ] {
        lab.asm(&format!("{export}{tail}"))
            .fails(2, "--query-file")
            .never_shows("canary");
    }
    lab.answer("POST /ServiceTemplate/export", "{}");
    lab.asm(export)
        .arg("--query-file=encPassword=-")
        .stdin("canary")
        .text();
    assert_eq!(lab.last_call().parameter("encPassword"), Some("canary"));
}

#[test]
fn a_body_is_sent_as_utf8_in_its_own_format() {
    let lab = Lab::new();
    let ntp = "<ntpSettings><preferredNTPServer>é</preferredNTPServer></ntpSettings>";
    lab.write(
        "ntp.xml",
        utf16(&format!("<?xml version='1.0' encoding='UTF-16'?>{ntp}")),
    );
    lab.asm("api PUT /NTP --body ntp.xml --yes").text();
    let request = lab.last_call();
    assert_eq!(request.text(), ntp);
    assert_has(request.header("content-type").unwrap(), "application/xml");

    let user = json!({"userName": "ops", "password": "canary"});
    let outcome = lab
        .asm("api POST /User --body - --dry-run")
        .stdin(user)
        .exits(0);
    assert_has(&outcome.stdout, "ops");
    outcome.never_shows("canary");
}
