//! Follows a target through an item and its type, and refuses what the spec does not know.

use asm_runtime::__private::wire::{Kind, MAX_DEPTH, find_property, type_of};
use asm_runtime::Value;

use super::target::Segment;
use crate::terminal::failure::{Failure, Result};
use crate::values::member_path::{MemberPath, Step, is_position};
use crate::values::schema;
use crate::values::unknown::Unknown;
use crate::values::walk::Typed;
use crate::values::yaml::plain_scalar;

/// The place that a target names. It may be just past the end of a list.
///
/// `new_keys` gets the place and the value of the key of each list entry that does not exist yet.
pub fn locate<'a>(
    item: &'a Value,
    kind: Kind,
    target: &[Segment],
    new_keys: &mut Vec<(MemberPath, Value)>,
) -> Result<Typed<'a>> {
    if target.len() > MAX_DEPTH {
        let message = format!("the member nests more than {MAX_DEPTH} deep");
        return Err(Failure::usage(message));
    }
    target
        .iter()
        .try_fold(Typed::new(item, kind), |at, segment| {
            let is_list = matches!(at.kind, Kind::List(_)) || at.value.as_list().is_some();
            let keys = schema::entry_keys(schema::item_kind(at.kind));
            match segment {
                Segment::Quoted(key) if !keys.is_empty() => at.keyed(&keys, key, new_keys),
                Segment::Word(key) | Segment::Index(key)
                    if !keys.is_empty() && !is_position(key) =>
                {
                    at.keyed(&keys, key, new_keys)
                }
                Segment::Index(index) => at.indexed(index),
                Segment::Word(index) if is_list => at.indexed(index),
                Segment::Word(name) | Segment::Quoted(name) => at.named(name),
            }
        })
}

impl Typed<'_> {
    /// The entry of a list as a plan names it: by one of its `keys`, or as `#2` if it has none.
    fn keyed(
        &self,
        keys: &[&str],
        name: &str,
        new_keys: &mut Vec<(MemberPath, Value)>,
    ) -> Result<Self> {
        for key in keys {
            let is_named = |entry: &Self| match &entry.value[*key] {
                own if own.is_null() => false,
                own => own
                    .as_str()
                    .map_or_else(|| own.to_json() == name, |own| own == name),
            };
            let mut named = self.items().filter(is_named);
            match (named.next(), named.next()) {
                (Some(only), None) => return Ok(only),
                // A plan gives the key to the first of them, but a name that people chose could mean any.
                (Some(first), Some(_)) if *key == keys[0] => return Ok(first),
                (Some(_), Some(_)) => {
                    return Err(
                        self.refusal(&format!("has several entries with the `{key}` {name:?}"))
                    );
                }
                (None, _) => {}
            }
        }
        if let Some(position) = name.strip_prefix('#') {
            return self.indexed(position);
        }
        let entry = self.indexed("+")?;
        if entry
            .model
            .is_some_and(|model| find_property(model, name).is_some())
        {
            // This names a member of an entry, and leaves out the entry.
            return self.indexed(name);
        }
        let key = entry.member(keys[0]);
        new_keys.push((key.path, plain_scalar(name, key.kind)));
        Ok(entry)
    }

    fn indexed(&self, index: &str) -> Result<Self> {
        if !matches!(self.kind, Kind::List(_)) && !self.is_untyped("list") {
            return Err(self.refusal("is not a list"));
        }
        let (path, length) = (&self.path, self.value.as_list().map_or(0, <[_]>::len));
        let position = match (index, index.parse::<isize>()) {
            ("+" | "", _) => Some(length),
            (_, Ok(from_end @ ..0)) => length.checked_add_signed(from_end),
            (_, Ok(position)) => {
                Some(position.unsigned_abs()).filter(|position| *position <= length)
            }
            (_, Err(_)) => {
                let advice = format!("name an item as {path}[0], or add one as {path}[+]");
                return Err(self.refusal("is a list").advise(advice));
            }
        };
        let position = position
            .ok_or_else(|| self.refusal(&format!("has no item {index}: its length is {length}")))?;
        Ok(self.item(position))
    }

    fn named(&self, name: &str) -> Result<Self> {
        let Some(model) = self.model else {
            if !matches!(self.kind, Kind::Map(_)) && !self.is_untyped("object") {
                return Err(self.refusal("has no members"));
            }
            return Ok(self.member(name));
        };
        if let Kind::Union(table, _) = self.kind
            && name != table.tag
            && self.value[table.tag].is_null()
        {
            let (tag, kinds) = (self.path.member(table.tag), table.kinds.join(", "));
            let advice = format!("add --set {tag}=KIND, with one of {kinds}");
            return Err(self.refusal("needs its kind").advise(advice));
        }
        match find_property(model, name) {
            Some((property, _)) => Ok(self.member(property.name)),
            // A member that the item has is no misspelling, even if the spec lacks it.
            None if self.value.get(name).is_some() => Ok(self.member(name)),
            None => {
                let unknown = Unknown::member(self.path.member(name), model, name);
                Err(Failure::usage(unknown.to_string()))
            }
        }
    }

    /// Whether the spec leaves the type open, and the value is absent or has this type.
    fn is_untyped(&self, type_name: &str) -> bool {
        matches!(self.kind, Kind::Any | Kind::OneOf(_))
            && (self.value.is_null() || type_of(self.value) == type_name)
    }

    fn refusal(&self, why: &str) -> Failure {
        Failure::usage(if self.path.0.is_empty() {
            format!("the body {why}")
        } else {
            format!("`{}` {why}", self.path)
        })
    }
}

/// A copy of `value` with `new` at the end of `steps`. `None` removes what is there.
pub fn replaced(value: &Value, steps: &[Step], new: Option<Value>) -> Option<Value> {
    let Some((step, rest)) = steps.split_first() else {
        return new;
    };
    Some(match step {
        Step::Item(position) => {
            let mut items = value.as_list().unwrap_or_default().to_vec();
            let end = items.len().min(position + 1);
            items.splice(*position..end, replaced(&value[*position], rest, new));
            items.into()
        }
        Step::Member(name) => {
            let others = value.members().filter(|(key, _)| key != name);
            let mut members: Vec<_> = others.map(|(key, member)| (key, member.clone())).collect();
            let position = value.members().take_while(|(key, _)| key != name).count();
            if let Some(member) = replaced(&value[name], rest, new) {
                members.insert(position, (name, member));
            }
            members.into_iter().collect()
        }
    })
}
