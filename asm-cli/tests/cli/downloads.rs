//! Downloads, to a pipe and to a file.

use std::fs;

use asm_sim::{Fault, Reply};

use crate::support::Lab;

const EXPORT: &str = "GET /Network/export/csv";

fn export() -> Reply {
    Reply::new(200)
        .body("application/octet-stream", b"\x1f\x8b\xff\r\n".to_vec())
        .repeat(100_000)
}

#[test]
fn a_download_is_saved_byte_for_byte() {
    let lab = Lab::new();
    assert!(lab.asm("network export-csv").text().lines().count() > 1);
    lab.inject(EXPORT, Fault::reply(export()));
    lab.write("out.csv", "old");
    assert_eq!(lab.asm("network export-csv --save out.csv").text(), "");
    assert!(fs::read(lab.path("out.csv")).unwrap() == b"\x1f\x8b\xff\r\n".repeat(100_000));
}

#[test]
fn a_cut_download_leaves_no_file_and_keeps_the_old_one() {
    let lab = Lab::new();
    lab.inject(EXPORT, Fault::reply(export().cut_after(200_000)));
    lab.write("old.csv", "old");
    for name in ["old.csv", "new.csv"] {
        lab.asm("network export-csv --save")
            .arg(name)
            .fails(6, EXPORT);
    }
    assert_eq!(fs::read_dir(lab.path("")).unwrap().count(), 1);
    assert_eq!(fs::read(lab.path("old.csv")).unwrap(), b"old");
}

#[test]
fn a_path_that_cannot_be_written_costs_no_call() {
    let lab = Lab::new();
    lab.asm("network export-csv --save no/such.csv")
        .fails(2, "no/such.csv: its folder does not exist");
    lab.asm("network export-csv --save .")
        .fails(2, "cannot write");
    assert!(lab.calls().is_empty());
}

#[test]
fn a_sign_in_page_replaces_no_file() {
    let lab = Lab::new();
    lab.sim.inject(Fault::sign_in_page()).unwrap();
    lab.write("good.csv", "good");
    for line in [
        "network export-csv",
        "api GET /Network/export/csv",
        "api GET /Network",
    ] {
        let save = lab.asm(line).arg("--save=good.csv").arg("--max-attempts=1");
        save.fails(7, "a web page came");
    }
    assert_eq!(fs::read(lab.path("good.csv")).unwrap(), b"good");
}

#[cfg(unix)]
#[test]
fn saving_to_standard_output_adds_to_the_file_behind_it() {
    let lab = Lab::new();
    let csv = lab.asm("network export-csv").text();
    assert_eq!(lab.asm("network export-csv --save /dev/stdout").text(), csv);

    lab.write("log", "before\n");
    let log = fs::File::options()
        .append(true)
        .open(lab.path("log"))
        .unwrap();
    let mut save = lab.asm("network export-csv --save /dev/stdout");
    assert!(save.command.stdout(log).status().unwrap().success());
    assert_eq!(
        fs::read_to_string(lab.path("log")).unwrap(),
        format!("before\n{csv}")
    );
}

#[cfg(unix)]
#[test]
fn saving_to_a_link_writes_through_it() {
    let lab = Lab::new();
    let csv = lab.asm("network export-csv").text();
    lab.write("shared", "old");
    fs::hard_link(lab.path("shared"), lab.path("hard")).unwrap();
    std::os::unix::fs::symlink("not-yet", lab.path("soft")).unwrap();
    for (link, target) in [("hard", "shared"), ("soft", "not-yet")] {
        lab.asm("network export-csv --save").arg(link).exits(0);
        assert_eq!(fs::read_to_string(lab.path(target)).unwrap(), csv);
    }
    assert!(lab.path("soft").is_symlink());
}
