//! `change` and `create_unique`.

use asm_generated::models::{Network, User};
use asm_generated::{Client, Error, ErrorKind, Model};
use asm_sim::{Fault, Reply, Simulator};

use crate::start;

async fn set_vlan(asm: &Client, fetched: &Network) -> Result<(), Error> {
    let update = asm.network().change(fetched, |network| {
        network.vlan_id = Some(13);
        Ok(())
    })?;
    update.await
}

fn writes(simulator: &Simulator) -> Vec<String> {
    let requests = simulator.take_requests().into_iter();
    requests
        .filter(|request| request.method() != "GET" && !request.path().ends_with("Authenticate"))
        .map(|request| request.text().to_string())
        .collect()
}

#[tokio::test]
async fn a_change_is_sent_only_while_the_item_is_as_it_was_fetched() {
    let (asm, simulator) = start();
    let fetched = asm.network().get("network-pxe").await.unwrap();
    set_vlan(&asm, &fetched).await.unwrap();
    assert_eq!(writes(&simulator).len(), 1);

    let error = set_vlan(&asm, &fetched).await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::Changed, false)
    );
    assert!(error.to_string().contains("vlanId"), "{error}");
    assert!(writes(&simulator).is_empty());
}

#[tokio::test]
async fn an_update_is_held_back_if_the_item_cannot_be_read() {
    let (asm, simulator) = start();
    let fetched = asm.network().get("network-pxe").await.unwrap();
    simulator
        .inject(Fault::status(500).on("GET /Network/{networkId}"))
        .unwrap();
    let error = set_vlan(&asm, &fetched).await.unwrap_err();
    assert_eq!(
        (error.kind(), error.outcome_unknown()),
        (ErrorKind::Server, false)
    );
    assert!(writes(&simulator).is_empty());
}

#[tokio::test]
async fn a_change_keeps_the_id_unless_the_item_is_a_single_setting() {
    let (asm, simulator) = start();
    let fetched = asm.network().get("network-pxe").await.unwrap();
    let moved = asm
        .network()
        .change(&fetched, |network| network.set_member("id", "other"));
    assert_eq!(
        moved.unwrap().await.unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
    assert!(writes(&simulator).is_empty());

    let zone = asm.timezone().get().await.unwrap();
    let update = asm
        .timezone()
        .change(&zone, |zone| zone.set_member("timeZoneId", "3"));
    update.unwrap().await.unwrap();
    assert_eq!(writes(&simulator).len(), 1);
}

#[tokio::test]
async fn a_create_looks_for_its_name_before_each_attempt() {
    let (asm, simulator) = start();
    let network = Network::default().with_name("lab");
    // The first attempt is refused with 401, and the name is taken by the time of the second.
    let taken = Reply::new(200).json(r#"[{"id": "n9", "name": "lab"}]"#);
    simulator
        .inject(Fault::expired_key().on("POST /Network").times(1))
        .unwrap();
    simulator
        .inject(Fault::reply(taken).on("GET /Network").after(1).times(1))
        .unwrap();
    let error = asm.network().create_unique(&network).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Changed);
    assert_eq!(writes(&simulator).len(), 1);

    asm.network().create_unique(&network).await.unwrap();
    let again = asm.network().create_unique(&network).await;
    assert_eq!(again.unwrap_err().kind(), ErrorKind::Changed);
    assert_eq!(writes(&simulator).len(), 1);
}

#[tokio::test]
async fn no_call_sends_a_mask() {
    let (asm, simulator) = start();
    let user = User::default()
        .with_user_name("ann")
        .with_password("********");
    let error = asm.user().create_unique(&user).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    asm.user().update(1, &user).await.unwrap();
    assert_eq!(writes(&simulator), [r#"{"userName":"ann"}"#]);
}

#[tokio::test]
async fn a_change_does_not_call_off_a_running_job() {
    let (asm, _simulator) = start();
    let change = |status: &str| {
        let fetched = format!(r#"{{"id": "d1", "status": "{status}", "teardown": true}}"#);
        asm.deployment()
            .change(&Model::from_json(&fetched).unwrap(), |_| Ok(()))
    };
    assert_eq!(
        change("pending").unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
    assert!(change("error").is_ok());
}
