//! Works out which item of a changed list came from which item of the original.

use std::collections::{HashMap, VecDeque};

use asm_runtime::Value;

/// For each item of `after`, its position in `before`, or `None` if it is new.
///
/// Equal items pair up first, then those with the same `id`, then those with the same `name`. Of
/// the rest, two at the same position pair up unless both have an `id`.
pub fn pair_items(before: &[Value], after: &[Value]) -> Vec<Option<usize>> {
    let keys: [fn(&Value) -> Option<String>; 3] = [
        |item| Some(item.to_json()),
        |item| member(item, "id"),
        |item| member(item, "name"),
    ];
    let mut origins = vec![None; after.len()];
    let mut is_taken = vec![false; before.len()];
    for key_of in keys {
        let mut free: HashMap<String, VecDeque<usize>> = HashMap::new();
        for (position, item) in before.iter().enumerate() {
            if let Some(key) = key_of(item).filter(|_| !is_taken[position]) {
                free.entry(key).or_default().push_back(position);
            }
        }
        for (origin, item) in origins.iter_mut().zip(after) {
            if origin.is_none() {
                *origin = key_of(item).and_then(|key| free.get_mut(&key)?.pop_front());
                origin.inspect(|&at| is_taken[at] = true);
            }
        }
    }
    for (position, (old, new)) in before.iter().zip(after).enumerate() {
        let have_ids = member(old, "id").and(member(new, "id")).is_some();
        if origins[position].is_none() && !is_taken[position] && !have_ids {
            origins[position] = Some(position);
        }
    }
    origins
}

fn member(item: &Value, name: &str) -> Option<String> {
    let value = item.get(name).filter(|value| !value.is_null())?;
    Some(value.to_json())
}
