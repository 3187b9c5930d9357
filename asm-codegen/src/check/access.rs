//! Where an operation is served, and which credentials it takes there.

use super::api::{is_base_path, is_server};
use super::namespace::distinct;
use super::scope::Scope;
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Auth, Operation, Scheme};

pub(super) fn check(scope: &Scope<'_>, operation: &Operation, at: Place<'_>, report: &mut Report) {
    let Some(api) = &scope.spec.api else {
        return;
    };
    let all = || api.auth.iter().flat_map(|all| all.values());
    let fixed = all().filter(|auth| auth.scheme != Scheme::Asm);
    let labels = Vec::from_iter(fixed.map(Auth::label));
    for (label, at) in distinct(&operation.credentials, at.get("credentials"), report) {
        if !labels.iter().any(|known| known == label) {
            let message = format!("nothing under `api.auth` is sent as `{label}`");
            report.unknown(at, message, label, labels.iter().map(String::as_str));
        }
    }
    let Some(server) = &operation.server else {
        return;
    };
    let at = at.get("server");
    if !is_own_server(server) {
        let help =
            "write a URL such as `https://files.example.com/v1`, or a base path such as `/v2`";
        report.error(
            at,
            format!("`{server}` is not the address of a server"),
            help,
        );
    } else if api.auth.is_none() || all().any(|auth| auth.scheme == Scheme::Asm) {
        report.error(
            at.key(),
            "a login is valid for only one server",
            "remove `server`",
        );
    }
}

/// Whether an operation's `server` can have this value.
pub(crate) fn is_own_server(text: &str) -> bool {
    let host = text.find("://").map_or(0, |at| at + "://".len());
    let (origin, path) = text.split_at(text[host..].find('/').map_or(text.len(), |at| host + at));
    text == "/" || (is_server(origin) || text.starts_with('/')) && is_base_path(path)
}
