//! Files as people save them.

use std::fs;

use asm_generated::__private::wire::{Body, decode};
use asm_generated::models::Network;
use asm_generated::{ErrorKind, Format, Model};

use crate::sample::Sample;
use crate::support::*;

const JSON: &str = "{\r\n  \"name\": \"café\"\r\n}\r\n";
const XML: &str =
    "<!-- lab -->\r\n<Network>\r\n  <name>café</name> <!-- x -->\r\n</Network>\r\n<!-- end -->";

fn declared(encoding: &str) -> String {
    format!("<?xml version='1.0' encoding='{encoding}'?>\r\n{XML}")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|it| u8::try_from(it).unwrap()).collect()
}

#[test]
fn every_marked_encoding_reads_like_a_clean_file() {
    let mut files = vec![
        latin1(&declared("ISO-8859-1")),
        latin1(&declared("windows-1252")),
    ];
    for text in [JSON, XML, &declared("UTF-8"), &declared("UTF-16")] {
        for text in [text, &format!("\u{FEFF}{text}")] {
            files.extend([
                text.into(),
                utf16(text, u16::to_le_bytes),
                utf16(text, u16::to_be_bytes),
            ]);
        }
    }
    let clean = Network::default().with_name("café");
    for file in files {
        assert_eq!(Network::from_bytes(&file).unwrap(), clean, "{file:?}");
    }
    assert_eq!(Network::from_xml(&declared("ISO-8859-1")).unwrap(), clean);
    assert_eq!(
        Network::from_json(&format!("\u{FEFF}{JSON}")).unwrap(),
        clean
    );
    let header = Some("application/json; Charset=\"ISO-8859-1\"");
    assert_eq!(
        decode::<Network>(Body::new(&latin1(JSON)).content_type(header)).unwrap(),
        clean
    );
}

#[test]
fn an_encoding_is_never_guessed() {
    fails_with(
        Network::from_bytes(&latin1(JSON)),
        "must be UTF-8 unless it marks another encoding, and is not at line 2, column 15",
    );
    fails_with(
        Network::from_bytes(declared("EBCDIC").as_bytes()),
        "\"EBCDIC\" is not supported",
    );
    fails_with(Network::from_bytes(b"\xFF\xFE\0\0{\0\0\0}\0\0\0"), "UTF-32");
    fails_with(Network::from_bytes(b"\xFF\xFE{\0}"), "not valid UTF-16LE");
}

#[test]
fn a_saved_file_is_indented_and_loads_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample");
    let sample = Sample::from_json(
        r#"{"name":" a ","child":{"tags":[],"labels":{"k":"{,}"}},"counts":[1,2]}"#,
    )
    .unwrap();
    let json = "{\n  \"name\": \" a \",\n  \"child\": {\n    \"tags\": [],\n    \"labels\": {\n      \"k\": \"{,}\"\n    }\n  },\n  \"counts\": [\n    1,\n    2\n  ]\n}\n";
    let xml = format!("{DECLARATION}\n<sample>\n  <name> a </name>\n  <child>\n    <Tags/>\n");
    for (format, start) in [(Format::Json, json), (Format::Xml, &xml)] {
        sample.save(&path, format).unwrap();
        let text = fs::read_to_string(&path).unwrap();
        assert!(text.starts_with(start), "{text}");
        assert_eq!(Sample::load(&path).unwrap(), sample);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_failure_names_the_file_and_leaves_it_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.xml");
    assert_eq!(Network::load(&path).unwrap_err().kind(), ErrorKind::Io);
    fs::write(&path, "<Network><vlanId>x</vlanId></Network>").unwrap();
    fails_with(Network::load(&path), "net.xml: vlanId: expected an integer");
    fails_with(
        Network::default().with_name("\0").save(&path, Format::Xml),
        "net.xml: name: XML cannot",
    );
    assert!(fs::read_to_string(&path).unwrap().contains("vlanId"));
    let missing = folder.path().join("no/such.json");
    fails_with(
        Network::default().save(missing, Format::Json),
        "such.json: ",
    );
}

#[cfg(unix)]
#[test]
fn a_new_file_is_private_and_an_old_one_keeps_its_mode_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("file"), folder.path().join("link"));
    let mode = || fs::metadata(&path).unwrap().permissions().mode() & 0o777;
    Network::default().save(&path, Format::Json).unwrap();
    assert_eq!(mode(), 0o600);

    fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&path, &link).unwrap();
    Network::default()
        .with_id("n")
        .save(&link, Format::Json)
        .unwrap();
    assert_eq!(mode(), 0o640);
    assert_eq!(Network::load(&path).unwrap().id.as_deref(), Some("n"));

    fs::set_permissions(&path, PermissionsExt::from_mode(0o400)).unwrap();
    fails_with(Network::default().save(&path, Format::Json), "read-only");
}
