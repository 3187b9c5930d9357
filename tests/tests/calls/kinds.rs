//! The client as each kind of appliance, against the simulator as each.

use asm_generated::{Client, ErrorKind};
use asm_sim::{ApplianceKind, Fault, Reply, Simulator};

use crate::support::*;

const BEARER_LOGIN: &str = "POST /rest/auth/login";

fn start_as(name: &str, kind: ApplianceKind) -> (Simulator, Client) {
    let sim = Simulator::builder().appliance(kind).start().unwrap();
    let asm = builder(sim.url()).kind(name).build().unwrap();
    (sim, asm)
}

fn last_path(sim: &Simulator) -> String {
    sim.requests().pop().unwrap().path().to_owned()
}

#[tokio::test]
async fn the_kind_picks_the_login_the_base_path_and_the_spelling() {
    use ApplianceKind::*;
    for (name, kind, login, path) in [
        ("asm-8.3", Asm83, LOGIN, "/Api/V1/Credential"),
        ("powerflex-3", PowerFlex3, LOGIN, "/Api/V1/Credential"),
        (
            "powerflex-4",
            PowerFlex4,
            BEARER_LOGIN,
            "/Api/V1/Credential",
        ),
        (
            "powerflex-5",
            PowerFlex5,
            BEARER_LOGIN,
            "/AsmManager/credential",
        ),
    ] {
        let (sim, asm) = start_as(name, kind);
        assert!(!asm.credential().list().await.unwrap().is_empty());
        assert_eq!(sim.requests()[0].route(), Some(login), "{name}");
        assert_eq!(last_path(&sim), path);
        asm.as_user("admin", "admin").login().await.unwrap();
        assert_eq!(statuses(&sim, login).len(), 2);
    }
}

#[tokio::test]
async fn a_simulated_kind_refuses_the_ways_of_another() {
    use ApplianceKind::*;
    for (name, kind, status) in [
        ("asm-8.3", PowerFlex3, 401),
        ("powerflex-3", Asm83, 401),
        ("asm-8.3", PowerFlex4, 404),
        ("powerflex-4", Asm83, 404),
        ("powerflex-4", PowerFlex5, 404),
    ] {
        let (_sim, asm) = start_as(name, kind);
        let error = asm.credential().list().await.unwrap_err();
        assert_eq!(error.status(), Some(status), "{name}: {error}");
    }
    let (sim, _) = start_as("powerflex-5", PowerFlex5);
    let spelt_as_4 = builder(sim.url())
        .kind("powerflex-4")
        .base_path("/AsmManager");
    let spelt_as_4 = spelt_as_4.build().unwrap();
    spelt_as_4.managed_device().count().await.unwrap();
    let error = spelt_as_4.credential().list().await.unwrap_err();
    assert_eq!(error.status(), Some(404));
}

#[tokio::test]
async fn the_base_path_of_version_5_implies_it() {
    for kind in [
        ApplianceKind::Asm,
        ApplianceKind::PowerFlex,
        ApplianceKind::PowerFlex5,
    ] {
        let sim = Simulator::builder()
            .appliance(kind)
            .base_path("/AsmManager");
        let sim = sim.start().unwrap();
        let asm = builder(sim.url()).bearer_login("admin", "admin");
        let asm = asm.base_path("AsmManager/").build().unwrap();
        asm.os_repository().list().await.unwrap();
        assert_eq!(last_path(&sim), "/AsmManager/osRepository");
        // A fault names its route as the spec does.
        script(&sim, "GET /Credential/x", [json(403, "{}")]);
        failure(
            asm.credential().get("x").await,
            ErrorKind::Forbidden,
            "/credential/x",
        );
    }
}

#[tokio::test]
async fn a_404_for_a_call_that_the_kind_lacks_is_never_a_missing_item() {
    let (sim, asm) = start_as("powerflex-5", ApplianceKind::PowerFlex5);
    let lacked = "PowerFlex Manager 5 is not known to have this call";
    let outcome = asm.network().get("network-pxe").send().optional().await;
    assert!(!failure(outcome, ErrorKind::Unsupported, lacked).is_not_found());
    let missing = asm.credential().get("none").send().optional().await;
    assert!(missing.unwrap().is_none());

    // On a route that the kind has, a 404 after a delete that may have worked is a success.
    let sim_with_route = Simulator::builder()
        .base_path("/AsmManager")
        .start()
        .unwrap();
    let elsewhere = builder(sim_with_route.url())
        .kind("powerflex-5")
        .build()
        .unwrap();
    let page = Reply::new(404).body("text/html", "<html>Not Found</html>");
    for refusal in [json(404, r#"{"messages": []}"#), json(405, ""), page] {
        let route = "DELETE /Network/{networkId}";
        script(&sim_with_route, route, [json(503, ""), refusal]);
        let outcome = elsewhere.network().delete("network-pxe").await;
        assert!(failure(outcome, ErrorKind::Unsupported, lacked).outcome_unknown());
    }
    // The call is sent, so it works where the appliance has it after all.
    elsewhere.network().get("network-pxe").await.unwrap();

    // Whether the API is up is asked only on routes that the kind has.
    let page = Reply::new(404).body("text/html", "<html>Not Found</html>");
    sim.inject(Fault::reply(page).on("GET /Server/{refId}"))
        .unwrap();
    sim.inject(Fault::status(500).on("GET /Server")).unwrap();
    failure(
        asm.server().get("x").await,
        ErrorKind::NotFound,
        "other routes",
    );
}

#[tokio::test]
async fn only_a_teardown_frees_the_servers_on_every_kind() {
    use ApplianceKind::*;
    let deployment = r#"{"deploymentName": "web", "serviceTemplate":
        {"components": [{"id": "server-1", "type": "SERVER"}]}}"#;
    let deployment = asm_generated::Model::from_json(deployment).unwrap();
    for (name, kind, after_delete) in [
        ("asm-8.3", Asm83, "READY"),
        ("powerflex-3", PowerFlex3, "READY"),
        ("powerflex-4", PowerFlex4, "DEPLOYED"),
        ("powerflex-5", PowerFlex5, "DEPLOYED"),
    ] {
        let (sim, asm) = start_as(name, kind);
        for (is_teardown, state) in [(true, "READY"), (false, after_delete)] {
            let job = asm.deployment().create(&deployment).send_and_wait();
            let deployed = job.interval(MOMENT).await.unwrap();
            if is_teardown {
                let job = asm
                    .deployment()
                    .tear_down(&deployed)
                    .unwrap()
                    .send_and_wait();
                job.interval(MOMENT).await.unwrap();
            } else {
                let job = asm
                    .deployment()
                    .delete(deployed.id().unwrap())
                    .send_and_wait();
                job.interval(MOMENT).await.unwrap();
            }
            assert!(sim.ids("/Deployment").unwrap().is_empty());
            let server = deployed.deployment_device()[0].ref_id().unwrap();
            let server = asm.managed_device().get(server).await.unwrap();
            assert_eq!(server.state().unwrap().as_str(), state, "{name}");
        }
    }
}

#[test]
fn an_unknown_kind_is_refused_with_the_choices() {
    let outcome = builder("asm.test").kind("powerflex-6").build();
    let choices = "asm-8.3, powerflex-3, powerflex-4, powerflex-5";
    failure(outcome, ErrorKind::InvalidInput, choices);
}

#[test]
fn the_kind_comes_from_the_environment_and_a_lacked_call_is_logged_once() {
    if is_alone() {
        tracing_subscriber::fmt().init();
        let asm = Client::from_env().unwrap();
        asm.os_repository().list().send_blocking().unwrap();
        for _ in 0..2 {
            asm.ntp().get().send_blocking().unwrap_err();
        }
        return;
    }
    let (sim, _) = start_as("powerflex-5", ApplianceKind::PowerFlex5);
    for variable in [
        ("ASM_KIND", "powerflex-5"),
        ("ASM_BASE_PATH", "/AsmManager"),
    ] {
        let printed = run_alone(
            "kinds::the_kind_comes_from_the_environment_and_a_lacked_call_is_logged_once",
            &[variables(sim.url()), vec![variable]].concat(),
        );
        assert_eq!(printed.matches("is not known to have").count(), 1);
        assert!(printed.contains("PowerFlex Manager 5 is not known to have GET /NTP"));
    }
}
