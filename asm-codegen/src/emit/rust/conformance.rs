//! `tests/conformance.rs`: a test for each resource, which makes each of its calls with every input.
//!
//! The file holds Rust names only. The simulator's engine judges the calls by the description.

use super::example::crate_name;
use super::paths::type_path;
use crate::emit::{File, MARK};
use crate::ir::{Api, Input, Location, Operation, Resource, Scheme, Type};

const HELPERS: &str = include_str!("../../../templates/client/conformance.rs.txt");

pub(super) fn file(api: &Api) -> File {
    let helpers = HELPERS
        .replace("CRATE", &crate_name(api))
        .replace("CREDENTIALS", &credentials(api));
    let tests = String::from_iter(api.resources.iter().map(test));
    File::new(
        "tests/conformance.rs",
        format!("// {MARK}\n\n{helpers}{tests}"),
    )
}

fn credentials(api: &Api) -> String {
    let entries = || api.auth.iter().flatten();
    let has_bearer = entries().any(|(_, auth)| auth.scheme == Scheme::Bearer);
    String::from_iter(entries().map(|(method, auth)| match auth.scheme {
        Scheme::Basic => format!(".{method}(\"user\", \"password\")"),
        Scheme::Bearer | Scheme::Key => format!(".{method}(\"some-token\")"),
        _ if has_bearer => String::new(),
        _ => ".token_source(async || Ok(client::logins::Token::new(\"some-token\")))".to_owned(),
    }))
}

fn test(resource: &Resource) -> String {
    let checks = String::from_iter(resource.operations.iter().map(|operation| {
        let case = if operation.inputs.is_empty() {
            "_"
        } else {
            "case"
        };
        format!(
            "    suite.check([{:?}, {:?}], async |{case}| {});\n",
            resource.key,
            operation.key,
            call(resource, operation)
        )
    }));
    let (feature, name) = (&resource.feature, resource.name.trim_matches('_'));
    format!(
        "\n#[cfg(feature = {feature:?})]\n#[test]\n#[rustfmt::skip]\nfn calls_of_{name}() {{\n    \
         let (mut suite, client) = start();\n{checks}    suite.finish();\n}}\n"
    )
}

fn call(resource: &Resource, operation: &Operation) -> String {
    let inputs = || operation.inputs.iter().enumerate();
    let arguments =
        Vec::from_iter(inputs().filter(|(_, input)| input.required).map(value)).join(", ");
    let setters = inputs().filter(|(_, input)| !input.required);
    let setters =
        String::from_iter(setters.map(|entry| format!(".{}({})", entry.1.name, value(entry))));
    let is_one_value =
        !operation.returns_null && operation.stream.is_none() && !operation.is_download();
    let end = match operation.returns {
        _ if operation.paging.is_some() => "page().await.map(|page| json(page.into_items()))",
        Some(_) if is_one_value => "await.map(json)",
        _ => "await.map(|_| None)",
    };
    format!(
        "client.{}().{}({arguments}){setters}.{end}",
        resource.name, operation.name
    )
}

fn value((position, input): (usize, &Input)) -> String {
    let borrow = if input.location == Location::Body {
        "&"
    } else {
        ""
    };
    match &input.ty {
        Type::Upload => "client::Upload::from_bytes(\"file\")".to_owned(),
        ty if *ty.innermost() == Type::Upload => {
            "vec![client::Upload::from_bytes(\"file\")]".to_owned()
        }
        ty => format!(
            "{borrow}input::<{}>(&case, {position})",
            type_path("client", ty)
        ),
    }
}
