//! The way to a value inside an item, such as `staticNetworkConfiguration.ipRange[0].startingIp`.

use std::fmt;

use asm_runtime::Value;

/// One part of a path.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Step {
    /// Into the member of an object that has this name.
    Member(String),
    /// Into the item of a list at this position.
    Item(usize),
}

/// Empty for the item itself.
#[derive(Clone, Debug, Default, Eq, Hash, PartialEq)]
pub struct MemberPath(pub Vec<Step>);

impl MemberPath {
    /// The path of a member of the object here.
    pub fn member(&self, name: &str) -> Self {
        self.with(Step::Member(name.to_owned()))
    }

    /// The path of an item of the list here.
    pub fn item(&self, position: usize) -> Self {
        self.with(Step::Item(position))
    }

    fn with(&self, step: Step) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }

    /// The value that this path leads to.
    pub fn find<'a>(&self, item: &'a Value) -> Option<&'a Value> {
        self.0.iter().try_fold(item, |value, step| match step {
            Step::Member(name) => value.get(name),
            Step::Item(position) => value.as_list()?.get(*position),
        })
    }
}

/// As `--set` reads it. A name that holds a dot or a bracket, or that looks like a position, is quoted: `labels["rack.row"]`.
impl fmt::Display for MemberPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, step) in self.0.iter().enumerate() {
            match step {
                Step::Item(position) => write!(formatter, "[{position}]")?,
                Step::Member(name) if is_position(name) || name.contains(['.', '[', ']', '=']) => {
                    write!(formatter, "[\"{name}\"]")?;
                }
                Step::Member(name) if depth == 0 => formatter.write_str(name)?,
                Step::Member(name) => write!(formatter, ".{name}")?,
            }
        }
        Ok(())
    }
}

/// Whether `--set` takes this word for a position in a list.
pub(crate) fn is_position(word: &str) -> bool {
    matches!(word, "" | "+") || word.parse::<isize>().is_ok()
}
