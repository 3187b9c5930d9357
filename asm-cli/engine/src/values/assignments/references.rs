//! The name of another item as a value, where an item holds a copy of that other. A plan shows it so.

use asm_runtime::__private::wire::{Factory, Kind};
use asm_runtime::Value;

use super::Source;
use crate::terminal::failure::Result;
use crate::values::schema;
use crate::values::walk::Typed;
use crate::values::yaml::{self, Node};

/// From the key of a resource, the name of one of its items and a model, makes that item's copy.
/// It gives `None` if it cannot ask the server.
pub type Lookup<'a> = dyn FnMut(&str, &str, Factory) -> Result<Option<Value>> + 'a;

/// The value for the place `at` in the item `root`, if that is a reference and is given by names.
pub(super) fn by_name(
    source: &Source,
    root: Typed<'_>,
    at: &Typed<'_>,
    lookup: &mut Lookup<'_>,
) -> Result<Option<Value>> {
    let member = root
        .along(&at.path)
        .filter(|step| step.name().is_some())
        .last();
    let resource = member.and_then(|member| {
        schema::site_rules(member.owner)
            .references
            .get(member.name()?)
    });
    let (Source::Argument(text), Some(resource)) = (source, resource) else {
        return Ok(None);
    };
    match at.kind {
        Kind::Model(model) if !text.starts_with('{') && !text.trim().is_empty() => {
            lookup(resource, text, model)
        }
        Kind::List(&Kind::Model(model)) => {
            let list = yaml::parse(text).ok();
            let entries = list.as_ref().and_then(Node::items);
            match entries
                .and_then(|entries| entries.iter().map(Node::text).collect::<Option<Vec<_>>>())
            {
                Some(names) => names
                    .iter()
                    .map(|name| lookup(resource, name, model))
                    .collect(),
                None => Ok(None),
            }
        }
        _ => Ok(None),
    }
}
