//! What a command line needs to know of an API: the words for its parts, and how to find them.

use super::{Api, Input, Item, Location, Operation, Resource, Type, Waiter};

/// Joins the lines of a `doc` or a `note`. The result is empty if there is none.
pub fn one_line(prose: &Option<String>) -> String {
    Vec::from_iter(prose.iter().flat_map(|text| text.split_whitespace())).join(" ")
}

/// A subcommand or a flag follows the Rust name, so that the library and the command agree.
fn kebab_case(rust_name: &str) -> String {
    Vec::from_iter(rust_name.split('_').filter(|word| !word.is_empty())).join("-")
}

impl Api {
    /// Every operation, with its resource.
    pub fn calls(&self) -> impl Iterator<Item = (&Resource, &Operation)> {
        self.resources.iter().flat_map(|resource| {
            (resource.operations.iter()).map(move |operation| (resource, operation))
        })
    }

    /// The model, union or enum with this Rust name.
    pub fn item_named(&self, name: &str) -> Option<&Item> {
        (self.models.get(name).map(|model| &model.item))
            .or_else(|| Some(&self.unions.get(name)?.item))
            .or_else(|| Some(&self.enums.get(name)?.item))
    }

    /// The resource whose item a parameter identifies, if its items have names.
    pub fn named_resource(&self, parameter: &Input) -> Option<&Resource> {
        (self.resource(parameter.id_of.as_ref()?)).filter(|resource| resource.has_names())
    }
}

impl Resource {
    /// Whether it has a list whose items have names.
    pub fn has_names(&self) -> bool {
        self.items.as_ref().is_some_and(|items| items.has_names)
    }
}

impl Operation {
    /// Its subcommand.
    pub fn command(&self) -> String {
        kebab_case(&self.name)
    }

    /// The subcommands that it had before it was renamed.
    pub fn former_commands(&self) -> impl Iterator<Item = String> {
        self.formerly.iter().map(|former| kebab_case(&former.name))
    }

    /// The parameters of the path, in its order.
    pub fn ids(&self) -> impl Iterator<Item = &Input> {
        self.inputs_in(Location::Path)
    }

    /// The parameters that are given as flags.
    pub fn flags(&self) -> impl Iterator<Item = &Input> {
        let inputs = self.inputs.iter();
        inputs.filter(|input| !matches!(input.location, Location::Path | Location::Body))
    }

    /// Whether the server filters its result.
    pub fn filters(&self) -> bool {
        self.listing.filter.is_some()
    }

    /// Whether the server sorts its result.
    pub fn sorts(&self) -> bool {
        self.listing.sort.is_some()
    }

    /// Whether its reply is a file.
    pub fn is_download(&self) -> bool {
        self.returns == Some(Type::Bytes)
    }

    /// The type of the items, if it returns a list.
    pub fn item_type(&self) -> Option<&Type> {
        match (&self.paging, &self.returns) {
            (Some(paging), _) => Some(&paging.item),
            (None, Some(Type::List(item))) => Some(item),
            _ => None,
        }
    }
}

impl Input {
    /// Its flag, without the dashes.
    pub fn flag(&self) -> String {
        kebab_case(&self.name)
    }

    /// Whether it must be read from a file, since other users can see a command's arguments.
    pub fn is_secret(&self) -> bool {
        self.ty == Type::Secret
    }
}

impl Waiter {
    /// Its subcommand.
    pub fn command(&self) -> String {
        kebab_case(&self.name)
    }
}
