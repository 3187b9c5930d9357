//! Edits the query of a finished URL, and leaves the spelling of the other parameters alone.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use reqwest::Url;

pub(crate) const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// Escapes text for any part of a URL or a form.
pub(crate) fn escape(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// Removes each parameter for whose decoded name and value `is_unwanted` is true.
pub(crate) fn remove_parameters(url: &mut Url, is_unwanted: &dyn Fn(&str, &str) -> bool) {
    let Some(query) = url.query() else { return };
    let is_wanted = |pair: &&str| {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let [name, value] = [name, value].map(|it| percent_decode_str(it).decode_utf8_lossy());
        !is_unwanted(&name, &value)
    };
    let kept = Vec::from_iter(query.split('&').filter(is_wanted)).join("&");
    url.set_query(Some(&*kept).filter(|it| !it.is_empty()));
}

/// Sets a parameter, in place of any earlier value.
pub(crate) fn set_parameter(url: &mut Url, name: &str, value: &str) {
    remove_parameters(url, &|other, _| other == name);
    let [name, value] = [name, value].map(escape);
    let others = url.query().map(|it| format!("{it}&")).unwrap_or_default();
    url.set_query(Some(&format!("{others}{name}={value}")));
}
