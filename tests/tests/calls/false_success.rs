//! Replies whose status says "done" or "gone" when the API has said no such thing.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use asm_generated::models::{FirmwareUpdateRequest, Network, NtpSettings};
use asm_generated::{Client, Download, ErrorKind, Format, Model, signed};
use asm_sim::{Fault, Reply};

use crate::raw_server::{RawServer, ok, web_server_404};
use crate::support::*;

const SIGN_IN: &str = "<!DOCTYPE html><html><title>Sign in</title><input type=\"password\"></html>";
const STARTING: &str = r#"{"messages":[{"displayMessage":"Database is starting"}]}"#;
const EXPORT: &str = "GET /Network/export/csv";

fn page(text: &str) -> Reply {
    Reply::new(200).body("text/html", text)
}

fn always(reply: Reply) -> (asm_sim::Simulator, Client) {
    let (sim, asm) = start();
    sim.inject(Fault::reply(reply)).unwrap();
    (sim, asm)
}

fn firmware_update() -> FirmwareUpdateRequest {
    FirmwareUpdateRequest::new().with_id_list(["s1".to_owned()])
}

#[tokio::test]
async fn a_web_page_is_no_finished_write() {
    for reply in [
        page(SIGN_IN),
        json(200, SIGN_IN),
        page("<h1>Starting up</h1>"),
    ] {
        let (sim, asm) = always(reply);
        for outcome in [
            asm.network().delete("n1").send().await,
            asm.ntp().update(&NtpSettings::new()).send().await,
            (asm.managed_device()
                .update_firmware(&firmware_update())
                .send())
            .await,
        ] {
            let error = failure(outcome, ErrorKind::Unavailable, "a web page came");
            assert!(error.outcome_unknown() && error.to_string().contains("outcome is unknown"));
        }
        assert_eq!(received(&sim, "PUT /ManagedDevice/firmware").len(), 1);
    }
}

#[tokio::test]
async fn a_web_page_or_an_error_document_is_no_download() {
    for (reply, kind) in [
        (page(SIGN_IN), ErrorKind::Unavailable),
        (
            Reply::new(200).body("text/csv", "\n<html>Down</html>"),
            ErrorKind::Unavailable,
        ),
        (json(200, STARTING), ErrorKind::Server),
    ] {
        let (_sim, asm) = always(reply);
        failure(asm.network().export_csv().send().await, kind, EXPORT);
    }
}

#[signed(GET, "/report", returns = Download, media_type = "text/html")]
struct GetPage {}

#[signed(GET, "/file", returns = Download)]
struct GetFile {}

#[tokio::test]
async fn a_call_that_declares_html_or_any_bytes_gets_them() {
    let bytes = async |download: Download| {
        let mut bytes = Vec::new();
        download.write_to(&mut bytes).await.unwrap();
        String::from_utf8(bytes).unwrap()
    };
    let asm = RawServer::start(|_| ok(SIGN_IN)).builder().build().unwrap();
    assert_eq!(
        bytes(GetPage::new(&asm).send().await.unwrap()).await,
        SIGN_IN
    );
    failure(
        GetFile::new(&asm).send().await,
        ErrorKind::Unavailable,
        "Sign in",
    );

    let report = format!("<html>{}</html>", "row ".repeat(50_000));
    let reply = ok(&report);
    let asm = RawServer::start(move |_| reply.clone())
        .builder()
        .build()
        .unwrap();
    assert!(bytes(GetFile::new(&asm).send().await.unwrap()).await == report);
}

#[tokio::test]
async fn an_error_document_with_status_200_is_an_error() {
    let xml = "<AsmDetailedMessageList><Messages><m><displayMessage>Database is starting\
               </displayMessage></m></Messages></AsmDetailedMessageList>";
    for reply in [
        json(200, STARTING),
        json(200, r#"[{"displayMessage":"Database is starting"}]"#),
        json(
            200,
            r#"{"status":500,"error":"Error","message":"Database is starting"}"#,
        ),
        Reply::new(200).xml(xml),
    ] {
        let (_sim, asm) = always(reply);
        let says = "Database is starting";
        failure(asm.network().list().all().await, ErrorKind::Server, says);
        failure(asm.credential().list().all().await, ErrorKind::Server, says);
        failure(
            asm.os_repository().list().send().await,
            ErrorKind::Server,
            says,
        );
        failure(
            asm.deployment().get("d1").send().await,
            ErrorKind::Server,
            says,
        );
        let deleted = asm.network().delete("n1").send().await;
        assert!(failure(deleted, ErrorKind::Server, says).outcome_unknown());
    }
}

#[tokio::test]
async fn messages_that_report_no_error_leave_a_success_alone() {
    let (_sim, asm) = always(json(
        200,
        r#"{"messages":[{"severity":"INFO","displayMessage":"Done"}]}"#,
    ));
    asm.network().delete("n1").send().await.unwrap();

    let (_sim, asm) = always(json(
        200,
        r#"{"name":"lab","messages":[{"displayMessage":"Few left"}]}"#,
    ));
    assert_eq!(
        asm.network().get("n1").send().await.unwrap().name.unwrap(),
        "lab"
    );
}

#[tokio::test]
async fn a_model_wrapped_in_its_name_is_unwrapped() {
    let wrapped = r#"{"Network":{"id":"n1","name":"lab","rack":4}}"#;
    let expected = Network::from_json(r#"{"id":"n1","name":"lab","rack":4}"#).unwrap();
    let (sim, asm) = start();
    script(&sim, "GET /Network/{networkId}", [json(200, wrapped)]);
    assert_eq!(asm.network().get("n1").send().await.unwrap(), expected);
    script(&sim, "GET /Network", [json(200, &format!("[{wrapped}]"))]);
    assert_eq!(
        asm.network().list().page().await.unwrap().items(),
        [expected]
    );
}

#[tokio::test]
async fn a_reply_in_which_nothing_fits_is_no_empty_model() {
    for reply in [
        json(200, r#"{"result":"queued"}"#),
        json(200, r#"{"Server":{"id":"s1"}}"#),
        json(200, r#"[{"result":"queued"}]"#),
        Reply::new(200).xml("<answer><result>queued</result></answer>"),
        Reply::new(200).xml("<answer>queued</answer>"),
    ] {
        let (_sim, asm) = always(reply);
        failure(asm.network().get("n1").send().await, ErrorKind::Decode, "");
        failure(asm.ntp().get().send().await, ErrorKind::Decode, "");
        failure(asm.credential().list().page().await, ErrorKind::Decode, "");
        let created = asm.network().create(&Network::new()).send().await;
        failure(created, ErrorKind::Decode, "outcome is unknown");
    }
    for empty in ["{}", r#"{"id":null,"name":null}"#] {
        let (_sim, asm) = always(json(200, empty));
        failure(
            asm.network().get("n1").send().await,
            ErrorKind::Decode,
            "it is empty",
        );
    }
    let (_sim, asm) = always(json(200, r#"[{"result":"queued"}]"#));
    failure(
        asm.network().list().page().await,
        ErrorKind::Decode,
        "`result`",
    );
}

#[tokio::test]
async fn an_empty_body_means_not_found_where_the_spec_says_so() {
    let (_sim, asm) = always(Reply::new(200));
    let (repository, template) = (
        asm.firmware_repository().get("r"),
        asm.service_template().get("t"),
    );
    failure(repository.send().await, ErrorKind::NotFound, "no such item");
    failure(template.send().await, ErrorKind::NotFound, "no such item");
    failure(
        asm.deployment().get("d").send().await,
        ErrorKind::Decode,
        "empty",
    );
}

#[tokio::test]
async fn a_web_servers_404_is_an_outage_while_no_route_answers() {
    let asm = RawServer::start(|_| web_server_404())
        .builder()
        .build()
        .unwrap();
    let error = failure(
        asm.network().get("n1").send().await,
        ErrorKind::Unavailable,
        "web server",
    );
    assert_eq!(error.status(), Some(404));
}

#[tokio::test]
async fn a_web_servers_404_means_not_found_once_the_api_answers() {
    let server = RawServer::start(|head| match head.text.contains("/n1 ") {
        true => web_server_404(),
        false => ok("[]"),
    });
    let asm = server.builder().build().unwrap();
    failure(
        asm.network().get("n1").send().await,
        ErrorKind::NotFound,
        "other routes",
    );
    let paths = Vec::from_iter(
        server
            .heads()
            .iter()
            .map(|it| it.text.split(' ').nth(1).unwrap().to_owned()),
    );
    let (item, list) = ("/Api/V1/Network/n1", "/Api/V1/Network?limit=1");
    assert_eq!(paths, [item, list, item, list, item]);
}

#[tokio::test]
async fn a_retried_delete_that_meets_a_web_servers_404_is_no_success() {
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    let server = RawServer::start(|_| match IS_FIRST.swap(false, Ordering::Relaxed) {
        true => "HTTP/1.1 503 Service Unavailable\r\ncontent-length: 0\r\n\r\n".to_owned(),
        false => web_server_404(),
    });
    let outcome = server
        .builder()
        .build()
        .unwrap()
        .network()
        .delete("n1")
        .send()
        .await;
    assert!(failure(outcome, ErrorKind::Unavailable, "web server").outcome_unknown());
}

#[tokio::test]
async fn a_removal_is_waited_for_through_a_restart() {
    static REQUESTS: AtomicUsize = AtomicUsize::new(0);
    let server = RawServer::start(|head| match REQUESTS.fetch_add(1, Ordering::Relaxed) {
        ..40 => web_server_404(),
        _ if head.text.contains("?limit=1") => ok("[]"),
        40..45 => ok(r#"{"id":"d1","status":"IN_PROGRESS"}"#),
        _ => "HTTP/1.1 404 Not Found\r\ncontent-length: 0\r\n\r\n".to_owned(),
    });
    let asm = server.builder().build().unwrap();
    asm.deployment()
        .wait_until_removed("d1")
        .interval(MOMENT)
        .await
        .unwrap();
    let heads = server.heads();
    assert!(heads.len() == 47 && heads[46].text.contains("?limit=1"));
}

#[tokio::test]
async fn a_login_answered_with_a_page_is_an_outage() {
    let (sim, asm) = start();
    script(
        &sim,
        LOGIN,
        [(); 5].map(|()| page("<html>Starting up</html>")),
    );
    failure(
        asm.ntp().get().send().await,
        ErrorKind::Unavailable,
        "a web page came",
    );
    asm.ntp().get().send().await.unwrap();
    assert_eq!(received(&sim, LOGIN).len(), 6);
}

#[tokio::test]
async fn a_login_refused_with_status_200_is_not_repeated() {
    let (sim, asm) = start();
    script(
        &sim,
        LOGIN,
        [json(
            200,
            r#"{"messages":[{"displayMessage":"Account locked"}]}"#,
        )],
    );
    for _ in 0..2 {
        failure(
            asm.ntp().get().send().await,
            ErrorKind::Authentication,
            "Account locked",
        );
    }
    assert_eq!(received(&sim, LOGIN).len(), 1);
}

#[tokio::test]
async fn a_destructive_call_that_selects_nothing_is_refused() {
    let (sim, _) = start();
    for format in [Format::Json, Format::Xml] {
        let asm = builder(sim.url()).format(format).build().unwrap();
        let (deployments, devices) = (asm.deployment(), asm.managed_device());
        let blank_device = FirmwareUpdateRequest::new().with_id_list([" ".to_owned()]);
        for (call, name) in [
            (deployments.remove_users().send(), "`userId`"),
            (
                deployments.remove_users().user_id(["7", " "]).send(),
                "`userId`",
            ),
            (deployments.remove_users().user_id([","]).send(), "`userId`"),
            (asm.service_template().remove_users().send(), "`userId`"),
            (asm.network().release_ip_addresses("").send(), "`usageGUID`"),
            (
                devices
                    .update_firmware(&FirmwareUpdateRequest::new())
                    .send(),
                "`idList`",
            ),
            (devices.update_firmware(&blank_device).send(), "`idList`"),
        ] {
            failure(call.await, ErrorKind::InvalidInput, name);
        }
    }
    assert!(sim.requests().is_empty());
}

#[tokio::test]
async fn a_wrapped_long_or_unusual_error_document_is_no_success() {
    let trace = "at a.B.c ".repeat(10_000);
    for text in [
        format!(r#"{{"AsmDetailedMessageList":{STARTING}}}"#),
        format!(
            r#"{{"messages":[{{"displayMessage":"Database is starting","detailedMessage":"{trace}"}}]}}"#
        ),
        r#"{"messages":[{"displayMessage":"Database is starting"}],"traceId":"1"}"#.to_owned(),
        r#"{"message":"Database is starting","httpStatusCode":401,"errorCode":0}"#.to_owned(),
    ] {
        let (_sim, asm) = always(json(200, &text));
        for outcome in [
            asm.network().delete("n1").await,
            asm.network().export_csv().await.map(drop),
            asm.deployment()
                .validate(&Default::default())
                .await
                .map(drop),
        ] {
            failure(outcome, ErrorKind::Server, "Database is starting");
        }
    }
}

#[tokio::test]
async fn an_empty_reply_is_no_template() {
    let (_sim, asm) = always(Reply::new(200));
    assert!(asm.template().get("t1").await.unwrap_err().is_not_found());
    let export = asm.service_template().export_file(&Default::default());
    assert!(export.await.unwrap_err().is_not_found());
}

#[tokio::test]
async fn a_count_under_paging_and_a_null_among_untyped_items_lose_nothing() {
    let (sim, asm) = start();
    let short = r#"{"deviceGroup":[{"groupSeqId":1}],"paging":{"total_matching_instances":120}}"#;
    let pages = [short, "[]", short, "[]"].map(|it| json(200, it));
    script(&sim, "GET /nodepool", pages.to_vec());
    failure(asm.node_pool().list().await, ErrorKind::Protocol, "120");

    let route = "GET /Deployment/summaries";
    script(
        &sim,
        route,
        [r#"["a",null,"b"]"#, "[]"].map(|it| json(200, it)).to_vec(),
    );
    asm.deployment().list_summaries().await.unwrap();
    assert_eq!(received(&sim, route)[1].parameter("offset"), Some("3"));
}
