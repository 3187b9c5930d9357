//! Which deployments are accepted, and which servers they take.

use asm_sim::Simulator;
use serde_json::{Value, json};

use crate::http::{Session, deployment};

fn with_servers(name: &str, count: usize) -> Value {
    let server = |number| json!({"id": format!("s{number}"), "name": "Node", "type": "SERVER"});
    let mut body = deployment(name);
    body["serviceTemplate"]["components"] = (0..count).map(server).collect();
    body
}

/// A simulator with three servers, whose jobs end at the first read.
fn three_servers() -> Session {
    Session::with(Simulator::builder().devices(3).job_polls(0))
}

fn states(asm: &Session) -> Vec<Value> {
    asm.column("/ManagedDevice", "state")
}

#[test]
fn a_create_or_an_update_needs_a_name_and_a_filled_template() {
    let asm = Session::new();
    let path = asm.create("/Deployment", deployment("web"));
    let before = asm.sim.item(&path).unwrap();
    let named = |template| json!({"deploymentName": "db", "serviceTemplate": template});
    for (body, says) in [
        (json!({}), "needs a deploymentName"),
        (deployment(" "), "needs a deploymentName"),
        (named(json!(null)), "needs a serviceTemplate"),
        (named(json!({})), "needs a serviceTemplate"),
        (named(json!({"id": "template-esxi"})), "must be sent whole"),
        (
            named(asm.get("/ServiceTemplate/template-esxi")),
            "os_host_name",
        ),
    ] {
        for route in ["POST /Deployment", &format!("PUT {path}")] {
            let answer = asm.send(route, body.clone());
            assert!(
                answer.status == 400 && answer.text.contains(says),
                "{answer:?}"
            );
        }
    }
    assert_eq!(asm.sim.ids("/Deployment").unwrap().len(), 1);
    assert_eq!(asm.sim.item(&path).unwrap(), before);
}

#[test]
fn scaling_up_takes_a_free_server_and_keeps_the_others() {
    let asm = three_servers();
    let path = asm.create("/Deployment", with_servers("web", 1));
    let first = asm.get(&path)["deploymentDevice"][0].take();

    let update = format!("PUT {path}");
    let held = asm.send(&update, with_servers("web", 2)).json()["deploymentDevice"].take();
    assert_eq!((&held[0], &held[1]["componentId"]), (&first, &json!("s1")));
    assert_eq!(states(&asm), ["DEPLOYED", "DEPLOYING", "READY"]);
    asm.get(&path);
    assert_eq!(states(&asm), ["DEPLOYED", "DEPLOYED", "READY"]);

    // The same body again is a retry, and takes nothing.
    asm.send(&update, with_servers("web", 2));
    assert_eq!(asm.get(&path)["deploymentDevice"], held);

    asm.call(&format!("DELETE {path}"));
    assert_eq!(asm.call(&format!("GET {path}")).status, 404);
    assert_eq!(states(&asm), ["READY"; 3]);
}

#[test]
fn a_refused_scale_up_takes_nothing() {
    let asm = three_servers();
    asm.create("/Deployment", deployment("taken"));
    let path = asm.create("/Deployment", with_servers("web", 1));
    let before = asm.get(&path);

    let update = format!("PUT {path}");
    let too_large = asm.send(&update, with_servers("web", 4));
    assert!(
        too_large.text.contains("3 more servers, and 2 are free"),
        "{too_large:?}"
    );
    assert_eq!(asm.send(&update, with_servers("taken", 2)).status, 409);
    assert_eq!(asm.get(&path), before);
    assert_eq!(states(&asm), ["DEPLOYED", "READY", "READY"]);
}

#[test]
fn a_request_cannot_claim_a_server_by_listing_it() {
    let asm = three_servers();
    let mut body = deployment("web");
    body["deploymentDevice"] = json!([{"refId": asm.sim.ids("/ManagedDevice").unwrap()[0]}]);
    let path = asm.create("/Deployment", body);
    assert_eq!(asm.get(&path)["deploymentDevice"], json!([]));
    assert_eq!(states(&asm), ["READY"; 3]);
}

#[test]
fn an_update_needs_the_settings_of_new_components_only() {
    let component = |id: &str, kind: &str, password: Option<&str>| {
        let setting = json!({"id": "password", "requiredAtDeployment": true, "value": password});
        json!({"id": id, "name": id, "type": kind, "resources": [{"parameters": [setting]}]})
    };
    let with = |components: &[Value]| {
        let mut body = deployment("web");
        body["serviceTemplate"]["components"] = components.into();
        body
    };
    let node = |id, password| component(id, "SERVER", password);
    let volume = |password| component("volume", "STORAGE", password);
    let asm = three_servers();
    let first = with(&[node("old", Some("secret")), volume(Some("secret"))]);
    let update = format!("PUT {}", asm.create("/Deployment", first));

    let unfilled = with(&[node("old", None), volume(None), node("new", None)]);
    let refused = asm.send(&update, unfilled);
    assert_eq!(refused.status, 400);
    assert!(
        refused.text.contains(r#"of \"new\" needs a value"#),
        "{refused:?}"
    );

    let filled = with(&[node("old", None), volume(None), node("new", Some("secret"))]);
    let accepted = asm.send(&update, filled).json();
    assert_eq!(accepted["deploymentDevice"][1]["componentId"], "new");
}
