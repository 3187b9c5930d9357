//! The faults that ASM's client is tested with, against a client of edition 2 for the zoo's API.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, LazyLock};

use asm_generated::models::Network as Animal;
use asm_generated::{Error, ErrorKind, Model, paginated};
use asm_sim_engine::inferred::{self, Simulator};
use asm_sim_engine::{Fault, Reply};
use tokio::task::JoinSet;

use super::*;
use crate::support::failure;

const CREATE: &str = "POST /animals";

#[signed(POST, "/animals", returns = Animal)]
struct Create {
    #[body]
    body: Animal,
}

#[signed(GET, "/animals/{id}", returns = Animal, repeatable)]
struct Fetch {
    #[path]
    id: String,
}

#[signed(DELETE, "/animals/{id}", repeatable)]
struct Delete {
    #[path]
    id: String,
}

#[signed(GET, "/animals", repeatable)]
#[paginated(item = Animal, by = offset, parameter = "skip", size = "take")]
struct List {}

fn start() -> (Simulator, Client) {
    static ZOO: LazyLock<&str> = LazyLock::new(|| asm_tests::description("spec"));
    let sim = inferred::Builder::new(*ZOO).start().unwrap();
    let mut builder = Client::builder(sim.url()).retry_delay(MOMENT, MOMENT * 10);
    builder.setup = builder.setup.finding_plain_errors();
    (sim, builder.build().unwrap())
}

async fn create(client: &Client, name: &str) -> Result<String, Error> {
    Ok(Create::new(client, &Animal::new().with_name(name))
        .await?
        .id
        .unwrap())
}

fn error_with_ok_status() -> Fault {
    Fault::reply(Reply::new(200).json(r#"{"error":"Database is starting","status":500}"#))
}

#[tokio::test]
async fn a_write_is_sent_once_and_a_read_outlasts_the_same_fault() {
    for (fault, is_unknown) in [
        (Fault::drop_after_acting(), true),
        (Fault::drop_before_acting(), true),
        (
            Fault::reply(Reply::new(200).json("{      }").cut_after(3)),
            true,
        ),
        (Fault::sign_in_page(), true),
        (Fault::status(502), true),
        (Fault::status(503), true),
        (Fault::status(504), true),
        (Fault::status(429), false),
    ] {
        let (sim, client) = start();
        let id = create(&client, "Emu").await.unwrap();
        sim.inject(fault.times(4)).unwrap();
        assert_eq!(
            create(&client, "Yak").await.unwrap_err().outcome_unknown(),
            is_unknown
        );
        Fetch::new(&client, &id).await.unwrap();
        assert_eq!(sim.requests().len(), 6);
    }
}

#[tokio::test]
async fn an_error_document_with_status_200_is_an_error() {
    let (sim, client) = start();
    sim.inject(error_with_ok_status()).unwrap();
    for outcome in [
        create(&client, "Emu").await.map(drop),
        Delete::new(&client, "a").await,
    ] {
        assert!(failure(outcome, ErrorKind::Server, "Database is starting").outcome_unknown());
    }
    failure(
        Fetch::new(&client, "a").await,
        ErrorKind::Server,
        "Database is starting",
    );
    failure(
        List::new(&client).await,
        ErrorKind::Server,
        "Database is starting",
    );
    for body in [
        r#"{"message":"Released"}"#,
        r#"{"error":null,"ok":true}"#,
        r#"{"errors":["Thin"],"name":"Emu"}"#,
    ] {
        let (sim, client) = start();
        sim.inject(Fault::reply(Reply::new(200).json(body)))
            .unwrap();
        Delete::new(&client, "a").await.unwrap();
    }
}

#[tokio::test]
async fn a_404_is_a_removal_only_from_the_api_and_after_an_attempt_that_may_have_deleted() {
    let (sim, client) = start();
    let id = create(&client, "Emu").await.unwrap();
    sim.inject(Fault::status(503).times(1)).unwrap();
    sim.inject(Fault::restart(3).after(1).times(1)).unwrap();
    assert!(Delete::new(&client, &id).await.is_err());

    sim.inject(Fault::drop_after_acting().times(1)).unwrap();
    Delete::new(&client, &id).await.unwrap();
    failure(Delete::new(&client, &id).await, ErrorKind::NotFound, "404");
}

#[tokio::test]
async fn a_list_is_whole_or_an_error() {
    let (sim, client) = start();
    let mut ids = Vec::new();
    for name in 0..9 {
        ids.push(create(&client, &name.to_string()).await.unwrap());
    }
    for fault in [
        Fault::page_cap(2).times(3),
        Fault::ignore_limit().times(1),
        Fault::drift().after(1).times(1),
    ] {
        sim.inject(fault).unwrap();
        let listed = List::new(&client).page_size(4).await.unwrap();
        let listed = Vec::from_iter(listed.into_iter().filter_map(|animal| animal.id));
        assert_eq!(listed, ids);
    }
    sim.inject(Fault::ignore_offset()).unwrap();
    failure(
        List::new(&client).page_size(4).await,
        ErrorKind::Protocol,
        "offset",
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_storm_doubles_no_write_and_gives_no_false_success() {
    let (sim, client) = start();
    let others = [
        Fault::drop_before_acting(),
        Fault::drop_after_acting(),
        Fault::sign_in_page(),
        error_with_ok_status(),
        Fault::restart(3).times(5),
    ];
    for fault in [429, 502, 503, 504]
        .map(Fault::status)
        .into_iter()
        .chain(others)
    {
        sim.inject(fault.share(0.03)).unwrap();
    }
    let sim = Arc::new(sim);
    let work = async |sim: Arc<Simulator>, client: Client, task: usize| {
        let mut writes = Vec::new();
        for name in (0..40).map(|call| format!("{task}-{call}")) {
            let created = create(&client, &name).await;
            if let Ok(id) = &created {
                let stored = || sim.item(&format!("/animals/{id}")).unwrap();
                assert!(stored().unwrap().contains(&name));
                assert!(Delete::new(&client, id).await.is_err() || stored().is_none());
            }
            writes.push((name, created));
        }
        writes
    };
    let tasks =
        JoinSet::from_iter((0..32).map(|task| work(Arc::clone(&sim), client.clone(), task)));
    let writes = tasks.join_all().await;

    let mut was_made = HashMap::new();
    for request in sim
        .requests()
        .iter()
        .filter(|request| request.route() == Some(CREATE))
    {
        let name = Animal::from_json(&request.text()).unwrap().name.unwrap();
        assert_eq!(
            was_made.insert(name, request.acted()),
            None,
            "a write came twice"
        );
    }
    let mut endings = HashSet::new();
    for (name, created) in writes.iter().flatten() {
        let is_unknown = created.as_ref().is_err_and(Error::outcome_unknown);
        assert!(
            is_unknown || created.is_ok() == (was_made.get(name) == Some(&true)),
            "{created:?}"
        );
        endings.insert((created.is_ok(), is_unknown));
    }
    assert_eq!(endings.len(), 3);
}
