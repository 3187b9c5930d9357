//! Prints a function that can make each call of a spec's client, for `.ci/imported/run`.
//!
//! `.ci/imported/caller.rs` has the rest of the program, and the names that this code uses. With
//! `--reads`, it prints a function that makes every `GET`, for `.ci/servers/sweep.rs`.

use std::error::Error;
use std::path::PathBuf;

use asm_codegen::ir::{Api, Input, Location, Method, Operation, Resource, Scheme, Type};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os().nth(1).ok_or("name a spec's folder")?;
    let api = asm_codegen::lower(&asm_codegen::load(&PathBuf::from(folder))?);
    if std::env::args()
        .nth(2)
        .is_some_and(|flag| flag == "--reads")
    {
        print_reads(&api);
        return Ok(());
    }
    println!("fn call(url: &str, route: &str, given: &mut Given) -> Outcome {{");
    println!("    let builder = client::Client::builder(url).strict_replies(true);");
    println!("    let client = builder{}.build()?;", credentials(&api));
    println!("    match route {{");
    for resource in &api.resources {
        for operation in &resource.operations {
            let route = operation.route.to_string();
            println!("        {route:?} => {},", call(resource, operation));
        }
    }
    println!("        _ => panic!(\"the client has no call for {{route}}\"),\n    }}\n}}");
    Ok(())
}

fn print_reads(api: &Api) {
    println!("#[allow(deprecated)]\nfn read_all(client: &client::Client, sweep: &mut Sweep) {{");
    for resource in &api.resources {
        for operation in resource
            .originals()
            .filter(|call| call.route.method == Method::Get)
        {
            let take = |input: &Input| {
                format!("given.take::<{}>({:?})?", rust_type(&input.ty), input.wire)
            };
            let arguments = Vec::from_iter(operation.arguments().map(take)).join(", ");
            let call = format!("client.{}().{}({arguments})", resource.name, operation.name);
            let end = match operation.returns {
                _ if operation.paging.is_some() => "all()",
                Some(Type::Bytes) => "send().bytes()",
                _ => "send()",
            };
            let given = if arguments.is_empty() { "_" } else { "given" };
            let path = operation.route.path();
            println!(
                "    sweep.read({path:?}, |{given}| Some({call}.{end}.wait_blocking().map(drop)));"
            );
        }
    }
    println!("}}");
}

fn credentials(api: &Api) -> String {
    let schemes = api.auth.iter().flatten();
    String::from_iter(schemes.map(|(method, auth)| match auth.scheme {
        Scheme::Basic => format!(".{method}(\"ann\", \"some-password\")"),
        Scheme::Oauth2 => String::new(),
        _ => format!(".{method}(\"some-token\")"),
    }))
}

fn call(resource: &Resource, operation: &Operation) -> String {
    let arguments = Vec::from_iter(operation.arguments().map(value)).join(", ");
    let mut call = format!("client.{}().{}({arguments})", resource.name, operation.name);
    call.extend(
        operation
            .setters()
            .map(|it| format!(".{}({})", it.name, value(it))),
    );
    if let Some(paging) = &operation.paging {
        let items = paging.within.as_ref().map(|it| &it.wire);
        return format!("read(&{call}.page_blocking()?.into_items(), {items:?})");
    }
    let sent = format!("{call}.send_blocking()?");
    if let Some(replies) = &operation.replies {
        let with_body = replies.variants.iter().filter(|it| it.ty.is_some());
        let path = format!("client::api::{}::{}", resource.name, replies.name);
        let arms = with_body.map(|it| format!("{path}::{}(it) => read(&it, None), ", it.name));
        return format!(
            "match {sent} {{ {}_ => unread(()) }}",
            String::from_iter(arms)
        );
    }
    match operation.returns {
        None | Some(Type::Bytes) => format!("unread({sent})"),
        Some(_) => format!("read(&{sent}, None)"),
    }
}

fn value(input: &Input) -> String {
    let key = format!("{}:{}", input.location.as_str(), input.wire);
    let borrow = if input.location == Location::Body {
        "&"
    } else {
        ""
    };
    match &input.ty {
        Type::Upload => format!("given.take::<String>({key:?}).into_bytes()"),
        ty => format!("{borrow}given.take::<{}>({key:?})", rust_type(ty)),
    }
}

fn rust_type(ty: &Type) -> String {
    match (ty, ty.named()) {
        (Type::List(item), _) => format!("Vec<{}>", rust_type(item)),
        (Type::Map(value), _) => {
            format!("std::collections::BTreeMap<String, {}>", rust_type(value))
        }
        (_, Some(name)) => format!("client::models::{name}"),
        (Type::String, _) => "String".to_owned(),
        (Type::Formatted(formatted), _) => match formatted.module {
            Some(module) => format!("client::{module}::{}", formatted.name),
            None => formatted.name.clone(),
        },
        (Type::Integer, _) => "i64".to_owned(),
        (Type::Number, _) => "f64".to_owned(),
        (Type::Boolean, _) => "bool".to_owned(),
        (Type::DateTime, _) => "client::DateTime".to_owned(),
        (Type::Secret, _) => "client::Secret".to_owned(),
        _ => "client::Value".to_owned(),
    }
}
