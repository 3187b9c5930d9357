//! What is suspect in a reply from ASM may be ordinary in another API.

use asm_generated::ErrorKind;
use asm_generated::models::Network;

use super::*;
use crate::support::failure;

#[signed(GET, "/network", returns = Network, repeatable)]
struct GetModel {}

#[signed(DELETE, "/network")]
struct Delete {}

fn answering(status: &str, body: &str) -> (RawServer, Client) {
    let answer = reply(status, body);
    let server = RawServer::start(move |_| answer.clone());
    let client = anonymous(&server).build().unwrap();
    (server, client)
}

#[tokio::test]
async fn the_status_is_believed() {
    for body in [
        "{}",
        r#"{"message":"Merged"}"#,
        r#"{"error":"The job's own error","status":500}"#,
        r#"{"errors":[{"message":"Line 3 of the checked file"}]}"#,
    ] {
        let (_, client) = answering("200 OK", body);
        assert_eq!(Get::new(&client).await.unwrap().to_json(), body);
        GetModel::new(&client).await.unwrap();
        Delete::new(&client).await.unwrap();
    }
    let (_, client) = answering("200 OK\r\ncontent-type: text/html", "Deleted it");
    Delete::new(&client).await.unwrap();
}

#[tokio::test]
async fn a_web_page_is_still_no_reply() {
    let (_, client) = answering(
        "200 OK\r\ncontent-type: text/html",
        "<!DOCTYPE html><title>Sign in</title>",
    );
    failure(
        GetModel::new(&client).await,
        ErrorKind::Unavailable,
        "a web page",
    );
    assert!(
        failure(
            Delete::new(&client).await,
            ErrorKind::Unavailable,
            "Sign in"
        )
        .outcome_unknown()
    );
}

#[tokio::test]
async fn any_404_is_not_found_at_once() {
    let (server, client) = answering("404 Not Found", "404 page not found");
    failure(
        Get::new(&client).await,
        ErrorKind::NotFound,
        "page not found",
    );
    assert_eq!(server.heads().len(), 1);
}

#[tokio::test]
async fn the_message_of_common_error_bodies_is_shown() {
    for body in [
        r#"{"message":"Too late","errors":[{"field":"due","code":"invalid"}],"status":"422"}"#,
        r#"{"error":{"message":"Too late"}}"#,
        r#"{"type":"about:blank","title":"Unprocessable","detail":"Too late"}"#,
        r#"{"detail":[{"msg":"Too late"}]}"#,
    ] {
        let (_, client) = answering("422 Unprocessable Entity", body);
        let error = Get::new(&client).await.unwrap_err().to_string();
        assert_eq!(
            error,
            "GET /thing failed: the server answered 422 Unprocessable Entity: Too late"
        );
    }
}
