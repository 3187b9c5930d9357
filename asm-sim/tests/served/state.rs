use asm_sim::Simulator;
use serde_json::json;

use crate::http::{Session, XML};

#[test]
fn an_item_is_created_changed_and_deleted() {
    let asm = Session::new();
    let path = asm.create(
        "/Network",
        json!({"name": "lab", "future": {"a": [1, null]}}),
    );
    let mut network = asm.get(&path);
    assert_eq!(network["future"], json!({"a": [1, null]}));
    assert_eq!(network["createdBy"], "admin");
    assert_eq!(
        asm.send("POST /Network", json!({"name": "lab"})).status,
        409
    );

    network["vlanId"] = json!(7);
    assert_eq!(asm.send(&format!("PUT {path}"), network).status, 204);
    assert_eq!(asm.column("/Network?filter=eq,vlanId,7", "name"), ["lab"]);

    assert_eq!(asm.call(&format!("DELETE {path}")).status, 204);
    assert_eq!(asm.get("/Network?filter=eq,vlanId,7"), json!([]));
    assert_eq!(asm.call(&format!("GET {path}")).status, 404);
}

#[test]
fn lists_are_filtered_sorted_and_paged() {
    let asm = Session::new();
    let names = |query: &str| asm.column(&format!("/Network?{query}"), "name");
    asm.create(
        "/Network",
        json!({"name": "R&D é", "vlanId": 100, "description": "d"}),
    );
    assert_eq!(names("sort=-vlanId&limit=2"), ["R&D é", "OS installation"]);
    assert_eq!(
        names("sort=description,-name&offset=1&limit=1"),
        ["Migration"]
    );
    assert_eq!(names("filter=eq,name,R%26D+%C3%A9"), ["R&D é"]);
    assert_eq!(
        names("filter=co,name,M&filter=eq,vlanId,20,30"),
        ["Migration"]
    );
    assert_eq!(names("filter=eq,description,").len(), 3);
    assert_eq!(names("filter=eq,createdDate,01-11-2016").len(), 3);
    assert!(names("offset=4").is_empty());
}

#[test]
fn the_seed_decides_the_inventory() {
    let tags = |seed| {
        let asm = Session::with(Simulator::builder().devices(300).seed(seed));
        assert_eq!(asm.get("/ManagedDevice/count"), 300);
        asm.column("/ManagedDevice", "serviceTag")
    };
    assert_eq!(tags(1).len(), 50);
    assert_eq!(tags(1), tags(1));
    assert_ne!(tags(1), tags(2));
    assert!(Simulator::builder().devices(usize::MAX).start().is_err());
}

#[test]
fn xml_keeps_text_and_unknown_members() {
    let asm = Session::new();
    let members = concat!(
        "<preferredNTPServer> a &amp; b&#13;</preferredNTPServer>",
        r#"<future kind="x"><n>1</n><n>2</n></future>"#,
    );
    let document = format!("<ntpSettings>{members}</ntpSettings>");
    assert_eq!(asm.raw("PUT /NTP", &XML, &document).status, 204);
    assert!(asm.raw("GET /NTP", &XML, "").text.ends_with(&document));
    assert_eq!(asm.get("/NTP")["preferredNTPServer"], " a & b\r");
}

#[test]
fn a_credential_has_its_kind_as_an_element_or_a_member() {
    let asm = Session::new();
    let body =
        "<asmCredential><vCenterCredential><label>vc</label></vCenterCredential></asmCredential>";
    assert!(
        asm.raw("POST /Credential", &XML, body)
            .text
            .contains("<vCenterCredential>")
    );
    let list = asm.get("/Credential?type=VCENTER");
    assert_eq!(list["totalRecords"], 1);
    assert_eq!(
        list["credentialList"][0]["credential"]["type"],
        "vCenterCredential"
    );
}

#[test]
fn a_server_is_a_managed_device_too() {
    let asm = Session::new();
    let id = &asm.column("/Server", "refId")[0];
    let id = id.as_str().unwrap();
    assert_eq!(asm.call(&format!("DELETE /ManagedDevice/{id}")).status, 204);
    assert_eq!(asm.call(&format!("GET /Server/{id}")).status, 404);
}

#[test]
fn an_export_has_a_header_and_a_row_for_each_item() {
    let csv = Session::new().call("GET /ManagedDevice/export/csv").text;
    assert!(csv.starts_with("refId,serviceTag,"), "{csv}");
    assert_eq!(csv.lines().count(), 25);
}

#[test]
fn addresses_are_assigned_and_released() {
    let asm = Session::new();
    let assign = "PUT /Network/ipAddress/assign?networkId=network-management&numberToReserve=1";
    asm.call(&format!("{assign}&usageGUID=a"));
    asm.call(&format!("{assign}&usageGUID=b"));
    asm.call("PUT /Network/ipAddress/release?usageGUID=a");
    assert_eq!(
        asm.column("/Network/network-management/ipaddresses", "ipaddress"),
        ["10.8.10.11"]
    );
    assert_eq!(
        asm.get("/Network/network-management/usageids")["usageIds"],
        json!(["b"])
    );
}

#[test]
fn a_template_is_copied_as_a_draft() {
    let asm = Session::new();
    let copy = asm.send(
        "POST /ServiceTemplate/template-esxi/copy",
        json!({"templateName": "Mine"}),
    );
    assert_eq!(copy.json()["components"][0]["name"], "Server 1");
    assert_eq!(
        asm.column("/ServiceTemplate?filter=eq,draft,true", "templateName"),
        ["Mine"]
    );
}
