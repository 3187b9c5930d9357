//! Tokens that expire: OAuth, a function of the user's, and PowerFlex Manager's login.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use asm_generated::ErrorKind;
use asm_generated::logins::{OAuth, Token};
use asm_sim::Simulator;
use tokio::task::JoinSet;

use super::*;
use crate::support::failure;

const SECRET: &str = "secret 4711&";

fn with_oauth(server: &RawServer, token_url: &'static str, login: OAuth) -> Client {
    let mut builder = anonymous(server);
    let usual_server = Some("https://api.example.com");
    builder.setup.oauth(
        login,
        rt::TokenUrls {
            token: Some(token_url),
            refresh: None,
            usual_server,
        },
    );
    builder.build().unwrap()
}

/// Gives the tokens `t1`, `t2` and so on, with refresh tokens to match. It refuses the tokens in `revoked`.
fn provider(revoked: &'static [&str]) -> RawServer {
    let issued = AtomicUsize::new(0);
    RawServer::start(move |head| {
        if target(head) == "/token" {
            let number = issued.fetch_add(1, Ordering::SeqCst) + 1;
            return ok(&format!(
                r#"{{"access_token":"t{number}","token_type":"bearer","expires_in":100,"refresh_token":"r{number}"}}"#
            ));
        }
        let token = header(head, "authorization")
            .unwrap()
            .strip_prefix("Bearer ")
            .unwrap();
        if revoked.contains(&token) {
            reply("401 Unauthorized", "")
        } else {
            ok(&format!("{token:?}"))
        }
    })
}

fn forms(server: &RawServer) -> Vec<String> {
    let requests = server
        .heads()
        .into_iter()
        .filter(|head| target(head) == "/token");
    requests
        .map(|head| String::from_utf8(head.body).unwrap())
        .collect()
}

async fn token_of(client: &Client) -> String {
    Get::new(client).await.unwrap().as_str().unwrap().to_owned()
}

async fn let_pass(seconds: u64) {
    tokio::time::pause();
    tokio::time::advance(Duration::from_secs(seconds)).await;
    tokio::time::resume();
}

#[tokio::test]
async fn tasks_share_a_token_which_is_renewed_before_it_expires() {
    let server = provider(&[]);
    let client = with_oauth(
        &server,
        "/token",
        OAuth::client_credentials("id", SECRET).scopes(["a", "b"]),
    );
    assert!(server.heads().is_empty());
    let tasks = JoinSet::from_iter((0..20).map(|_| Get::new(&client).send()));
    assert!(
        tasks
            .join_all()
            .await
            .iter()
            .all(|token| token.as_ref().unwrap().as_str() == Some("t1"))
    );
    assert_eq!(
        forms(&server),
        ["grant_type=client_credentials&scope=a%20b"]
    );
    // `id:secret%204711%26`, since RFC 6749 escapes each part first.
    assert_eq!(
        header(&server.heads()[0], "authorization"),
        Some("Basic aWQ6c2VjcmV0JTIwNDcxMSUyNg==")
    );

    let_pass(50).await;
    assert_eq!(token_of(&client).await, "t1");
    let_pass(40).await;
    assert_eq!(token_of(&client).await, "t2");
}

#[tokio::test]
async fn a_401_renews_the_token_once() {
    let login = || OAuth::client_credentials("id", SECRET).secret_in_body();
    let server = provider(&["t1"]);
    let written = Post::new(&with_oauth(&server, "/token", login()), &"a".into()).await;
    assert_eq!(written.unwrap().as_str(), Some("t2"));
    assert_eq!(
        forms(&server)[0],
        "grant_type=client_credentials&client_id=id&client_secret=secret%204711%26"
    );

    let server = provider(&["t1", "t2", "t3"]);
    failure(
        Get::new(&with_oauth(&server, "/token", login())).await,
        ErrorKind::Authentication,
        "401",
    );
    assert_eq!(forms(&server).len(), 2);
}

#[tokio::test]
async fn each_refresh_token_is_saved_and_used_once() {
    let (server, saved) = (provider(&["t1"]), Arc::<Mutex<Vec<String>>>::default());
    let store = Arc::clone(&saved);
    let login = OAuth::refresh_token("r0")
        .on_refresh_token(move |token| store.lock().unwrap().push(token.expose().to_owned()));
    assert_eq!(token_of(&with_oauth(&server, "/token", login)).await, "t2");
    assert_eq!(
        forms(&server),
        ["r0", "r1"].map(|token| format!("grant_type=refresh_token&refresh_token={token}"))
    );
    assert_eq!(*saved.lock().unwrap(), ["r1", "r2"]);

    let server = RawServer::start(|_| reply("502 Bad Gateway", ""));
    let outcome = Post::new(
        &with_oauth(&server, "/token", OAuth::refresh_token("r0")),
        &"a".into(),
    )
    .await;
    assert!(!outcome.unwrap_err().outcome_unknown());
    assert_eq!(server.heads().len(), 1);
}

#[tokio::test]
async fn a_refusal_is_explained_without_the_secret_and_is_not_repeated() {
    // GitHub refuses with the status 200.
    for status in ["400 Bad Request", "401 Unauthorized", "200 OK"] {
        let server = RawServer::start(move |_| {
            reply(
                status,
                &format!(
                    r#"{{"error":"invalid_client","error_description":"Nobody has {SECRET}"}}"#
                ),
            )
        });
        let client = with_oauth(&server, "/token", OAuth::client_credentials("id", SECRET));
        for _ in 0..2 {
            let error = failure(
                Get::new(&client).await,
                ErrorKind::Authentication,
                "could not get an OAuth token",
            );
            assert_no_secret(&format!("{error} {error:?} {client:?}"));
        }
        assert_eq!(server.heads().len(), 1, "{status}");
    }
}

#[tokio::test]
async fn a_client_for_another_server_keeps_its_secret_from_the_vendor() {
    let (api, tokens) = (RawServer::start(|_| ok("{}")), provider(&[]));
    let with = |login| with_oauth(&api, "https://login.invalid/token", login);
    let login = OAuth::client_credentials("id", SECRET);
    failure(
        Get::new(&with(login.clone())).await,
        ErrorKind::InvalidInput,
        "set `token_url`",
    );

    let call = Get::new(&with(login.token_url(format!("{}/token", tokens.url))));
    call.await.unwrap();
    assert_eq!(header(&api.heads()[0], "authorization"), Some("Bearer t1"));
}

#[tokio::test]
async fn a_token_source_runs_on_demand() {
    let (server, runs) = (provider(&["own-1"]), AtomicUsize::new(1));
    let builder = anonymous(&server).token_source(move || {
        let token = Token::new(format!("own-{}\n", runs.fetch_add(1, Ordering::SeqCst)));
        async { Ok(token.expires_in(Duration::from_secs(100))) }
    });
    let client = builder.build().unwrap();
    assert_eq!(
        [token_of(&client).await, token_of(&client).await],
        ["own-2", "own-2"]
    );
    let_pass(90).await;
    assert_eq!(token_of(&client).await, "own-3");

    let failing = anonymous(&server).token_source(|| async { Err("the vault is sealed".into()) });
    failure(
        failing.build().unwrap().login().await,
        ErrorKind::Authentication,
        "the vault is sealed",
    );
}

#[signed(GET, "/Deployment", returns = Value, repeatable)]
struct ListDeployments {}

#[tokio::test]
async fn any_spec_can_name_the_login_of_powerflex_manager() {
    let sim = Simulator::builder().start().unwrap();
    let mut builder = Client::builder(sim.url()).base_path("/Api/V1");
    builder.setup.powerflex("admin", "admin".into());
    let client = builder.build().unwrap();
    ListDeployments::new(&client).await.unwrap();
    client.logout().await.unwrap();
    let paths = Vec::from_iter(
        sim.requests()
            .iter()
            .map(|request| request.path().to_owned()),
    );
    assert_eq!(
        paths,
        [
            "/rest/auth/login",
            "/Api/V1/Deployment",
            "/rest/auth/logout"
        ]
    );
}
