//! The spec's limits on values, and its required members.

use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

/// A file that gives these ranges of 10.8.10.0/24 to the network Management, which has 10 to 200.
fn with_ranges(ranges: &[(u8, u8)]) -> String {
    let mut site =
        "format: 1\nnetworks:\n- name: Management\n  staticNetworkConfiguration:\n    ipRange:\n"
            .to_owned();
    for (first, last) in ranges {
        site += &format!("    - {{startingIp: 10.8.10.{first}, endingIp: 10.8.10.{last}}}\n");
    }
    site
}

/// An appliance that has stored values which break each limit.
fn odd_appliance() -> Lab {
    let lab = Lab::new();
    let range = |first, last| json!({"startingIp": first, "endingIp": last});
    let ranges = [
        range("10.1.0.50", "10.1.0.90"),
        range("10.1.0.10", "10.1.0.60"),
        range("10.1.0.10", "10.1.0.60"),
        range("10.1.0.200", "10.1.0.100"),
        range("10.0.0.1", "10.0.0.9"),
        range("10.1039.122", "10.1039.132"),
        json!({"startingIp": "10.1.0.250"}),
    ];
    let addressing = json!({"gateway": "10.1039.1", "subnet": "255.255.255.0", "ipRange": ranges});
    let network = json!({"name": "Odd", "vlanId": 0, "staticNetworkConfiguration": addressing});
    lab.asm("network create --body -").stdin(network).exits(0);
    lab.asm("user create --body -")
        .stdin(json!({"userName": "ann"}))
        .exits(0);
    lab.calls();
    lab
}

#[test]
fn every_value_outside_its_limits_is_refused_with_its_line() {
    let site = "\
format: 1
networks:
  - name: A
    vlanId: 99999
    staticNetworkConfiguration:
      gateway: banana
      subnet: 255.0.255.0
      ipRange:
        - {startingIp: 10.0.0.9, endingIp: 10.0.0.1}
        - {startingIp: 10.0.0.20}
        - {startingIp: 10.0.0.30, endingIp: 'fd00::1'}
  - name: Management
    vlanId: 0
    staticNetworkConfiguration:
      primaryDns: 10.0.0.256
      ipRange: [{startingIp: 10.9.0.1, endingIp: 10.9.0.5}]
  - name: Migration
    staticNetworkConfiguration:
      subnet: 255.255.255.128
users:
  - {userName: bob, password: null}
  - {userName: admin, role: ' '}
dhcp: {startingIpAddress: 10.8.30.9, endingIpAddress: 10.8.30.1}
proxy: {port: 70000}
ntp: {preferredNTPServer: 10.0.0.999, secondaryNTPServer: ntp.example.com}
";
    let expected = [
        (4, "vlanId: 99999 is not a whole number from 1 to 4094"),
        (6, r#"gateway: "banana" is not an IP address"#),
        (7, "is not a netmask"),
        (9, "10.0.0.9 to 10.0.0.1 runs backwards"),
        (10, "ipRange[10.0.0.20].endingIp: a range needs both"),
        (11, "two different kinds"),
        (13, "vlanId: 0 is not"),
        (15, "primaryDns"),
        (16, "10.9.0.1 is outside the subnet of 10.8.10.1/24"),
        (19, "10.8.20.200 is outside the subnet of 10.8.20.1/25"),
        (21, "role: a value is required"),
        (22, "role: a value is required"),
        (23, "runs backwards"),
        (24, "from 1 to 65535"),
        (25, "is not a host name"),
    ];
    Lab::new().refuses(site, &expected);
}

#[test]
fn a_range_takes_the_place_of_the_one_that_it_overlaps() {
    for ranges in [
        &[(20, 100)][..],
        &[(5, 250)],
        &[(200, 210)],
        &[(20, 50), (60, 90)],
    ] {
        let (lab, site) = (Lab::new(), with_ranges(ranges));
        lab.apply(&site, "--yes").exits(0);
        let network = lab.named("network", "Management");
        let stored = network["staticNetworkConfiguration"]["ipRange"]
            .as_array()
            .unwrap();
        let host = |end: &Value| {
            end.as_str().unwrap()["10.8.10.".len()..]
                .parse::<u8>()
                .unwrap()
        };
        let ends = stored
            .iter()
            .map(|range| (host(&range["startingIp"]), host(&range["endingIp"])));
        assert_eq!(Vec::from_iter(ends), ranges);
        assert_eq!(stored[0]["id"], "network-management-range");
        lab.apply(&site, "--exit-code").exits(0);
    }
}

#[test]
fn ranges_that_would_overlap_are_refused() {
    let lab = Lab::new();
    let words = "10.8.10.100 to 10.8.10.120 overlaps 10.8.10.20 to 10.8.10.100";
    lab.refuses(&with_ranges(&[(20, 100), (100, 120)]), &[(7, words)]);
    lab.refuses(&with_ranges(&[(10, 200), (10, 200)]), &[(7, "overlaps")]);
    lab.apply(&with_ranges(&[(201, 220)]), "--yes").exits(0);
    lab.calls();
    // Each of these reaches into a stored range that the file does not mention.
    for range in [(5, 250), (10, 201), (150, 220)] {
        lab.refuses(&with_ranges(&[range]), &[(6, "overlaps")]);
    }
}

#[test]
fn an_odd_stored_value_blocks_no_other_change() {
    let lab = odd_appliance();
    let site = "\
format: 1
networks: [{name: Odd, description: new, vlanId: 0, staticNetworkConfiguration: {gateway: 10.1039.1, dnsSuffix: lab}}]
users: [{userName: ann, email: ann@example.com}]
";
    lab.refuses(&site.replace("vlanId: 0", "vlanId: 4095"), &[(2, "4095")]);
    lab.apply(site, "--yes").exits(0);
    assert_eq!(lab.writes().len(), 2);
}

#[test]
fn an_export_with_odd_values_applies_where_it_came_from_and_elsewhere() {
    let (old, new) = (odd_appliance(), Lab::new());
    let export = old.asm("export").exits(0);
    assert_has(
        &export.stderr,
        "vlanId: 0 is not a whole number from 1 to 4094, so it is written under `x-unlisted`",
    );
    old.apply(&export.stdout, "--exit-code").exits(0);
    new.apply(&export.stdout, "--yes")
        .env("SITE_USERS_ANN_PASSWORD", "x")
        .exits(0);
    new.apply(&export.stdout, "--exit-code").exits(0);
    let network = new.named("network", "Odd");
    let addressing = &network["staticNetworkConfiguration"];
    assert_eq!(network["vlanId"], 0);
    assert_eq!(addressing["gateway"], "10.1039.1");
    assert_eq!(addressing["ipRange"].as_array().unwrap().len(), 7);
}

#[test]
fn set_checks_only_what_it_changes() {
    let lab = Lab::new();
    lab.asm("network create --set name=A --set vlanId=4095")
        .fails(2, "vlanId: 4095 is not");
    lab.assert_no_writes();
    lab.write("odd.json", r#"{"vlanId": 0}"#);
    lab.asm("network create --body odd.json --set name=A")
        .exits(0);
}

#[test]
fn explain_shows_limits_with_their_evidence() {
    let lab = Lab::new();
    let text = lab.bare("explain Network.vlanId").text();
    assert_has(&text, "Limits: From 1 to 4094 (evidence: inferred).");
    let range = lab.bare("explain IpRange -o json").json();
    assert_has(
        range["limits"].as_str().unwrap(),
        "`startingIp` is not after `endingIp`",
    );
}

#[test]
fn a_flag_lets_an_earlier_export_restore_its_odd_values() {
    let (lab, site) = (Lab::new(), "format: 1\nnetworks: [{name: Odd, vlanId: 0}]");
    lab.apply(site, "--yes").fails(2, "--allow-invalid");
    let outcome = lab.apply(site, "--yes --allow-invalid").exits(0);
    assert_has(&outcome.stderr, "warning: site.yaml: line 2: ");
    assert_eq!(lab.named("network", "Odd")["vlanId"], 0);
}

#[test]
fn edit_checks_only_what_it_changes() {
    let lab = odd_appliance();
    let edit = |flags: &str| lab.asm(&format!("network edit --name Odd {flags}"));
    edit("--set vlanId=4095").fails(2, "vlanId: 4095 is not");
    edit("--set staticNetworkConfiguration.ipRange[0].endingIp=10.1.0.1")
        .fails(2, "runs backwards");
    lab.asm("user edit --name admin --unset role")
        .fails(2, "role: a value is required");
    lab.assert_no_writes();
    edit("--unset staticNetworkConfiguration.ipRange[4] --set description=new").exits(0);
}
