//! What `edit`, `apply`, `scale` and `teardown` share: masks, triggers, retries and names.

use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::deploy::{deployed, settings, web};
use crate::edit::{answer_twice, only_write, writes};
use crate::support::{Lab, assert_has};

const GET_NETWORK: &str = "GET /Network/{networkId}";
const PUT_NETWORK: &str = "PUT /Network/{networkId}";
const SCALE: &str = "scale web --servers 3 --set os_host_name=esx-03 -y";

fn always_answer(lab: &Lab, route: &str, body: &Value) {
    lab.inject(route, Fault::reply(Reply::new(200).json(body.to_string())));
}

#[test]
fn a_withheld_password_is_never_sent() {
    for withheld in ["********", "••••••", "*", ""] {
        let lab = Lab::new();
        let mut user = lab.asm("user get --name admin").json();
        user["password"] = withheld.into();
        always_answer(&lab, "GET /User/{userId}", &user);
        lab.write(
            "site.yaml",
            "format: 1\nusers: [{userName: admin, email: a@example.com}]",
        );
        let edit = lab.asm("user edit --name admin --set email=a@example.com");
        edit.fails(0, "did not return `password`");
        let edited = only_write(&lab);
        // The scripted reply never shows the new address.
        let errors = lab.asm("apply site.yaml -y").exits(7).stderr;
        assert_eq!(
            errors.matches("password is not returned").count(),
            1,
            "{errors}"
        );
        for sent in [edited, only_write(&lab)] {
            assert_eq!(
                (&sent["email"], sent.get("password")),
                (&json!("a@example.com"), None)
            );
        }
    }
}

#[test]
fn a_mask_is_left_out_wherever_it_stands() {
    let lab = Lab::new();
    let network = json!({"id": "network-pxe", "name": "PXE", "description": "ftp://ops:****@files/a",
        "bmc": r#"{"user":"root","password":"****"}"#, "vault": {"token": "*****", "slot": 7}, "tokenScope": "*", "rating": "*****"});
    let kept = json!({"id": "network-pxe", "name": "PXE", "description": "ftp://ops@files/a",
        "bmc": r#"{"user":"root"}"#, "vault": {"slot": 7}, "tokenScope": "*", "rating": "*****", "vlanId": 13});
    answer_twice(&lab, GET_NETWORK, &network);
    lab.asm("network edit network-pxe --set vlanId=13")
        .fails(0, "`vault`");
    assert_eq!(only_write(&lab), kept);
    let update = lab.asm("network update network-pxe --body - --set vlanId=13");
    update
        .stdin(&network)
        .fails(0, "`description` holds a mask");
    assert_eq!(only_write(&lab), kept);
}

#[test]
fn a_mask_that_is_given_as_a_new_secret_is_refused() {
    let lab = Lab::new();
    let edit = lab.asm("proxy edit --set-file password=-");
    edit.stdin("********").fails(2, "mask");
    let create =
        lab.asm("user create --set userName=ann --set role=Operator --set-file password=-");
    create.stdin("********").fails(2, "`password` is a mask");
    lab.write(
        "site.yaml",
        "format: 1\nnetworks: [{name: First}]\nusers: [{userName: ann, role: Operator, password: {secret-env: ANN}}]",
    );
    lab.asm("apply site.yaml -y")
        .env("ANN", "********")
        .fails(2, "mask");
    assert!(writes(&lab).is_empty());
}

#[test]
fn a_masked_password_is_not_copied_to_a_new_server() {
    let lab = deployed("");
    let text = web(&lab)
        .to_string()
        .replace(crate::deploy::PASSWORD, "********");
    always_answer(
        &lab,
        "GET /Deployment/{id}",
        &serde_json::from_str(&text).unwrap(),
    );
    lab.calls();
    lab.asm(SCALE).fails(2, "admin_password: it needs a value");
    lab.answer("PUT /Deployment/{id}", "{\"status\": \"pending\"}");
    lab.asm(SCALE)
        .args("--set-file admin_password=-")
        .stdin("fresh")
        .exits(0);
    let passwords = settings(&only_write(&lab), "admin_password");
    assert_eq!(passwords, [json!(null), json!(null), json!("fresh")]);
    lab.asm("teardown web -y").exits(0);
    assert!(!writes(&lab)[0].contains("****"));
}

#[test]
fn an_item_that_is_renamed_between_the_list_and_the_fetch_is_left_alone() {
    let lab = deployed("");
    let mut renamed = web(&lab);
    renamed["deploymentName"] = "prod".into();
    always_answer(&lab, "GET /Deployment/{id}", &renamed);
    lab.calls();
    for words in [
        "teardown web -y",
        SCALE,
        "deployment edit --name web --set retry=true -y",
    ] {
        lab.asm(words).fails(14, "\"web\" was renamed \"prod\"");
    }
    assert!(writes(&lab).is_empty());
}

#[test]
fn a_retry_reads_the_item_again() {
    let lab = Lab::new();
    let mut theirs = lab.asm("network get network-pxe").json();
    theirs["description"] = "theirs".into();
    let busy = Reply::new(503).header("Retry-After", "0");
    lab.inject(PUT_NETWORK, Fault::reply(busy).times(1));
    lab.inject(
        GET_NETWORK,
        Fault::reply(Reply::new(200).json(theirs.to_string())).after(2),
    );
    lab.asm("network edit network-pxe --set vlanId=13")
        .fails(14, "changed meanwhile (description)");
    assert_eq!(writes(&lab).len(), 1);
}

#[test]
fn a_write_whose_reply_was_lost_is_recognised_and_not_repeated() {
    let lab = Lab::new();
    for (fault, vlan, attempts) in [
        (Fault::drop_after_acting(), 13, 1),
        (Fault::drop_before_acting(), 14, 2),
    ] {
        lab.inject(PUT_NETWORK, fault.times(1));
        lab.asm(&format!("network edit network-pxe --set vlanId={vlan}"))
            .exits(0);
        assert_eq!(writes(&lab).len(), attempts);
        assert_eq!(lab.asm("network get network-pxe").json()["vlanId"], vlan);
    }
}

#[test]
fn a_conflict_after_a_write_that_may_still_happen_has_an_unknown_outcome() {
    let lab = Lab::new();
    let mut theirs = lab.asm("network get network-pxe").json();
    theirs["description"] = "theirs".into();
    lab.inject(PUT_NETWORK, Fault::status(504).times(1));
    lab.inject(
        GET_NETWORK,
        Fault::reply(Reply::new(200).json(theirs.to_string())).after(2),
    );
    lab.asm("network edit network-pxe --set vlanId=13")
        .fails(8, "not sent again");
}

#[test]
fn a_trigger_is_sent_exactly_when_the_edit_asks_for_it() {
    let lab = deployed("");
    lab.asm(SCALE).args("--wait --interval 1ms").exits(0);
    assert_eq!([&web(&lab)["retry"], &web(&lab)["scaleUp"]], [true, true]);
    let edit = |flags: &str| {
        let leftover = json!({"id": "d1", "status": "error", "retry": true, "scaleUp": true,
            "serviceTemplate": {"components": [{"id": "c1", "teardown": true}]}});
        answer_twice(&lab, "GET /Deployment/{id}", &leftover);
        lab.answer("PUT /Deployment/{id}", &leftover);
        lab.calls();
        lab.asm("deployment edit d1 -y").args(flags).exits(0);
        let sent = only_write(&lab);
        let component = &sent["serviceTemplate"]["components"][0];
        [&sent["retry"], &sent["scaleUp"], &component["teardown"]].map(|flag| flag == true)
    };
    assert_eq!(edit("--set retry=true"), [true, false, false]);
    assert_eq!(edit("--set deploymentDescription=x"), [false; 3]);
    assert_eq!(edit("--set retry=false"), [false; 3]);

    let describe = lab.asm("deployment edit --name web --set deploymentDescription=x -y");
    describe.fails(0, "`scaleUp` is left on from an earlier update");
    assert_eq!(web(&lab)["deploymentDevice"].as_array().unwrap().len(), 3);
}

#[test]
fn an_unattended_teardown_keeps_up_with_a_running_job() {
    let lab = deployed("");
    lab.asm(SCALE).exits(0);
    lab.asm("teardown web -y --wait --interval 1ms").exits(0);
    assert!(lab.sim.ids("/Deployment").unwrap().is_empty());
}

#[cfg(unix)]
#[test]
fn the_question_of_a_scale_up_names_the_server_that_is_copied() {
    let lab = deployed("");
    let scale = || lab.asm("scale web --servers 3 --set os_host_name=esx-03");
    for (asm, name) in [
        (scale(), "Server 2"),
        (scale().arg("--like").arg("Server 1"), "Server 1"),
    ] {
        let screen = asm.on_terminal().shows("[y/N]").types("n").exits(11);
        let line = screen.lines().find(|line| line.contains("Copies of:"));
        assert_has(line.unwrap(), name);
    }
}

#[cfg(unix)]
#[test]
fn a_name_that_moves_to_another_item_during_the_question_stops_the_call() {
    let lab = Lab::new();
    let asking = lab
        .asm("network delete --name Migration")
        .on_terminal()
        .shows("[y/N]");
    lab.asm("network edit --name Migration --set name=prod")
        .exits(0);
    lab.calls();
    assert_has(&asking.types("y").exits(14), "nothing was sent");
    assert!(writes(&lab).is_empty());
}

#[test]
fn an_edit_does_not_call_off_a_running_job() {
    let lab = Lab::new();
    let tearing_down = json!({"id": "d1", "status": "pending", "teardown": true});
    always_answer(&lab, "GET /Deployment/{id}", &tearing_down);
    let edit = || lab.asm("deployment edit d1 -y --set deploymentDescription=x");
    edit().fails(2, "`teardown` is on and the status is `pending`");
    assert!(writes(&lab).is_empty());
    lab.answer("PUT /Deployment/{id}", &tearing_down);
    edit().args("--set teardown=false").exits(0);
}

#[test]
fn a_saved_body_that_holds_a_trigger_gets_a_note() {
    let lab = Lab::new();
    let update = || {
        lab.asm("deployment update d1 --body - --dry-run")
            .stdin(json!({"retry": true}))
    };
    update().fails(0, "the body has `retry` on");
    assert_eq!(update().args("--set retry=true").exits(0).stderr, "");
}

#[test]
fn a_url_goes_without_its_withheld_password() {
    for withheld in ["", "*", "%2A%2A%2A"] {
        let lab = Lab::new();
        let url = format!("ftp://ops:{withheld}@files/a");
        answer_twice(
            &lab,
            GET_NETWORK,
            json!({"id": "network-pxe", "name": "PXE", "description": url}),
        );
        lab.asm("network edit network-pxe --set vlanId=13")
            .fails(0, "`description`");
        assert_eq!(only_write(&lab)["description"], "ftp://ops@files/a");
    }
}

#[test]
fn a_plan_keeps_the_keys_of_components_apart() {
    let lab = Lab::new();
    for (component, problem) in [
        ("id: server2, name: Server 2", "has the id `server-2`"),
        (
            "id: server-1, name: Server 2",
            "another component has this name",
        ),
    ] {
        let template = format!(
            "templateName: Two-node ESXi cluster, components: [{{{component}, type: SERVER}}]"
        );
        lab.write(
            "site.yaml",
            format!("format: 1\ntemplates: [{{{template}}}]"),
        );
        lab.asm("apply site.yaml -y").fails(2, problem);
    }
    assert!(writes(&lab).is_empty());
}
