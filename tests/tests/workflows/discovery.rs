//! Address ranges, and the request that is made of them.

use asm_generated::Model;
use asm_generated::ext::AddressRange;
use asm_generated::models::{AsmCredential, DiscoveryRequest};
use serde_json::json;

fn range(text: &str) -> AddressRange {
    text.parse().unwrap()
}

fn credential(id: &str, kind: &str) -> AsmCredential {
    let entry = json!({"credential": {"id": id, "label": id, "type": kind}});
    AsmCredential::from_json(&entry.to_string()).unwrap()
}

#[test]
fn ranges_are_read_as_people_write_them() {
    for (text, expected) in [
        (" 10.0.0.7 ", "10.0.0.7"),
        ("10.0.0.7-10.0.0.7", "10.0.0.7"),
        ("10.0.0.250 – 10.0.1.5", "10.0.0.250-10.0.1.5"),
        ("10.0.0.9-10", "10.0.0.9-10.0.0.10"),
        ("10.0.0.0/23", "10.0.0.1-10.0.1.254"),
        ("10.0.0.2/31", "10.0.0.2-10.0.0.3"),
        ("10.0.0.2/32", "10.0.0.2"),
    ] {
        assert_eq!(range(text).to_string(), expected);
    }
    assert_eq!(range("0.0.0.0-255.255.255.255").size(), 1 << 32);
}

#[test]
fn a_bad_range_names_its_cause() {
    for (text, cause) in [
        ("10.0.0.10-9", "reversed"),
        ("10.0.0.1-", "missing"),
        ("10.0.0.1-256", "\"256\" is not an IPv4 address"),
        ("10.0.0.1-2-3", "not an IPv4 address"),
        ("10.0.0.010", "leading zero"),
        ("10.0.0.7/24", "write 10.0.0.0/24"),
        ("10.0.0.0/33", "prefix length"),
        ("fd00::1", "IPv6"),
    ] {
        let error = text.parse::<AddressRange>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn ranges_that_overlap_are_refused() {
    let request = |ranges: [&str; 2]| {
        DiscoveryRequest::for_ranges(&ranges.map(range), &[credential("a", "serverCredential")])
    };
    assert!(request(["10.0.0.10-20", "10.0.0.1-9"]).is_ok());
    let error = request(["10.0.0.10-20", "10.0.0.1-10"]).unwrap_err();
    assert!(error.to_string().contains("overlap"), "{error}");
}

#[test]
fn a_credential_that_would_be_dropped_is_refused() {
    let refusal = |credentials: &[AsmCredential]| {
        let request = DiscoveryRequest::for_ranges(&[range("10.0.0.1")], credentials);
        request.unwrap_err().to_string()
    };
    let servers = ["a", "b"].map(|id| credential(id, "serverCredential"));
    assert!(refusal(&servers).contains("\"b\" is a second credential for servers"));
    assert!(refusal(&[credential("os", "OSCredential")]).contains("cannot use"));
    assert!(refusal(&[]).contains("one credential"));
}
