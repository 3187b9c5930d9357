//! The Markdown reference, as a Markdown parser sees it.

use std::collections::HashSet;

use asm_codegen::emit::{File, reference};
use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::{pools, project_api};

fn events(file: &File) -> Vec<Event<'_>> {
    Parser::new_ext(&file.text, Options::ENABLE_TABLES).collect()
}

#[test]
fn every_link_leads_to_a_page_or_a_heading() {
    let files = reference::files(&project_api()).unwrap();
    let (mut targets, mut links) = (HashSet::new(), Vec::new());
    for file in &files {
        let page = file.path.to_str().unwrap();
        targets.insert(page.to_owned());
        for pair in events(file).windows(2) {
            match pair {
                [Event::Start(Tag::Heading { .. }), Event::Code(title)] => {
                    targets.insert(format!("{page}#{}", title.to_lowercase()));
                }
                [Event::Start(Tag::Link { dest_url, .. }), _] => {
                    let folder = &page[..page.rfind('/').map_or(0, |slash| slash + 1)];
                    let start = if dest_url.starts_with('#') {
                        page
                    } else {
                        folder
                    };
                    links.push(format!("{start}{dest_url}").replace("resources/../", ""));
                }
                _ => {}
            }
        }
    }
    assert!(links.len() > 100);
    links.retain(|link| !targets.contains(link));
    assert_eq!(links, [""; 0]);
}

#[test]
fn prose_stays_text_inside_a_table() {
    let property = r#"email: {type: string, doc: "a | b <id>\n\n    *c*"}"#;
    let files = reference::files(&pools(&[("email: string", property)])).unwrap();
    let models = files
        .iter()
        .find(|it| it.path.ends_with("models.md"))
        .unwrap();
    let shown = events(models).into_iter().map(|event| match event {
        Event::Text(text) => text.to_string(),
        _ => "¦".to_owned(),
    });
    assert!(
        shown.collect::<String>().contains("¦a | b <id> *c*¦"),
        "{}",
        models.text
    );
}

#[test]
fn coverage_counts_facts_by_evidence() {
    let files = reference::files(&pools(&[(
        "rpm: integer",
        "rpm: {type: integer, evidence: capture}",
    )]))
    .unwrap();
    let coverage = files
        .iter()
        .find(|it| it.path.ends_with("coverage.md"))
        .unwrap();
    assert!(
        coverage.text.contains("| Properties | 0 | 1 | 7 | 8 |"),
        "{}",
        coverage.text
    );
}

#[test]
fn a_call_that_only_the_successor_shows_is_pointed_out() {
    let is_pointed_out = |facts: &str| {
        let operation = format!("route: GET /me, {facts}");
        let files = reference::files(&pools(&[("route: GET /me", &operation)])).unwrap();
        let says = |page, text| {
            files
                .iter()
                .any(|it| it.path.ends_with(page) && it.text.contains(text))
        };
        let on_its_page = says("user.md", "Version 1 is not known to have this call.");
        assert_eq!(says("coverage.md", "`user.me`"), on_its_page);
        on_its_page
    };
    assert!(is_pointed_out("evidence: successor"));
    assert!(is_pointed_out(
        "evidence: {path: successor}, statuses: {inferred: [200]}"
    ));
    assert!(!is_pointed_out("evidence: inferred"));
    assert!(!is_pointed_out("evidence: successor, tables: [7]"));
    assert!(!is_pointed_out(
        "evidence: successor, statuses: {guide: [200]}"
    ));
    assert!(!is_pointed_out(
        "evidence: {path: successor, method: earlier-guide}"
    ));
}
