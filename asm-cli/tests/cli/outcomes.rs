//! What a command says after it has written: how to go on, and what became of the write.

use std::process::{Command, Stdio};

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::deploy::{PASSWORD, VALUES, deploy, deployed, web};
use crate::support::{Asm, Lab, assert_has};

const WAIT: &str = "-y --wait --interval 1ms";

/// Runs the first command that `stderr` suggests in a shell, and returns the arguments that `asm` would get.
fn pasted(stderr: &str) -> Vec<String> {
    let (_, rest) = stderr.split_once("`asm ").expect(stderr);
    let (words, _) = rest.lines().next().unwrap().rsplit_once('`').unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("printf '%s\\n' {words}")])
        .output()
        .unwrap();
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn a_suggested_command_reaches_the_same_appliance() {
    let (lab, other) = (deployed(""), Lab::new());
    let (url, other_url) = (lab.sim.url(), other.sim.url());
    let login = "user = 'admin'\npassword-env = 'PW'";
    let default =
        format!("format = 1\ndefault = 'a'\n[profiles.a]\nhost = '{other_url}'\n{login}\n");
    let both = format!("{default}[profiles.\"f$1\"]\nhost = '{url}'\n{login}\n");
    lab.write("asm/config.toml", &both);
    lab.write("own.toml", default.replace(other_url, url));
    lab.write("pw", "admin");
    lab.inject(
        "PUT /Deployment/{id}",
        Fault::reply(asm_sim::Reply::new(200).json(web(&lab).to_string())),
    );
    let outdated = lab.asm("firmware status --non-compliant").items();
    lab.inject(
        "PUT /ManagedDevice/firmware",
        Fault::reply(asm_sim::Reply::new(201)),
    );
    for command in [
        "teardown web",
        "scale web --servers 3 --set os_host_name=esx-03",
        &format!(
            "firmware update {}",
            outdated[0]["serviceTag"].as_str().unwrap()
        ),
    ] {
        let start = || lab.bare(command).arg("-y").env("PW", "admin");
        let by_flags = "--user admin --password-file pw --timeout 90s --max-attempts 2";
        for asm in [
            start().args("--profile f$1"),
            start().env("ASM_PROFILE", "f$1"),
            start().args("--config own.toml"),
            start().env("ASM_CONFIG", "own.toml"),
            start().args(by_flags).args("--host").arg(url),
            start().args(by_flags).env("ASM_HOST", url),
        ] {
            let words = pasted(&asm.exits(0).stderr);
            let flags = words
                .iter()
                .take_while(|word| !["deployment", "firmware"].contains(&word.as_str()));
            let mut probe = flags.fold(lab.bare("ntp get").env("PW", "admin"), Asm::arg);
            probe.command.current_dir(lab.path("asm"));
            probe.exits(0);
            assert!(other.sim.requests().is_empty(), "{words:?}");
        }
    }
}

#[test]
fn a_suggested_id_is_one_word_for_a_shell() {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES);
    for id in ["x; echo $(id)", "it's `echo a` \"$HOME\" *", "--yes"] {
        lab.answer(
            "POST /Deployment",
            json!({"id": id, "deploymentName": "web"}),
        );
        let words = pasted(
            &deploy(&lab, "--name web --values values.yaml -y")
                .exits(0)
                .stderr,
        );
        assert_eq!(words.last().unwrap(), id);
        let again = words.iter().fold(lab.asm("--dry-run"), Asm::arg);
        assert_has(&again.text(), "GET ");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_does_not_hide_a_write() {
    let lab = Lab::new();
    let on_full_disk = |mut asm: Asm| {
        let full = std::fs::File::create("/dev/full").unwrap();
        let output = asm
            .command
            .stdin(Stdio::null())
            .stdout(full)
            .output()
            .unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{stderr}");
        stderr.lines().last().unwrap().to_owned()
    };
    lab.write("values.yaml", VALUES);
    lab.write("proxy.json", r#"{"proxyServer": "a.test"}"#);
    lab.write("site.yaml", "format: 1\nntp: {preferredNTPServer: b.test}");
    for _ in ["edit", "api"] {
        lab.answer("PUT /Proxy", r#"{"proxyServer": "c.test"}"#);
    }
    let discover = lab
        .asm("discover 10.9.0.1 --credential")
        .arg("Dell PowerEdge Default");
    for (asm, done) in [
        (
            lab.asm("network create --set name=lab --set vlanId=12 --set type=PRIVATE_LAN"),
            "the network was created with the id",
        ),
        (
            lab.asm("proxy edit --set proxyServer=c.test -o table"),
            " was updated",
        ),
        (
            lab.asm("api PUT /Proxy --body proxy.json -y"),
            "PUT /Proxy was carried out",
        ),
        (lab.asm("apply site.yaml -y"), "the plan was carried out"),
        (
            deploy(&lab, "--name web --values values.yaml").args(WAIT),
            "\"web\" was deployed",
        ),
        (
            lab.asm("scale web --servers 3 --set os_host_name=esx-03")
                .args(WAIT),
            "was scaled up",
        ),
        (
            lab.asm("firmware update --non-compliant").args(WAIT),
            "the update was carried out",
        ),
        (discover, "the discovery was started"),
    ] {
        assert_has(&on_full_disk(asm), done);
    }
    for unwritten in [
        "network list",
        "ntp get",
        "network edit --name lab --set vlanId=12",
        "apply site.yaml -y",
    ] {
        let error = on_full_disk(lab.asm(unwritten));
        assert!(
            error.starts_with("error: cannot write the output"),
            "{error}"
        );
    }
}

#[test]
fn a_failed_job_is_printed_and_its_error_names_the_servers() {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES);
    lab.inject(
        "POST /Deployment",
        Fault::job_fails(format!("Cannot set {PASSWORD}")),
    );
    let start = deploy(&lab, "--name web --values values.yaml").args(WAIT);
    let ending = |asm: Asm| {
        let outcome = asm.args("--error-format json").exits(9);
        outcome.never_shows("s3cret");
        let job: Value = serde_json::from_str(&outcome.stdout).unwrap();
        let report: Value = serde_json::from_str(outcome.stderr.lines().last().unwrap()).unwrap();
        let error = &report["error"];
        assert_eq!(
            (&job["id"], &job["status"]),
            (&error["jobId"], &error["jobStatus"])
        );
        assert_eq!(job["id"], web(&lab)["id"]);
        error["failedParts"].clone()
    };
    ending(start);

    let mut stored = web(&lab);
    stored["deploymentDevice"] = json!([
        {"serviceTag": "A", "status": "complete"},
        {"serviceTag": "B", "status": "error", "statusMessage": "No disk"},
    ]);
    lab.answer("GET /Deployment/{id}", stored);
    let wait = lab.asm("deployment wait-until-deployed --name web --hide-secrets");
    assert_eq!(ending(wait), json!([{"name": "B", "reason": "No disk"}]));
}
