//! The variables that an export names for secrets.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use crate::support::Lab;

fn add(lab: &Lab, label: &str) {
    let credential =
        json!({"type": "serverCredential", "label": label, "username": "root", "password": "x"});
    lab.asm("credential create --body -")
        .stdin(json!({ "credential": credential }))
        .exits(0);
}

/// The variable for each credential's password, by its label.
fn variables(lab: &Lab) -> BTreeMap<String, String> {
    let site = lab.asm("export -o json").json();
    let credentials = site["credentials"].as_array().unwrap().iter();
    let pairs = credentials.filter_map(|item| {
        let credential = &item["credential"];
        Some((
            credential["label"].as_str()?.into(),
            credential["password"]["secret-env"].as_str()?.into(),
        ))
    });
    pairs.collect()
}

#[test]
fn each_item_keeps_a_variable_of_its_own_when_others_are_added() {
    let lab = Lab::new();
    for label in ["Сервер", "Шасси", "lab-root", "Lab root"] {
        add(&lab, label);
    }
    let before = variables(&lab);
    for label in ["Архив", "LAB ROOT", "Lab root!", "Lab root ü"] {
        add(&lab, label);
    }
    let after = variables(&lab);
    assert!(before.iter().all(|(label, name)| after[label] == *name));
    assert_eq!(BTreeSet::from_iter(after.values()).len(), before.len() + 4);
    assert_eq!(after["Lab root"], "SITE_CREDENTIALS_LAB_ROOT_PASSWORD");
    assert_eq!(after["Сервер"], "SITE_CREDENTIALS_PASSWORD__6DEC3E94A30B");
}

#[test]
fn the_name_without_the_hash_serves_unless_two_secrets_could_be_meant() {
    const FORMER: &str = "SITE_CREDENTIALS_LAB_ROOT_PASSWORD";
    let (old, new) = (Lab::new(), Lab::new());
    add(&old, "lab-root");
    let one = old.asm("export").text();
    add(&old, "lab_root");
    let two = old.asm("export").text();
    new.apply(&two, "--yes")
        .env(FORMER, "mine")
        .fails(2, "2 problems");
    new.apply(&one, "--yes").env(FORMER, "mine").exits(0);
    assert_eq!(
        new.named("credential", "lab-root")["credential"]["password"],
        "mine"
    );
}
