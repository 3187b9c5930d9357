//! Writes a value as YAML, with a line for each member and each item.

use std::collections::HashSet;

use asm_runtime::__private::wire::type_of;
use asm_runtime::Value;
use asm_yaml::{Map, Yaml};

use crate::terminal::failure::{Exit, Failure, Result};

/// A whole document, which ends with a line break. Secrets are included.
pub fn write(value: &Value) -> Result<String> {
    Ok(lay_out(value)?.document())
}

fn lay_out(value: &Value) -> Result<Yaml> {
    if let Some(items) = value.as_list() {
        return Ok(Yaml::Items(
            items.iter().map(lay_out).collect::<Result<_>>()?,
        ));
    }
    if type_of(value) != "object" {
        return Ok((value.as_str()).map_or_else(|| Yaml::Literal(value.to_json()), Yaml::text));
    }
    let (mut map, mut seen) = (Map::default(), HashSet::new());
    for (name, member) in value.members() {
        if !seen.insert(name) {
            let message = format!("`{name}` occurs twice, which YAML cannot carry; use JSON");
            return Err(Failure::new(Exit::Other, message));
        }
        map.put(name, lay_out(member)?);
    }
    Ok(Yaml::Block(map))
}
