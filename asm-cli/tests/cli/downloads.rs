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
