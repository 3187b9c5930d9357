//! What the modules share.

use std::env;
use std::fmt::Debug;
use std::process::Command;
use std::time::Duration;

use asm_generated::{Client, ClientBuilder, Error, ErrorKind};
use asm_sim::{Fault, Reply, Request, Simulator};

pub const LOGIN: &str = "POST /Authenticate";
pub const GET_NTP: &str = "GET /NTP";
pub const LIST_DEVICES: &str = "GET /ManagedDevice";
pub const MOMENT: Duration = Duration::from_millis(1);

/// Logs in as the simulator's administrator, and hardly pauses between attempts.
pub fn builder(url: &str) -> ClientBuilder<Client> {
    Client::builder(url)
        .login("admin", "admin")
        .retry_delay(MOMENT, Duration::from_secs(5))
}

pub fn client(sim: &Simulator) -> Client {
    builder(sim.url()).build().unwrap()
}

pub fn start() -> (Simulator, Client) {
    with_devices(24)
}

pub fn with_devices(count: usize) -> (Simulator, Client) {
    let sim = Simulator::builder().devices(count).start().unwrap();
    let asm = client(&sim);
    (sim, asm)
}

pub fn json(status: u16, body: &str) -> Reply {
    Reply::new(status).json(body)
}

/// Has a route give these replies in turn, and then behave again.
pub fn script(sim: &Simulator, route: &str, replies: impl IntoIterator<Item = Reply>) {
    for reply in replies {
        sim.inject(Fault::reply(reply).on(route).times(1)).unwrap();
    }
}

pub fn received(sim: &Simulator, route: &str) -> Vec<Request> {
    let mut requests = sim.requests();
    requests.retain(|request| request.route() == Some(route));
    requests
}

pub fn statuses(sim: &Simulator, route: &str) -> Vec<Option<u16>> {
    received(sim, route).iter().map(Request::status).collect()
}

/// The error of an outcome that must be of this kind and must say this.
#[track_caller]
pub fn failure<T: Debug>(outcome: Result<T, Error>, kind: ErrorKind, says: &str) -> Error {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(says), "{error}");
    error
}

/// Whether this process was started by [`run_alone`].
pub fn is_alone() -> bool {
    env::var_os("ASM_TEST_ALONE").is_some()
}

/// Runs one test again in a process of its own with these variables, and gives what it printed.
#[track_caller]
pub fn run_alone(test: &str, variables: &[(&str, &str)]) -> String {
    let mut command = Command::new(env::current_exe().unwrap());
    for (name, _) in env::vars_os() {
        let upper = name.to_string_lossy().to_uppercase();
        if upper.starts_with("ASM_") || upper.ends_with("_PROXY") {
            command.env_remove(name);
        }
    }
    let output = command
        .args([test, "--exact", "--nocapture"])
        .env("ASM_TEST_ALONE", "1")
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(printed.contains(" 1 passed"), "{printed}");
    printed
}

/// The variables for `Client::from_env`.
pub fn variables(url: &str) -> Vec<(&str, &str)> {
    vec![
        ("ASM_HOST", url),
        ("ASM_USER", "admin"),
        ("ASM_PASSWORD", "admin"),
    ]
}

/// The most memory that this process has held, in MiB.
#[cfg(target_os = "linux")]
pub fn peak_memory() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let mut words = status.split_whitespace().skip_while(|it| *it != "VmHWM:");
    words.nth(1).unwrap().parse::<usize>().unwrap() / 1024
}
