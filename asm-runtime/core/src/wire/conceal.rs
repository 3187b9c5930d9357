//! Hides the secrets of a value that is printed, and finds them again if it is sent back.

use std::borrow::Cow;

use super::secret::{embedded_json, secrets_of, url_passwords};
use super::value::Node;
use super::{REDACTED, Secret, Value, View, copy, hide_url_passwords, join};

/// A shorter secret may turn up in other text by chance.
const DISTINCTIVE_LENGTH: usize = 8;

/// Hides what [`redacted`](super::redacted) does, and the secrets inside text too: in JSON that is
/// stored as a string, and where a job's log quotes a password that the same value holds.
#[derive(Default)]
pub(super) struct Concealer {
    /// The longest comes first, since it may contain another.
    quotable: Vec<Secret>,
}

impl Concealer {
    pub fn of(view: View<'_>) -> Self {
        let mut quotable = secrets_of(view);
        quotable.retain(|secret| is_distinctive(secret.expose()));
        crate::sort::sort_by_key(&mut quotable, |secret| usize::MAX - secret.expose().len());
        quotable.dedup();
        Self { quotable }
    }

    pub fn text<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let json = embedded_json(text).and_then(|json| {
            let shown = self.value(&json);
            (shown != json).then(|| shown.to_json())
        });
        let mut shown = json.map_or_else(|| hide_url_passwords(text), Cow::Owned);
        for secret in self.quotable.iter().map(Secret::expose) {
            if shown.contains(secret) {
                shown = shown.replace(secret, REDACTED).into();
            }
        }
        shown
    }

    pub fn value(&self, value: &Value) -> Value {
        match &value.0 {
            Node::Secret(secret) => mark_for(secret.expose()).into(),
            Node::Text(text) => self.text(text).into_owned().into(),
            Node::List(items) => items.iter().map(|item| self.value(item)).collect(),
            Node::Object(_) => (value.marked_members())
                .map(|(name, member, is_secret)| {
                    (
                        name,
                        if is_secret {
                            REDACTED.into()
                        } else {
                            self.value(member)
                        },
                    )
                })
                .collect(),
            _ => value.clone(),
        }
    }
}

/// Blanking out a plain word or number would reveal that it is the secret.
fn is_distinctive(secret: &str) -> bool {
    secret.len() >= DISTINCTIVE_LENGTH
        && secret.contains(char::is_alphanumeric)
        && !secret.chars().all(char::is_alphabetic)
        && !secret.chars().all(char::is_numeric)
}

/// An empty secret stays empty, so that an item with no password set can still be sent back.
pub(super) fn mark_for(secret: &str) -> &'static str {
    if secret.is_empty() { "" } else { REDACTED }
}

/// Whether a secret property has anything to hide. See [`mark_for`].
pub(super) fn is_filled(view: View<'_>) -> bool {
    view.text().is_none_or(|text| !text.is_empty())
}

/// An untyped copy that is safe to print.
pub fn concealed(view: View<'_>) -> Value {
    Concealer::of(view).value(&copy(view))
}

/// A member that holds `[redacted]`.
pub struct Mark {
    /// Such as `components[0].password`.
    pub path: String,
    /// Whether a secret is due there. Elsewhere, a person may have written the word.
    pub is_secret: bool,
    /// Whether the member holds nothing else.
    pub is_whole: bool,
}

/// Every `[redacted]` in a value.
pub fn marks(view: View<'_>) -> Vec<Mark> {
    let mut found = Vec::new();
    find_marks(&copy(view), "", false, &mut found);
    found
}

fn find_marks(value: &Value, path: &str, is_secret: bool, found: &mut Vec<Mark>) {
    let mut add = |is_secret, is_whole| {
        let path = path.to_owned();
        found.push(Mark {
            path,
            is_secret,
            is_whole,
        });
    };
    if let Some(text) = value.as_str().filter(|text| text.contains(REDACTED)) {
        let is_secret = is_secret
            || matches!(value.0, Node::Secret(_))
            || url_passwords(text).any(|place| text[place].contains(REDACTED))
            || embedded_json(text)
                .is_some_and(|json| marks(View::Any(&json)).iter().any(|mark| mark.is_secret));
        return add(is_secret, text.trim() == REDACTED);
    }
    let items = value.as_list().unwrap_or_default();
    // Without its quotes, YAML reads the mark as a list of one word.
    if is_secret
        && matches!(items, [word] if word.as_str() == Some(REDACTED.trim_matches(['[', ']'])))
    {
        return add(true, true);
    }
    for (position, item) in items.iter().enumerate() {
        find_marks(item, &format!("{path}[{position}]"), is_secret, found);
    }
    for (name, member, is_marked) in value.marked_members() {
        find_marks(member, &join(path, name), is_secret || is_marked, found);
    }
}
