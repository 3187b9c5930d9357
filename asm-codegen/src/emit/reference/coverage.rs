//! The coverage page: counts of facts by evidence, errata, and gaps.

use super::{Page, Section, Table, resource, sentences, tables, type_link};
use crate::emit::prose::{code, escape, line};
use crate::ir::{Api, Erratum, Evidence, Location, Operation, Type};

pub(super) fn page(api: &Api) -> Page {
    let mut levels = Table::new(["Level", "The fact is"]);
    let facts = facts(api);
    let is_used = |level: &Evidence| facts.iter().any(|(_, levels)| levels.contains(level));
    for level in Evidence::ALL.into_iter().filter(is_used) {
        levels.row([level.to_string(), meaning(level).to_owned()]);
    }
    let gaps = api
        .gaps
        .iter()
        .map(|gap| sentences([tables(&gap.tables), escape(&gap.doc)]));
    let section = |title: &str, mut blocks: Vec<String>| {
        if blocks.iter().all(String::is_empty) {
            blocks.push("None.".to_owned());
        }
        Section {
            title: title.to_owned(),
            blocks,
        }
    };
    Page {
        title: "Coverage".to_owned(),
        introduction: vec![
            "Each fact has one level of evidence. The strongest is listed first.".to_owned(),
            levels.to_string(),
        ],
        sections: vec![
            section(
                "Facts by evidence",
                vec![counts(&facts, is_used).to_string()],
            ),
            section(
                &line(&format!("Calls that {} is not known to have", api.product)),
                vec![successor_only(api).to_string()],
            ),
            section("Gaps", gaps.collect()),
            section("Errata", vec![errata(api).to_string()]),
        ],
    }
}

fn meaning(level: Evidence) -> &'static str {
    match level {
        Evidence::Guide => "legible in the guide for this version",
        Evidence::Openapi => "in the OpenAPI document that the spec was imported from",
        Evidence::Capture => "in a body recorded from an appliance",
        Evidence::EarlierGuide => "in the guide for an earlier version",
        Evidence::Successor => {
            "known from the product that took over the API, so this version may lack it"
        }
        Evidence::Inferred => "deduced",
    }
}

type Facts = Vec<(&'static str, Vec<Evidence>)>;

/// A level that no fact has gets no column.
fn counts(facts: &Facts, is_used: impl Fn(&Evidence) -> bool) -> Table<8> {
    let [a, b, c, d, e, f] = Evidence::ALL.map(Evidence::as_str);
    let mut table = Table::new(["Facts", a, b, c, d, e, f, "All"]);
    for (kind, levels) in facts {
        let [a, b, c, d, e, f] = Evidence::ALL.map(|level| match is_used(&level) {
            true => levels.iter().filter(|it| **it == level).count().to_string(),
            false => String::new(),
        });
        table.row([
            (*kind).to_owned(),
            a,
            b,
            c,
            d,
            e,
            f,
            levels.len().to_string(),
        ]);
    }
    table
}

/// The level of each fact, by its kind.
fn facts(api: &Api) -> Facts {
    let mut facts = Facts::new();
    let mut count =
        |kind, levels: &mut dyn Iterator<Item = Evidence>| facts.push((kind, levels.collect()));
    let calls = || api.resources.iter().flat_map(|it| &it.operations);
    let properties = api.models.values().flat_map(|it| &it.properties);
    let values = api.enums.values().flat_map(|it| &it.values);
    count(
        "Paths of operations",
        &mut calls().map(|it| it.evidence.path),
    );
    count("Methods", &mut calls().map(|it| it.evidence.method));
    count("Query parameters", &mut calls().flat_map(query_evidence));
    count(
        "Request bodies",
        &mut calls().filter_map(|it| it.evidence.body),
    );
    count("Replies", &mut calls().map(|it| it.evidence.returns));
    count(
        "Statuses",
        &mut calls().flat_map(|it| &it.statuses).map(|it| it.evidence),
    );
    count(
        "Models",
        &mut api.models.values().map(|it| it.item.evidence),
    );
    count(
        "Properties",
        &mut properties.filter(|it| !it.inherited).map(|it| it.evidence),
    );
    count("Enums", &mut api.enums.values().map(|it| it.item.evidence));
    count("Enum values", &mut values.map(|it| it.evidence));
    facts
}

fn query_evidence(call: &Operation) -> impl Iterator<Item = Evidence> {
    let paging = call.paging.iter().flat_map(|it| it.pages.parameters());
    let shared = [call.listing.filter, call.listing.sort].into_iter();
    let shared = shared.chain(paging.map(|_| call.listing.paging));
    call.inputs_in(Location::Query)
        .map(|it| it.evidence)
        .chain(shared.flatten())
}

fn successor_only(api: &Api) -> Table<2> {
    let mut table = Table::new(["Operation", "Route"]);
    for it in &api.resources {
        for call in it.operations.iter().filter(|call| call.is_successor_only()) {
            let name = code(&format!("{}.{}", it.name, call.name));
            let link = format!("[{name}]({}#{})", resource::path(it), call.name);
            table.row([link, code(&call.route.to_string())]);
        }
    }
    table
}

fn errata(api: &Api) -> Table<3> {
    let mut table = Table::new(["Item", "The guide prints", "Correction"]);
    let mut add = |item: String, errata: &[Erratum]| {
        for it in errata {
            table.row([
                item.clone(),
                it.printed.as_deref().map(code).unwrap_or_default(),
                line(&it.reason),
            ]);
        }
    };
    for it in &api.resources {
        for call in &it.operations {
            let route = code(&call.route.to_string());
            add(
                format!("[{route}]({}#{})", resource::path(it), call.name),
                &call.errata,
            );
        }
    }
    for (name, model) in &api.models {
        add(
            type_link(&Type::Model(name.clone()), ""),
            &model.item.errata,
        );
    }
    for (name, enumeration) in &api.enums {
        add(
            type_link(&Type::Enum(name.clone()), ""),
            &enumeration.item.errata,
        );
    }
    for scalar in &api.scalars {
        add(code(&scalar.key), &scalar.errata);
    }
    table
}
