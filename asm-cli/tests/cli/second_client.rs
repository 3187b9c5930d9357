//! A second client changes, renames or creates the item before each request of a command.

use std::time::Duration;

use asm_generated::models::{AsmCredential, Deployment};
use asm_generated::{Client, Model};
use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::deploy::deployed;
use crate::relay::{Relay, Seen};
use crate::support::Lab;

const SEED: u64 = 20;
const SITE: &str = "\
format: 1
credentials:
  - credential: {label: item, type: serverCredential, username: ours, password: null}
  - credential: {label: first, type: serverCredential, username: ours, password: null}
  - credential: {label: new, type: serverCredential, username: ours, password: null}
";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Command {
    Edit,
    Apply,
    Scale,
    Teardown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    Change,
    Rename,
    /// Takes a name that the command uses. A deployment's name must be freed first.
    Create,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    command: Command,
    their_move: Move,
    /// Flags that the seed chooses.
    flags: [&'static str; 2],
    /// Whether the first update is answered 503, so that a retry follows where one is allowed.
    is_busy: bool,
}

struct Run {
    lab: Lab,
    /// The id of the item that existed at the start.
    id: String,
    code: i32,
    seen: Vec<Seen>,
}

#[test]
fn nothing_is_lost_or_doubled_whenever_a_second_client_acts() {
    let mut random = fastrand::Rng::with_seed(SEED);
    for command in [
        Command::Edit,
        Command::Apply,
        Command::Scale,
        Command::Teardown,
    ] {
        for their_move in [Move::Change, Move::Rename, Move::Create] {
            let wire = random.choice(["--wire json", "--wire xml"]).unwrap();
            let waits = command.is_about_deployment() && random.bool();
            let case = Case {
                command,
                their_move,
                flags: [wire, if waits { "--wait --interval 1ms" } else { "" }],
                is_busy: !command.is_about_deployment()
                    && (their_move == Move::Change || random.bool()),
            };
            let alone = case.run(usize::MAX);
            assert_eq!(alone.code, 0, "{case:?}");
            let last_write = alone
                .seen
                .iter()
                .rposition(|request| request.method != "GET");
            let codes = Vec::from_iter((0..=last_write.unwrap()).map(|position| {
                let run = case.run(position);
                case.check(&run, position);
                run.code
            }));
            // A twin of an existing credential is another item, and so no conflict.
            let is_harmless = (command, their_move) == (Command::Edit, Move::Create);
            assert!(codes.contains(&14) || is_harmless, "{case:?}: {codes:?}");
        }
    }
}

impl Command {
    fn is_about_deployment(self) -> bool {
        matches!(self, Self::Scale | Self::Teardown)
    }
}

impl Case {
    /// Runs the command, and has the second client act before the request at `position`.
    fn run(self, position: usize) -> Run {
        let lab = if self.command.is_about_deployment() {
            deployed("")
        } else {
            Lab::new()
        };
        let them = Client::builder(lab.sim.url())
            .login("admin", "admin")
            .build()
            .unwrap();
        let id = if self.command.is_about_deployment() {
            lab.sim.ids("/Deployment").unwrap().remove(0)
        } else {
            create_credential(&them, "item")
        };
        let (their_id, first_update) = (id.clone(), Fault::reply(Reply::new(503)).times(1));
        if self.is_busy {
            // If the second client's update meets the fault, its own retry gets past it.
            lab.inject("PUT /Credential/{id}", first_update);
        }
        let relay = Relay::to(lab.sim.addr(), move |now| {
            if now == position {
                self.interfere(&them, &their_id);
            }
        });
        lab.write("site.yaml", SITE);
        let words = match self.command {
            Command::Edit => "credential edit --name item --set credential.username=ours",
            Command::Apply => "apply site.yaml",
            Command::Scale => "scale web --servers 3 --set os_host_name=esx-03",
            Command::Teardown => "teardown web",
        };
        let asm = lab.asm(words).args("--yes").args(&self.flags.join(" "));
        let output = asm.env("ASM_HOST", &relay.url).command.output().unwrap();
        let (code, seen) = (output.status.code().unwrap(), relay.seen());
        Run {
            lab,
            id,
            code,
            seen,
        }
    }

    fn interfere(self, them: &Client, id: &str) {
        if self.command.is_about_deployment() {
            let mut deployment = them.deployment().get(id).send_blocking().unwrap();
            match self.their_move {
                Move::Change => deployment.deployment_description = Some("theirs".into()),
                Move::Rename | Move::Create => deployment.deployment_name = Some("theirs".into()),
            }
            let update = them.deployment().update(id, &deployment).send_and_wait();
            update
                .interval(Duration::from_millis(1))
                .wait_blocking()
                .unwrap();
            if self.their_move == Move::Create {
                let twin =
                    r#"{"deploymentName": "web", "serviceTemplate": {"templateName": "Empty"}}"#;
                let create = them
                    .deployment()
                    .create(&Deployment::from_json(twin).unwrap());
                create.send_blocking().unwrap();
            }
            return;
        }
        let member = match (self.their_move, self.command) {
            (Move::Change, _) => "domain",
            (Move::Rename, _) => "label",
            (Move::Create, Command::Apply) if !labels(them).contains(&"new".into()) => {
                return drop(create_credential(them, "new"));
            }
            (Move::Create, _) => return drop(create_credential(them, "item")),
        };
        let fetched = them.credential().get(id).send_blocking().unwrap();
        let mut credential: Value = serde_json::from_str(&fetched.to_json().unwrap()).unwrap();
        credential["credential"][member] = "theirs".into();
        let credential = AsmCredential::from_json(&credential.to_string()).unwrap();
        them.credential()
            .update(id, &credential)
            .send_blocking()
            .unwrap();
    }

    fn check(self, run: &Run, position: usize) {
        let Run {
            lab,
            id,
            code,
            seen,
        } = run;
        let context = format!("{self:?} before request {position} of {seen:?} exited with {code}");
        for (before, write) in seen
            .iter()
            .zip(&seen[1..])
            .filter(|(_, next)| next.method != "GET")
        {
            assert_eq!(
                (&*before.method, &before.path),
                ("GET", &write.path),
                "{context}"
            );
        }
        // No client can see what happens between its last read and its write.
        let is_in_window = |method| seen.get(position).is_some_and(|next| next.method == method);
        let mut updates = Vec::from_iter(seen.iter().filter(|request| request.method == "PUT"));
        if self.command == Command::Apply {
            // An item that was created before the plan is rightly changed too.
            updates.retain(|update| update.path.ends_with(id));
        }
        assert!(
            updates.iter().all(|update| update.path.ends_with(id)),
            "{context}"
        );
        assert!(updates.len() <= 1 + usize::from(self.is_busy), "{context}");
        if is_in_window("PUT") {
            return;
        }
        // `apply` reads each item back, and so notices a rename just after its update.
        let follows_update = position > 0 && seen[position - 1].method == "PUT";
        assert!(
            [0, 2, 4, 14].contains(code) || follows_update && *code == 7,
            "{context}"
        );

        if self.command.is_about_deployment() {
            assert_eq!(updates.len(), usize::from(*code == 0), "{context}");
            assert!(
                self.their_move == Move::Change || updates.is_empty(),
                "{context}"
            );
            // Both the second client's update and ours, if there is one, hold their change.
            let writes = lab
                .changes()
                .into_iter()
                .filter(|request| request.method() == "PUT");
            assert!(
                writes.last().unwrap().text().contains("theirs"),
                "{context}"
            );
            return;
        }
        let all = lab.asm("credential list").items();
        let all = Vec::from_iter(all.iter().map(|item| &item["credential"]));
        let item = all
            .iter()
            .find(|credential| credential["id"] == **id)
            .unwrap();
        match self.their_move {
            Move::Change => assert_eq!(item["domain"], "theirs", "{context}"),
            Move::Rename => assert_eq!(item["label"], "theirs", "{context}"),
            Move::Create => {}
        }
        let named = |label| {
            all.iter()
                .filter(move |credential| credential["label"] == label)
        };
        assert!(named("first").count() <= 1, "{context}");
        assert!(
            named("new").count() <= 1 || is_in_window("POST") && *code == 14,
            "{context}"
        );
        let is_ours = |credential: &&Value| credential["username"] == "ours";
        match (code, self.command) {
            (0, Command::Edit) => assert!(is_ours(item), "{context}"),
            (0, _) => assert!(named("new").any(is_ours), "{context}"),
            (_, Command::Edit) => assert!(!all.iter().any(is_ours), "{context}"),
            _ => {}
        }
    }
}

fn create_credential(client: &Client, label: &str) -> String {
    let body =
        json!({"credential": {"type": "serverCredential", "label": label, "username": "root"}});
    let body = AsmCredential::from_json(&body.to_string()).unwrap();
    let created = client.credential().create(&body).send_blocking().unwrap();
    created.member("credential").unwrap()["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn labels(client: &Client) -> Vec<asm_generated::Value> {
    let credentials = client.credential().list().all_blocking().unwrap();
    let label = |item: &AsmCredential| item.member("credential").unwrap()["label"].clone();
    credentials.iter().map(label).collect()
}
