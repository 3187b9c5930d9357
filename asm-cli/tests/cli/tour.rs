//! Runs the shell commands that the README's tour and the two guides print.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// The port that the pages use. It may be taken here, so the tests put a free one in its place.
const PORT: &str = "8080";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn shell_blocks(page: &str) -> Vec<&str> {
    let blocks = page.split("```");
    Vec::from_iter(blocks.filter_map(|block| block.strip_prefix("sh\n")))
}

/// The folder with `asm` and `asm-sim`. Testing the whole workspace builds both.
fn programs() -> &'static Path {
    let folder = Path::new(env!("CARGO_BIN_EXE_asm")).parent().unwrap();
    if !folder.join("asm-sim").exists() {
        let mut build = Command::new(env!("CARGO"));
        build.args(["build", "--quiet", "--bin", "asm-sim", "--workspace"]);
        build.args(folder.ends_with("release").then_some("--release"));
        assert!(build.current_dir(root()).status().unwrap().success());
    }
    folder
}

fn shell(script: &str, folder: &Path, home: &Path) -> Command {
    let mut shell = Command::new("sh");
    let path = format!("{}:/usr/bin:/bin", programs().display());
    shell.args(["-e", "-c", script]).current_dir(folder);
    shell.env_clear().env("PATH", path).env("HOME", home);
    shell.stdin(Stdio::null()).stdout(Stdio::piped());
    shell
}

/// A reader's machine, with an empty home folder and a running simulator.
struct Reader {
    folder: PathBuf,
    home: TempDir,
    simulator: Child,
    url: String,
}

impl Reader {
    /// Starts the simulator with the script's first line, and returns the other lines.
    fn start<'a>(script: &'a str, folder: &Path) -> (Self, &'a str) {
        let (start, rest) = script
            .split_once(" &\n")
            .expect("the simulator comes first");
        let start = format!("exec {}", start.replace(PORT, "0"));
        let home = tempfile::tempdir().unwrap();
        let mut simulator = shell(&start, folder, home.path()).spawn().unwrap();
        let mut announcement = BufReader::new(simulator.stdout.take().unwrap()).lines();
        let reader = Self {
            folder: folder.to_owned(),
            home,
            simulator,
            url: announcement.next().expect("no simulator started").unwrap(),
        };
        (reader, rest)
    }

    /// Runs commands that must all succeed, and returns their output. Only the pause between polls is shortened.
    fn run(&self, script: &str) -> String {
        let printed_url = format!("http://127.0.0.1:{PORT}");
        let script = script.replace(&printed_url, &self.url);
        let hosts = script.matches("://").count();
        assert_eq!(script.matches(&self.url).count(), hosts, "{script}");
        let script = script.replace(" --wait", " --wait --interval 20ms");
        let output = shell(&script, &self.folder, self.home.path())
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{script}\n{errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn list(&self, script: &str) -> Vec<Value> {
        serde_json::from_str(&self.run(script)).unwrap()
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        let _ = self.simulator.kill();
        let _ = self.simulator.wait();
    }
}

#[test]
fn the_readme_goes_from_no_devices_to_a_deployed_service_in_five_lines() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let mut tours = shell_blocks(&readme);
    tours.retain(|block| block.contains("asm deploy "));
    let [tour] = tours[..] else {
        panic!("the README should have one tour");
    };
    assert!(tour.lines().count() <= 5, "{tour}");

    let (reader, commands) = Reader::start(tour, root());
    let login = commands.lines().next().unwrap();
    let run_list = |command: &str| reader.list(&format!("{login}\nasm {command}"));
    let list = |resource: &str| run_list(&format!("{resource} list"));

    assert!(list("managed-device").is_empty() && list("deployment").is_empty());
    reader.run(commands);
    let [deployment] = &list("deployment")[..] else {
        panic!("expected one deployment");
    };
    assert_eq!(deployment["deploymentName"], "web");
    assert_eq!(deployment["status"], "complete");
    let deployed = run_list("managed-device list --filter state=DEPLOYED");
    assert_eq!(deployed.len(), 2);
}

#[test]
fn each_section_of_the_shell_guide_does_what_it_says() {
    let guide = fs::read_to_string(root().join("docs/shell-guide.md")).unwrap();
    let mut sections = guide.split("\n## ");
    let folder = tempfile::tempdir().unwrap();
    let introduction = shell_blocks(sections.next().unwrap()).concat();
    let (reader, _) = Reader::start(&introduction, folder.path());
    let devices = |filters: &str| reader.list(&format!("asm managed-device list {filters}"));
    let vlan = || reader.list("asm network list --filter name=lab")[0]["vlanId"].clone();
    let deployed = || devices("--filter state=DEPLOYED").len();
    let outdated = || devices("--filter compliance=NONCOMPLIANT --filter state=READY").len();

    for section in sections {
        let heading = section.lines().next().unwrap();
        let printed = reader.run(&shell_blocks(section).concat());
        match heading {
            "Log in" => assert!(printed.contains("asm-8.3"), "{printed}"),
            "Look around" => assert!(printed.contains("name: Management"), "{printed}"),
            "Discover devices" => assert_eq!(devices("--filter ipAddress~10.0.0.").len(), 4),
            "Deploy a template" => assert_eq!(deployed(), 2),
            "Create and change items" => assert_eq!(vlan(), 13),
            "Scale up" => assert!(deployed() == 3 && outdated() > 0),
            "Update firmware" => assert_eq!(outdated(), 0),
            "Export and apply a site" => assert_eq!(vlan(), 14),
            "Tear down" => assert_eq!(deployed(), 0),
            "Write a script" => {
                assert!(printed.ends_with("has drifted\n"), "{printed}");
                let unhealthy = devices("--filter health!=GREEN");
                let saved = format!("{}.json", unhealthy[0]["serviceTag"].as_str().unwrap());
                assert!(folder.path().join(saved).exists());
            }
            _ => panic!("nothing checks the section {heading:?}"),
        }
    }
}

#[test]
fn the_operators_guide_runs_a_site_from_its_export_to_its_teardown() {
    let guide = fs::read_to_string(root().join("docs/operating.md")).unwrap();
    let mut sections = guide.split("\n## ");
    let folder = tempfile::tempdir().unwrap();
    let introduction = shell_blocks(sections.next().unwrap()).concat();
    let (reader, _) = Reader::start(&introduction, folder.path());
    let names = |command: &str| reader.run(&format!("asm {command} -o name"));
    let deployed = || {
        names("managed-device list --filter state=DEPLOYED")
            .lines()
            .count()
    };
    let password = || {
        reader.list("asm user list --filter name=ann --hide-secrets=false")[0]["password"].clone()
    };

    for section in sections {
        let heading = section.lines().next().unwrap();
        let printed = reader.run(&shell_blocks(section).concat());
        let has = |words: &str| assert!(printed.contains(words), "{heading}: {printed}");
        match heading {
            "Log in" => has(r#""profile": "lab""#),
            "Export" => assert_eq!(password(), "first"),
            "Detect drift" => {
                has("delete user \"mallory\"");
                has("exit code 13");
                assert_eq!(names("user list"), "admin\nann\nmallory\n");
            }
            "Review a plan, and prune" => {
                assert_eq!(names("user list"), "admin\nann\n");
                reader.run("asm apply site --prune --dry-run --exit-code");
            }
            "Rotate a password" => assert_eq!(password(), "second"),
            "Deploy from a script" => {
                assert_eq!((&*names("deployment list"), deployed()), ("web\n", 2))
            }
            "Find out why a deployment failed" => {
                assert!(
                    printed.starts_with("Reason:    No boot device\n"),
                    "{printed}"
                );
                has("db-2");
                assert!(!printed.contains("example"), "{printed}");
            }
            "Retry" => assert_eq!(deployed(), 4),
            "Scale down" => {
                let rest = reader.run("asm describe web");
                assert!(
                    rest.contains("web-01") && !rest.contains("web-02"),
                    "{rest}"
                );
                assert_eq!(deployed(), 3);
            }
            "Keep firmware current" => has("updated"),
            "Tear down" => assert_eq!((&*names("deployment list"), deployed()), ("", 0)),
            _ => panic!("nothing checks the section {heading:?}"),
        }
    }
}
