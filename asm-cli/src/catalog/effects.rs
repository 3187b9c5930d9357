//! What a destructive call does on each kind of appliance.

use asm_generated::__private::Handle;
use asm_generated::__private::wire::{self, Evidence, Record};
use asm_generated::Client;

use super::{KINDS, Operation};

pub struct Effect {
    pub doc: &'static str,
    /// The names of the kinds on which it holds. Empty for any kind, even one that is not set.
    pub kinds: &'static [&'static str],
    /// Boolean properties of the body, with the values for which it holds.
    pub when: &'static [(&'static str, bool)],
    pub evidence: Evidence,
}

impl Operation {
    /// What the call does with this body on the client's kind of appliance, if the spec says.
    pub fn effect(&self, client: &Client, body: Option<&dyn Record>) -> Option<&Effect> {
        let kind = AsRef::<Handle>::as_ref(client).kind();
        let is_set = |property| {
            let value = body.and_then(|body| wire::member(body, property));
            value.is_some_and(|value| value.to_json() == "true")
        };
        self.effects.iter().find(|effect| {
            let is_listed = kind.is_some_and(|kind| effect.kinds.contains(&kind.name));
            (is_listed || effect.kinds.is_empty())
                && (effect.when.iter()).all(|&(property, value)| is_set(property) == value)
        })
    }

    /// A paragraph for each effect, for `--help`.
    pub fn effects_help(&self) -> Vec<String> {
        let describe = |effect: &Effect| {
            let kinds = (KINDS.iter()).filter(|kind| effect.kinds.contains(&kind.name));
            let mut case = match &Vec::from_iter(kinds.map(|kind| kind.title))[..] {
                [] if self.effects.len() == 1 => "On any appliance".to_owned(),
                [] => "On any other appliance".to_owned(),
                titles => format!("On {}", titles.join(" and ")),
            };
            for (property, value) in effect.when {
                case += &format!(", with `{property}` {value}");
            }
            let (doc, evidence) = (effect.doc, effect.evidence.as_str());
            format!("{case}: {doc} Evidence: {evidence}.")
        };
        self.effects.iter().map(describe).collect()
    }
}
