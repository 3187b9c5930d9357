//! The inputs that the spec gives a call.

use asm_codegen::spec::{Location, Operation, Parameter, Resource, TypeRef};

use crate::example::{Example, Object};
use crate::glue::{FILTER_VALUE, Fields, Sample};
use crate::source::{SPEC, plain, rust_name};

/// What a call is given in Rust, and what of that must arrive.
#[derive(Default)]
pub struct Inputs {
    pub typed: Fields,
    /// By placeholder.
    pub path: Vec<(String, String)>,
    pub query: Vec<(String, String)>,
    pub headers: Vec<(String, String)>,
    pub body: Option<Example>,
}

impl Inputs {
    /// The arguments, and no setter.
    pub fn required(operation: &Operation) -> Self {
        let mut inputs = Self::default();
        for (wire, parameter) in &operation.path {
            let parameter = parameter.details();
            let example = Example::of(&parameter.ty, wire);
            inputs
                .typed
                .insert(rust_name(&parameter.name, wire), example.typed());
            inputs.path.push((wire.clone(), example.to_text()));
        }
        if let Some(ty) = &operation.body {
            inputs.set_body(whole(ty));
        }
        inputs.add_parameters(operation, true);
        inputs
    }

    /// Every argument and setter. `turn` picks the columns, going round each list.
    pub fn all(resource: &Resource, operation: &Operation, turn: usize) -> Self {
        let (shared, listing) = (&SPEC.api.conventions, &operation.listing);
        let mut inputs = Self::required(operation);
        inputs.add_parameters(operation, false);
        if listing.filter.is_some() {
            let (typed, wire) = column("FilterColumn", &resource.columns.filter, turn);
            inputs.add(
                "filter",
                typed,
                &shared.filter,
                format!("eq,{wire},{FILTER_VALUE}"),
            );
        }
        if listing.sort.is_some() {
            let (typed, wire) = column("SortColumn", &resource.columns.sort, turn);
            inputs.add("sort", typed, &shared.sort, format!("-{wire}"));
        }
        if listing.paging.is_some() {
            inputs.add("offset", Sample::Integer(3), &shared.offset, "3".into());
            inputs.add("page_size", Sample::Integer(7), &shared.limit, "7".into());
        }
        inputs
    }

    pub fn set_body(&mut self, example: Example) {
        self.typed.insert("body".to_owned(), example.typed());
        self.body = Some(example);
    }

    fn add_parameters(&mut self, operation: &Operation, required: bool) {
        let parameters = (operation.parameters().filter(|it| it.0 != Location::Path)).flat_map(
            |(location, all)| {
                all.iter()
                    .map(move |(wire, it)| (location, wire, it.details()))
            },
        );
        // A call is refused without the parameters that select, so they count as required.
        let is_required = |wire, it: &Parameter| it.required || operation.selects.contains(wire);
        for (location, wire, parameter) in
            parameters.filter(|(_, wire, it)| is_required(*wire, it) == required)
        {
            // Taken in turn, so that two neighbouring flags differ.
            let mut examples = Example::each(&parameter.ty, wire);
            let example = examples.swap_remove(self.typed.len() % examples.len());
            self.typed
                .insert(rust_name(&parameter.name, wire), example.typed());
            let values = match example {
                Example::List(items) => items,
                single => vec![single],
            };
            let texts = Vec::from_iter(values.iter().map(Example::to_text));
            match location {
                Location::Header => self.headers.push((wire.clone(), texts.join(","))),
                _ => self
                    .query
                    .extend(texts.into_iter().map(|it| (wire.clone(), it))),
            }
        }
    }

    fn add(&mut self, setter: &str, typed: Sample, wire: &str, text: String) {
        self.typed.insert(plain(setter), typed);
        self.query.push((wire.to_owned(), text));
    }
}

fn column<'a>(enumeration: &str, listed: &'a [String], turn: usize) -> (Sample, &'a str) {
    match listed.iter().cycle().nth(turn) {
        Some(wire) => (Sample::Variant(plain(enumeration), plain(wire)), wire),
        None => (Sample::Unlisted("unlisted".to_owned()), "unlisted"),
    }
}

/// A value of the type, with every property of its model set.
pub fn whole(ty: &TypeRef) -> Example {
    match ty {
        TypeRef::Named(key) if SPEC.models.contains_key(key) => Example::Object(Object::full(key)),
        TypeRef::List(item) => Example::List(vec![whole(item), Example::of(item, "last")]),
        _ => Example::of(ty, "reply"),
    }
}
