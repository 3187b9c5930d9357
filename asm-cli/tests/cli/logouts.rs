//! A bearer session is ended however `asm` ends.

use std::process::Stdio;

use asm_sim::Fault;

use crate::support::Lab;

const LOGIN: &str = "POST /rest/auth/login";
const LOGOUT: &str = "POST /rest/auth/logout";

/// How many requests on this route the simulator has carried out.
fn carried_out(lab: &Lab, route: &str) -> usize {
    let requests = lab.sim.requests();
    let on_route = requests.iter().filter(|it| it.route() == Some(route));
    on_route.filter(|it| it.acted()).count()
}

#[test]
fn it_logs_out_after_success_and_after_failure() {
    let lab = Lab::new();
    lab.inject("GET /Timezone", Fault::status(500));
    let runs = [
        ("ntp get", 0),
        ("managed-device list", 0),
        ("network get absent", 4),
        ("api GET /Timezone", 7),
        ("audit --sample 1", 0),
    ];
    for (earlier, (words, code)) in runs.into_iter().enumerate() {
        lab.asm(words).arg("--auth=bearer").exits(code);
        let counts = [LOGIN, LOGOUT].map(|route| carried_out(&lab, route));
        assert_eq!(counts, [earlier + 1; 2], "{words}");
    }
}

#[test]
fn it_logs_out_when_its_output_is_closed() {
    let lab = Lab::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut asm = lab.asm("managed-device list --auth bearer");
    let status = asm.command.stdin(Stdio::null()).stdout(writer).status();
    assert!(status.unwrap().success());
    assert_eq!(carried_out(&lab, LOGOUT), 1);
}

#[test]
fn a_failed_logout_is_only_a_warning() {
    let lab = Lab::new();
    lab.inject(LOGOUT, Fault::status(500));
    lab.asm("ntp get --auth bearer")
        .fails(0, "could not log out");
}

#[cfg(unix)]
#[test]
fn it_logs_out_when_it_is_interrupted() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    use std::time::{Duration, Instant};

    for (signal, slow_route, seconds) in [
        (2, "DELETE /NTP", 60),
        (15, "DELETE /NTP", 60),
        (2, LOGIN, 2),
    ] {
        let lab = Lab::new();
        lab.inject(slow_route, Fault::latency(Duration::from_secs(seconds)));
        let mut asm = lab.asm("api DELETE /NTP --yes --auth bearer");
        let mut child = asm.command.spawn().unwrap();
        let started = Instant::now();
        while !(lab.sim.requests().iter()).any(|it| it.route() == Some(slow_route)) {
            assert!(started.elapsed().as_secs() < 60, "{slow_route} never came");
            std::thread::sleep(Duration::from_millis(5));
        }
        let kill = format!("kill -{signal} {}", child.id());
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );

        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(
            [LOGIN, LOGOUT].map(|route| carried_out(&lab, route)),
            [1, 1]
        );
        // A call that was still waiting for the login is never sent.
        assert_eq!(lab.calls().is_empty(), slow_route == LOGIN);
    }
}
