//! The rustdoc example of a call. Hidden lines declare the inputs, so that each example compiles.

use super::paths::type_path;
use crate::ir::{Api, Location, Operation, Resource, Type, Waiter};

pub(super) fn call(api: &Api, resource: &Resource, operation: &Operation) -> Vec<String> {
    let (binding, finish) = match &operation.returns {
        _ if operation.paging.is_some() => ("let items = ", "all"),
        _ if operation.stream.is_some() => ("let stream = ", "send"),
        Some(Type::Bytes) => ("let download = ", "send"),
        Some(_) => ("let reply = ", "send"),
        None if operation.replies.is_some() => ("let reply = ", "send"),
        None => ("", "send"),
    };
    let start = start(resource, &operation.name, operation);
    fenced(
        api,
        operation,
        format!("{binding}{start}.{finish}().await?;"),
    )
}

pub(super) fn waiter(api: &Api, resource: &Resource, waiter: &Waiter) -> Vec<String> {
    let poll = &resource.operations[waiter.poll];
    let binding = if waiter.gone { "" } else { "let finished = " };
    let start = start(resource, &waiter.name, poll);
    fenced(api, poll, format!("{binding}{start}.wait().await?;"))
}

/// The name by which other crates refer to the generated one.
pub(super) fn crate_name(api: &Api) -> String {
    api.package.name.replace('-', "_")
}

fn start(resource: &Resource, method: &str, operation: &Operation) -> String {
    let arguments = Vec::from_iter(operation.arguments().map(|it| match it.location {
        Location::Body if it.ty != Type::Upload => format!("&{}", it.name),
        _ => it.name.clone(),
    }));
    format!(
        "client.{}().{method}({})",
        resource.name,
        arguments.join(", ")
    )
}

fn fenced(api: &Api, operation: &Operation, statement: String) -> Vec<String> {
    let root = crate_name(api);
    let mut inputs = format!("client: {root}::Client");
    for parameter in operation.arguments() {
        inputs += &format!(", {}: {}", parameter.name, type_path(&root, &parameter.ty));
    }
    let is_deprecated = |name: &str| {
        let model = api.models.get(name).map(|model| &model.item);
        let union = api.unions.get(name).map(|union| &union.item);
        let enumeration = api.enums.get(name).map(|enumeration| &enumeration.item);
        model
            .or(union)
            .or(enumeration)
            .is_some_and(|item| item.deprecated)
    };
    let mut types = operation.arguments().filter_map(|input| input.ty.named());
    let allow = if operation.deprecated || types.any(is_deprecated) {
        "#[allow(deprecated)] "
    } else {
        ""
    };
    vec![
        "```no_run".to_owned(),
        format!("# {allow}async fn example({inputs}) -> Result<(), {root}::Error> {{"),
        statement,
        "# Ok(()) }".to_owned(),
        "```".to_owned(),
    ]
}
