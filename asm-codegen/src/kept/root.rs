//! What users added to `src/lib.rs`.

use crate::emit::rust::END_OF_ROOT;

/// The text that must follow the `fresh` file, so that it has the additions of the `old` one.
///
/// A module that was declared among the generated ones, where it looks at home, is moved to the end.
pub(super) fn additions(old: &str, fresh: &str) -> String {
    let (generated, added) = old.split_once(END_OF_ROOT).unwrap_or((old, ""));
    let lines = Vec::from_iter(generated.lines());
    let mut moved = String::new();
    for (at, line) in lines.iter().enumerate() {
        // `ext` is declared only while its file exists.
        if declares_module(line)
            && *line != "pub mod ext;"
            && !fresh.contains(&format!("\n{line}\n"))
        {
            let belongs = |line: &&&str| line.starts_with("#[") || line.starts_with("///");
            let start = at - lines[..at].iter().rev().take_while(belongs).count();
            moved.extend(lines[start..=at].iter().map(|line| format!("{line}\n")));
        }
    }
    moved + added.strip_prefix('\n').unwrap_or(added)
}

fn declares_module(line: &str) -> bool {
    syn::parse_str::<syn::ItemMod>(line).is_ok()
}
