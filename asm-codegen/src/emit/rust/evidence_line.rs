//! The last line of a call's doc comment, which says what is only weakly evidenced.
//!
//! ```text
//! Evidence: earlier-guide (path), successor (method, reply, some statuses).
//! ```
//!
//! The reference pages have the detail: each fact's level, the guide's tables, notes and errata.

use super::docs::{sentences, weak};
use crate::emit::prose::line;
use crate::ir::{Api, Evidence, Operation, Resource, Waiter};

pub(super) fn call(api: &Api, operation: &Operation) -> String {
    let weak_parts = operation.evidence_in_words(Evidence::is_weak);
    sentences([weak_parts, successor_notice(api, operation)])
}

pub(super) fn waiter(api: &Api, waiter: &Waiter, poll: &Operation) -> String {
    sentences([weak(waiter.evidence), successor_notice(api, poll)])
}

pub(super) fn resource(api: &Api, resource: &Resource) -> String {
    if !resource.is_successor_only() {
        return String::new();
    }
    let product = line(&api.product);
    format!("Evidence: successor. {product} is not known to have any of these calls.")
}

fn successor_notice(api: &Api, operation: &Operation) -> Option<String> {
    let notice = || line(&api.successor_notice());
    operation.is_successor_only().then(notice)
}
