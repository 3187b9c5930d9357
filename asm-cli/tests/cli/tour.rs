//! Runs the README's tour, as it is printed there.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use serde_json::Value;

/// The port that the README uses. It may be taken here, so the test puts a free one in its place.
const PORT: &str = "8080";

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The folder with `asm` and `asm-sim`. Testing the whole workspace builds both.
fn programs(root: &Path) -> PathBuf {
    let folder = Path::new(env!("CARGO_BIN_EXE_asm")).parent().unwrap();
    if !folder.join("asm-sim").exists() {
        let mut build = Command::new(env!("CARGO"));
        build.args(["build", "--quiet", "--bin", "asm-sim", "--workspace"]);
        build.args(folder.ends_with("release").then_some("--release"));
        assert!(build.current_dir(root).status().unwrap().success());
    }
    folder.to_owned()
}

#[test]
fn the_readme_goes_from_no_devices_to_a_deployed_service_in_five_lines() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let readme = fs::read_to_string(root.join("README.md")).unwrap();
    let blocks = readme.split("```").filter_map(|it| it.strip_prefix("sh\n"));
    let [tour] = Vec::from_iter(blocks.filter(|it| it.contains("asm deploy ")))[..] else {
        panic!("the README should have one tour");
    };
    assert!(tour.lines().count() <= 5, "{tour}");

    let (programs, home) = (programs(root), tempfile::tempdir().unwrap());
    let shell = |script: &str| {
        let mut shell = Command::new("sh");
        let path = format!("{}:/usr/bin:/bin", programs.display());
        shell.args(["-e", "-c", script]).current_dir(root);
        shell.env_clear().env("PATH", path).env("HOME", home.path());
        shell.stdin(Stdio::null()).stdout(Stdio::piped());
        shell
    };
    let (start, commands) = tour.split_once(" &\n").expect("the simulator comes first");
    let start = format!("exec {}", start.replace(PORT, "0"));
    let mut simulator = Running(shell(&start).spawn().unwrap());
    let mut announcement = BufReader::new(simulator.0.stdout.take().unwrap()).lines();
    let url = announcement.next().unwrap().unwrap();
    let run = |script: &str| {
        let script = script.replace(&format!("http://127.0.0.1:{PORT}"), &url);
        assert!(script.contains(&url), "{script}");
        let output = shell(&script).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{script}\n{errors}");
        output.stdout
    };
    let list = |resource: &str| -> Vec<Value> {
        let login = commands.lines().next().unwrap();
        serde_json::from_slice(&run(&format!("{login}\nasm {resource} list"))).unwrap()
    };

    assert!(list("managed-device").is_empty() && list("deployment").is_empty());
    run(commands);
    let [deployment] = &list("deployment")[..] else {
        panic!("expected one deployment");
    };
    assert_eq!(deployment["deploymentName"], "web");
    assert_eq!(deployment["status"], "complete");
    let devices = list("managed-device");
    let deployed = devices.iter().filter(|it| it["state"] == "DEPLOYED");
    assert_eq!(deployed.count(), 2);
}
