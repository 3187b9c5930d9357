//! One `--filter`: its two syntaxes, what is sent for it, and which items pass it.

use asm_runtime::__private::nearest;
use asm_runtime::__private::wire::{EnumTable, Kind, is_secret_name};
use asm_runtime::{DateTime, Value};

use super::column::{Column, Side};
use super::order::may_be_time;
use crate::output::cells;
use crate::terminal::failure::{Failure, Result};

#[derive(Clone, Copy, PartialEq)]
enum Test {
    Equals,
    Contains,
}

pub struct Filter {
    /// As the user wrote it.
    pub text: String,
    pub column: Column,
    pub side: Side,
    test: Test,
    is_negated: bool,
    /// An item passes if one of them fits.
    values: Vec<String>,
}

impl Filter {
    /// `can_send` says whether the operation takes filters at all.
    pub fn new(
        text: &str,
        can_send: bool,
        column: impl Fn(&str) -> Result<Column>,
    ) -> Result<Self> {
        let raw = server_syntax(text);
        let is_raw = raw.is_some();
        let parsed = raw.or_else(|| short_syntax(text));
        let (name, test, is_negated, values) = parsed.ok_or_else(|| malformed(text))?;
        let mut filter = Self {
            text: text.to_owned(),
            column: column(name)?,
            side: Side::Server,
            test,
            is_negated,
            values: values.into_iter().map(str::to_owned).collect(),
        };
        match (is_raw, can_send, filter.column.listed_as.is_some()) {
            (true, true, true) => {}
            (true, true, false) => filter.side = filter.column.try_on_server(),
            (false, true, true) => match filter.value_to_send() {
                Some(value) => filter.values = vec![value],
                None => filter.side = Side::Local,
            },
            _ => filter.side = filter.column.local()?,
        }
        Ok(filter)
    }

    /// The value of a short filter in the server's spelling, if its syntax can say the same.
    fn value_to_send(&self) -> Option<String> {
        // To the server an empty value may mean anything, and an absent member may not equal it.
        let can_be_said =
            |value: &&String| !self.is_negated && !value.is_empty() && !value.contains(',');
        let value = self.values.first().filter(can_be_said)?;
        match (self.column.kind, self.test) {
            (Some(Kind::DateTime), Test::Equals) => {
                Some(day(value)?.strftime("%d-%m-%Y").to_string())
            }
            (Some(Kind::DateTime), Test::Contains) => None,
            (Some(Kind::Enum(table)), Test::Equals) => Some(
                table
                    .find(value)
                    .map_or(&**value, |at| table.word(at))
                    .to_owned(),
            ),
            _ => Some(value.clone()),
        }
    }

    pub fn to_send(&self) -> asm_runtime::Filter<&str> {
        let (column, first) = (self.column.sent_as(), &self.values[0]);
        let filter = match self.test {
            Test::Equals => asm_runtime::Filter::eq(column, first),
            Test::Contains => asm_runtime::Filter::contains(column, first),
        };
        self.values[1..]
            .iter()
            .fold(filter, asm_runtime::Filter::or)
    }

    pub fn is_negated(&self) -> bool {
        self.is_negated
    }

    /// `item` has its secrets hidden, so that no filter can probe them.
    pub fn passes(&self, item: &Value) -> bool {
        let held: Vec<_> = self
            .column
            .values(item)
            .into_iter()
            .map(cells::text)
            .collect();
        let fits = |wanted: &String| match self.test {
            _ if wanted.is_empty() => held.iter().all(String::is_empty),
            Test::Equals => held
                .iter()
                .any(|text| is_same(self.column.kind, text, wanted)),
            Test::Contains => held.iter().any(|text| text.contains(wanted)),
        };
        self.values.iter().any(fits) != self.is_negated
    }

    /// What seems wrong with a value, for when the filter has matched nothing.
    pub fn hint(&self) -> Option<String> {
        let mut values = self.values.iter().filter(|value| !value.is_empty());
        values.find_map(|value| self.hint_on(value))
    }

    fn hint_on(&self, value: &str) -> Option<String> {
        let (name, parsed) = (&self.column.name, Value::from(value));
        if let (Test::Equals, Some(part)) = (self.test, value.strip_prefix('~')) {
            return Some(format!(
                "the `~` is taken as part of the value; for \"contains\", write {name}~{part}"
            ));
        }
        let expected = match (self.column.kind?, self.test) {
            (Kind::Enum(table), _) => return self.hint_on_word(table, value),
            (_, Test::Contains) => return None,
            (Kind::Integer | Kind::Number, _) if parsed.as_f64().is_none() => "numbers",
            (Kind::Boolean, _) if parsed.as_bool().is_none() => "true or false",
            (Kind::DateTime, _) if value.parse::<DateTime>().is_err() => "dates such as 2015-07-30",
            _ => return None,
        };
        Some(format!("`{name}` holds {expected}, and not `{value}`"))
    }

    fn hint_on_word(&self, table: &EnumTable, value: &str) -> Option<String> {
        let (name, words) = (
            &self.column.name,
            table.values.iter().map(|value| value.name),
        );
        let meant = table.find(value).map(|at| table.word(at));
        let is_right = match self.test {
            Test::Equals => meant.is_some_and(|word| word == value || self.side == Side::Local),
            Test::Contains => words.clone().any(|word| word.contains(value)),
        };
        let holds_it = |word: &&str| word.to_lowercase().contains(&value.to_lowercase());
        let meant = meant.or_else(|| nearest(value, words.clone()));
        let advice = match meant.or_else(|| words.clone().find(holds_it)) {
            _ if is_right => return None,
            _ if value.contains(',') => format!("for one of several, write eq,{name},{value}"),
            Some(word) => format!("did you mean `{word}`?"),
            None => format!("it knows {}", Vec::from_iter(words).join(", ")),
        };
        Some(format!("the spec has no {name} `{value}`; {advice}"))
    }
}

/// A column, a test, whether it is negated, and at least one value.
type Parts<'a> = (&'a str, Test, bool, Vec<&'a str>);

/// `eq,COLUMN,VALUE[,VALUE…]`, or the same with `co`.
fn server_syntax(text: &str) -> Option<Parts<'_>> {
    let (test, rest) = match text.split_once(',')? {
        ("eq", rest) => (Test::Equals, rest),
        ("co", rest) => (Test::Contains, rest),
        _ => return None,
    };
    let (column, values) = rest.split_once(',')?;
    Some((column, test, false, values.split(',').collect()))
}

/// Parses `COLUMN=VALUE`, also with `==`, `!=`, `~` or `!~`. The rest of the text is the value.
fn short_syntax(text: &str) -> Option<Parts<'_>> {
    let (column, rest) = text.split_at(text.find(['=', '~', '!'])?);
    let operators = [
        ("==", Test::Equals, false),
        ("=", Test::Equals, false),
        ("!=", Test::Equals, true),
        ("~", Test::Contains, false),
        ("!~", Test::Contains, true),
    ];
    // In `state = READY` the spaces belong to the operator.
    let is_spaced = column.ends_with(' ');
    let column = Some(column.trim()).filter(|name| !name.contains([',', '<', '>']))?;
    operators.into_iter().find_map(|(sign, test, is_negated)| {
        let value = rest.strip_prefix(sign)?;
        let value = if is_spaced { value.trim_start() } else { value };
        Some((column, test, is_negated, vec![value]))
    })
}

fn malformed(text: &str) -> Failure {
    let subject = if is_secret_name(text) {
        "a filter".to_owned()
    } else {
        format!("the filter `{text}`")
    };
    Failure::usage(format!(
        "{subject} is not of the form COLUMN=VALUE (or !=, ~, !~), eq,COLUMN,VALUE or co,COLUMN,VALUE"
    ))
}

/// A date without a time, as `2015-07-30` or `30-07-2015`.
fn day(text: &str) -> Option<jiff::civil::Date> {
    let date = text.parse::<DateTime>().ok()?;
    (text.len() == "2015-07-30".len()).then(|| date.date())
}

/// Whether two texts spell the same value of a type. A day equals every time on that day.
fn is_same(kind: Option<Kind>, held: &str, wanted: &str) -> bool {
    fn both<T: PartialEq>(held: &str, wanted: &str, read: impl Fn(&str) -> Option<T>) -> bool {
        read(held).is_some_and(|value| Some(value) == read(wanted))
    }
    let date = |text: &str| text.parse::<DateTime>().ok();
    held == wanted
        || match kind {
            Some(Kind::Enum(table)) => both(held, wanted, |text| table.find(text)),
            Some(Kind::Integer) => both(held, wanted, |text| Value::from(text).as_i64()),
            Some(Kind::Number) => both(held, wanted, |text| Value::from(text).as_f64()),
            Some(Kind::Boolean) => both(held, wanted, |text| Value::from(text).as_bool()),
            // The spec types some dates as text.
            _ if day(wanted).is_some() => both(held, wanted, |text| Some(date(text)?.date())),
            _ => may_be_time(kind, wanted) && both(held, wanted, date),
        }
}
