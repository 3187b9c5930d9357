//! The columns of a list: which are shown, what they are called, and the member behind each name.

use asm_description::{Column, Operation, Resource, Type};
use asm_runtime::__private::wire::{Factory, Kind, Table, properties};
use asm_runtime::Value;

use crate::described::Described;
use crate::values::schema;

/// How many columns a model without a summary gets.
const DEFAULT_COLUMNS: usize = 8;
/// Stands for whichever member names an item, such as a user's `login`.
const NAME: &str = "name";

/// The columns of the items of one type.
pub struct Columns {
    item: Kind,
    usual: Vec<String>,
    /// The server's own names for members, such as `health` for `healthStatusType`.
    aliases: Vec<&'static Column>,
}

impl Columns {
    /// Those of items of this type.
    pub fn of(described: &'static Described, item: Kind) -> Self {
        let model = table(item).and_then(|table| described.api.models.get(table.name));
        let usual = match model.filter(|model| !model.summary.is_empty()) {
            Some(model) => model.summary.clone(),
            None => first_plain(item),
        };
        let mut columns = Self {
            item,
            usual,
            aliases: Vec::new(),
        };
        let ty = model.map(|model| Type::Model(model.item.name.clone()));
        let lists_them = |operation: &Operation| {
            (operation.filters() || operation.sorts())
                && ty.is_some()
                && operation.item_type() == ty.as_ref()
        };
        columns.aliases = (described.api.resources.iter())
            .filter(|resource| resource.operations.iter().any(lists_them))
            .flat_map(|resource| {
                resource
                    .filter_columns
                    .iter()
                    .chain(&resource.sort_columns)
                    .flatten()
            })
            .filter(|alias| {
                columns.kind(&alias.wire).is_none() && columns.kind(&alias.property).is_some()
            })
            .collect();
        columns
    }

    /// Those of an operation's items. A count has no items, so it gets those of the resource's list.
    pub fn for_operation(
        described: &'static Described,
        resource: &Resource,
        operation: &Operation,
    ) -> Self {
        let listings = resource.operations.iter().filter(|other| other.filters());
        let item = [operation]
            .into_iter()
            .chain(listings)
            .find_map(Operation::item_type);
        Self::of(
            described,
            item.map_or(Kind::Any, |item| described.kind(item)),
        )
    }

    /// The paths that a table or CSV shows. Empty if they must be taken from the items.
    pub fn usual(&self) -> &[String] {
        &self.usual
    }

    pub(crate) fn id(&self) -> Option<&'static str> {
        table(self.item)?.id_property()
    }

    pub(crate) fn name(&self) -> Option<&'static str> {
        table(self.item)?.name_property()
    }

    /// The shortest name of a column, to head it on a terminal. [`Self::path`] leads back.
    pub fn short_name<'a>(&'a self, path: &'a str) -> &'a str {
        let aliases = self.aliases.iter().map(|alias| &*alias.wire);
        let names = [path, last_step(path)].into_iter().chain(aliases);
        let names = names.filter(|name| self.path(name) == path);
        names.min_by_key(|name| name.len()).unwrap_or(path)
    }

    /// The path of the member that a user means by a name. An unknown name is taken for a path.
    pub fn path<'a>(&'a self, name: &'a str) -> &'a str {
        if self.kind(name).is_some() {
            return name;
        }
        let mut endings = self.usual.iter().filter(|path| last_step(path) == name);
        let ending = endings.next().filter(|_| endings.next().is_none());
        let alias = self.aliases.iter().find(|alias| alias.wire == name);
        (ending.map(String::as_str))
            .or(alias.map(|alias| &*alias.property))
            .or(self.name().filter(|_| name == NAME))
            .unwrap_or(name)
    }

    /// The type of the member at a path, or of its items if it is a list. `None` if the spec lacks it.
    pub fn kind(&self, path: &str) -> Option<Kind> {
        kind_at(self.item, path)
    }

    /// The names that a misspelt one may stand for: the paths along it, and the short names.
    pub fn names_like(&self, name: &str) -> Vec<String> {
        let mut names: Vec<_> = members(self.item)
            .map(|(member, _)| member.to_owned())
            .collect();
        for (dot, _) in name.match_indices('.') {
            let parent = &name[..dot];
            let inner = self.kind(parent).into_iter().flat_map(members);
            names.extend(inner.map(|(member, _)| format!("{parent}.{member}")));
        }
        for path in &self.usual {
            names.extend([path, self.short_name(path)].map(str::to_owned));
        }
        names.extend(self.name().map(|_| NAME.to_owned()));
        names
    }
}

pub fn last_step(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

fn factory(kind: Kind) -> Option<Factory> {
    match kind {
        Kind::Model(new) | Kind::Union(_, new) => Some(new),
        _ => None,
    }
}

fn table(kind: Kind) -> Option<&'static Table> {
    Some(factory(kind)?().table())
}

/// The properties of a model, or those of all the kinds of a union.
fn members(kind: Kind) -> impl Iterator<Item = (&'static str, Kind)> {
    let kinds = match kind {
        Kind::Union(table, _) => table.kinds,
        _ => &[],
    };
    let of_kinds = kinds
        .iter()
        .filter_map(move |tag| schema::model_of(kind, Some(tag)));
    let models = factory(kind).into_iter().chain(of_kinds);
    models
        .flat_map(properties)
        .map(|(property, kind)| (property.name, kind))
}

fn kind_at(parent: Kind, path: &str) -> Option<Kind> {
    members(parent).find_map(|(name, mut kind)| {
        while let Kind::List(item) = kind {
            kind = *item;
        }
        match path.strip_prefix(name)? {
            "" => Some(kind),
            rest => kind_at(kind, rest.strip_prefix('.')?),
        }
    })
}

/// The columns of a model that has no summary.
fn first_plain(item: Kind) -> Vec<String> {
    let Some(new) = factory(item) else {
        return Vec::new();
    };
    let is_nested = |kind| matches!(kind, Kind::Model(_) | Kind::Union(..) | Kind::Map(_));
    let plain = properties(new)
        .into_iter()
        .filter(|&(_, kind)| !is_nested(kind));
    plain
        .take(DEFAULT_COLUMNS)
        .map(|(property, _)| property.name.to_owned())
        .collect()
}

/// The values at a dotted path. A path through a list gives one for each entry, and then the list.
pub fn values_at<'a>(item: &'a Value, path: &str) -> Vec<&'a Value> {
    let mut found = Vec::new();
    collect(item, path, &mut found);
    found
}

fn collect<'a>(value: &'a Value, path: &str, found: &mut Vec<&'a Value>) {
    for entry in value.as_list().unwrap_or_default() {
        collect(entry, path, found);
    }
    if path.is_empty() {
        found.extend(Some(value).filter(|value| !value.is_null()));
        return;
    }
    // A member's own name may hold a dot.
    for (name, member) in value.members() {
        let rest = path
            .strip_prefix(name)
            .and_then(|rest| rest.strip_prefix('.'));
        if let Some(rest) = rest
            .filter(|rest| !rest.is_empty())
            .or((name == path).then_some(""))
        {
            collect(member, rest, found);
        }
    }
}
