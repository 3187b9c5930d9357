//! The columns of a list: which are shown, what they are called, and the member behind each name.

use asm_generated::__private::wire::{Factory, Kind, Table, properties};
use asm_generated::Value;

use crate::catalog::{Column, MODELS, Model, Operation, RESOURCES, Resource};

/// How many columns a model without a summary gets.
const DEFAULT_COLUMNS: usize = 8;
/// Stands for whichever member names an item, such as a device's `serviceTag`.
const NAME: &str = "name";

pub struct Columns {
    item: Kind,
    usual: Vec<String>,
    /// The appliance's own names for members, such as `health` for `deploymentHealthStatusType`.
    aliases: Vec<&'static Column>,
}

impl Columns {
    pub fn of(item: Kind) -> Self {
        let mut columns = Self {
            item,
            usual: usual(item),
            aliases: Vec::new(),
        };
        let is_item = |other: Kind| match (table(item), table(other)) {
            (Some(one), Some(other)) => one.name == other.name,
            _ => false,
        };
        columns.aliases = (RESOURCES.iter())
            .filter(|resource| {
                let listings = resource
                    .operations
                    .iter()
                    .filter(|it| it.filters || it.sorts);
                listings.filter_map(|it| it.returns.item()).any(is_item)
            })
            .flat_map(|it| it.filter_columns.iter().chain(it.sort_columns))
            .filter(|it| columns.kind(it.name).is_none() && columns.kind(it.property).is_some())
            .collect();
        columns
    }

    /// Those of an operation's items. A count has no items, so it gets those of the resource's list.
    pub fn for_operation(resource: &Resource, operation: &Operation) -> Self {
        let listings = resource.operations.iter().filter(|it| it.filters);
        let item = [operation]
            .into_iter()
            .chain(listings)
            .find_map(|it| it.returns.item());
        Self::of(item.unwrap_or(Kind::Any))
    }

    /// The paths that a table or CSV shows. Empty if they must be taken from the items.
    pub fn usual(&self) -> &[String] {
        &self.usual
    }

    pub fn id(&self) -> Option<&'static str> {
        table(self.item)?.id_property()
    }

    pub fn name(&self) -> Option<&'static str> {
        table(self.item)?.name_property()
    }

    /// The shortest name of a column, to head it on a terminal. [`Self::path`] leads back.
    pub fn short_name<'a>(&'a self, path: &'a str) -> &'a str {
        let aliases = self.aliases.iter().map(|it| it.name);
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
        let alias = self.aliases.iter().find(|it| it.name == name);
        (ending.map(String::as_str))
            .or(alias.map(|it| it.property))
            .or(self.name().filter(|_| name == NAME))
            .unwrap_or(name)
    }

    /// The type of the member at a path, or of its items if it is a list. `None` if the spec lacks it.
    pub fn kind(&self, path: &str) -> Option<Kind> {
        kind_at(self.item, path)
    }

    /// The names that a misspelt one may stand for: the paths along it, and the short names.
    pub fn names_like(&self, name: &str) -> Vec<String> {
        let mut names: Vec<_> = members(self.item).map(|(it, _)| it.to_owned()).collect();
        for (dot, _) in name.match_indices('.') {
            let parent = &name[..dot];
            let inner = self.kind(parent).into_iter().flat_map(members);
            names.extend(inner.map(|(it, _)| format!("{parent}.{it}")));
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
    let base = table(kind).filter(|_| matches!(kind, Kind::Union(..)));
    let kinds =
        (MODELS.iter()).filter(move |it| base.is_some_and(|base| it.extends == Some(base.name)));
    let models = factory(kind).into_iter().chain(kinds.map(|it| it.new));
    models
        .flat_map(properties)
        .map(|(it, kind)| (it.name, kind))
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

fn usual(item: Kind) -> Vec<String> {
    let Some(new) = factory(item) else {
        return Vec::new();
    };
    let summary = Model::named(new().table().name).map_or(&[][..], |model| model.summary);
    if !summary.is_empty() {
        return summary.iter().map(|&name| name.to_owned()).collect();
    }
    let is_nested = |kind| matches!(kind, Kind::Model(_) | Kind::Union(..) | Kind::Map(_));
    let plain = properties(new)
        .into_iter()
        .filter(|&(_, kind)| !is_nested(kind));
    plain
        .take(DEFAULT_COLUMNS)
        .map(|(it, _)| it.name.to_owned())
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
        found.extend(Some(value).filter(|it| !it.is_null()));
        return;
    }
    // A member's own name may hold a dot.
    for (name, member) in value.members() {
        let rest = path
            .strip_prefix(name)
            .and_then(|rest| rest.strip_prefix('.'));
        if let Some(rest) = rest
            .filter(|it| !it.is_empty())
            .or((name == path).then_some(""))
        {
            collect(member, rest, found);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_header_names_its_own_column() {
        for model in MODELS {
            let columns = Columns::of(Kind::Model(model.new));
            for path in columns.usual() {
                assert!(columns.kind(path).is_some(), "{}: {path}", model.name);
                assert_eq!(columns.path(columns.short_name(path)), path);
            }
        }
    }

    #[test]
    fn a_header_is_the_shortest_name_of_its_column() {
        let header = |model, path| {
            let columns = Columns::of(Kind::Model(Model::named(model).unwrap().new));
            columns.short_name(path).to_owned()
        };
        assert_eq!(header("AsmCredential", "credential.label"), "label");
        assert_eq!(header("Deployment", "deploymentHealthStatusType"), "health");
        assert_eq!(header("ManagedDevice", "serviceTag"), "serviceTag");
    }
}
