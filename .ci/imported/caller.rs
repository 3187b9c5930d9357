//! Makes one call of an imported client, for `validate.py`: `caller URL ROUTE < INPUTS`.
//!
//! The example `write_caller` of asm-codegen prints the function `call`, which is appended to this.

use client::__private::wire::{self, Body, Field, Sighting, Style, Wire};
use client::{Error, Format, Value};

/// The members of the JSON object to print.
type Outcome = Result<Vec<(&'static str, Value)>, Error>;

/// The inputs that the call has not taken yet, by `location:name`.
struct Given(Vec<(String, Value)>);

impl Given {
    fn take<T: Wire>(&mut self, key: &str) -> T {
        let position = self.0.iter().position(|it| it.0 == key);
        let position = position.unwrap_or_else(|| panic!("the document has no {key}"));
        let json = self.0.remove(position).1.to_json();
        let value: T = wire::decode(Body::from_text(&json).format(Format::Json)).unwrap();
        assert_eq!(
            untyped(&value),
            Vec::<Value>::new(),
            "the types of {key} lack these"
        );
        value
    }
}

/// What a value holds that its type does not describe. Such a part would survive untyped.
fn untyped(value: &dyn Field) -> Vec<Value> {
    let mut found = Vec::new();
    wire::survey(value, &mut |table, sighting| match sighting {
        Sighting::Unknown { name, .. }
        | Sighting::Unlisted(_, name)
        | Sighting::UnlistedKind(_, name) => {
            found.push(Value::from(format!("{}: {name}", table.name)));
        }
        _ => {}
    });
    found
}

/// `items` is the property of the reply that held the value, if it is a page's items.
fn read(value: &dyn Field, items: Option<&str>) -> Outcome {
    let json = wire::encode(value, Format::Json, Style::default())?;
    Ok(vec![
        (
            "value",
            wire::decode(Body::from_text(&json).format(Format::Json))?,
        ),
        ("items", items.map_or(Value::null(), Value::from)),
        ("untyped", Value::from_iter(untyped(value))),
    ])
}

fn unread<T>(_: T) -> Outcome {
    Ok(Vec::new())
}

fn main() {
    let arguments = Vec::from_iter(std::env::args());
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let inputs: Value = wire::decode(Body::from_text(&text)).unwrap();
    let inputs = inputs
        .members()
        .map(|(key, value)| (key.to_owned(), value.clone()));
    let mut given = Given(inputs.collect());
    let mut outcome = call(&arguments[1], &arguments[2], &mut given).unwrap_or_else(|error| {
        let status = i64::from(error.status().unwrap_or(0));
        vec![
            ("error", error.to_string().into()),
            ("status", status.into()),
        ]
    });
    outcome.push((
        "unused",
        given.0.into_iter().map(|it| Value::from(it.0)).collect(),
    ));
    println!("{}", Value::from_iter(outcome).to_json());
}
