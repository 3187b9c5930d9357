//! `find_by_name`, for each shape of resource.

use asm_generated::ErrorKind;
use asm_sim::{Fault, Reply};

use crate::start;

#[tokio::test]
async fn a_filter_narrows_the_list_and_the_item_is_then_fetched() {
    let (asm, simulator) = start();
    let last = asm.managed_device().list().await.unwrap().pop().unwrap();
    let tag = last.service_tag().unwrap();
    simulator.take_requests();
    let found = asm.managed_device().find_by_name(tag).await.unwrap();
    assert_eq!(found.ref_id, last.ref_id);

    let mut requests = simulator.requests();
    assert!(
        requests
            .pop()
            .unwrap()
            .path()
            .ends_with(last.ref_id().unwrap())
    );
    let filter = format!("eq,serviceTag,{tag}");
    assert!(
        !requests.is_empty()
            && requests
                .iter()
                .all(|it| it.parameter("filter") == Some(&filter))
    );
}

#[test]
fn integer_ids_nested_names_and_lists_without_pages_work() {
    let (asm, _simulator) = start();
    let user = asm.user().find_by_name_blocking("admin").unwrap();
    assert_eq!(user.user_name(), Some("admin"));
    let credential = asm
        .credential()
        .find_by_name_blocking("Dell PowerEdge Default");
    assert!(credential.unwrap().credential.is_some());
    let image = asm
        .os_repository()
        .list()
        .send_blocking()
        .unwrap()
        .remove(0);
    let found = asm
        .os_repository()
        .find_by_name_blocking(image.name().unwrap());
    assert_eq!(found.unwrap(), image);
}

#[tokio::test]
async fn without_a_get_the_listed_item_is_returned() {
    let (asm, simulator) = start();
    for page in [
        r#"[{"id": "1", "name": "A"}, {"id": "2", "name": "a"}]"#,
        "[]",
    ] {
        let reply = Fault::reply(Reply::new(200).json(page));
        simulator
            .inject(reply.on("GET /AddOnModule").times(1))
            .unwrap();
    }
    assert_eq!(
        asm.add_on_module().find_by_name("a").await.unwrap().id(),
        Some("2")
    );
}

#[tokio::test]
async fn a_failed_list_is_not_taken_for_a_missing_item() {
    let (asm, simulator) = start();
    simulator
        .inject(Fault::status(403).on("GET /Network"))
        .unwrap();
    let error = asm.network().find_by_name("PXE").await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Forbidden);
}
