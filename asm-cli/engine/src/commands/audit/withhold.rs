//! Decides which words are names from the API, and which are a site's data that a report must withhold.
//!
//! Data can appear in place of a name: as the keys of a map that the spec describes as a model,
//! or as free text where it expects an enum. When in doubt, a word is withheld.

const LONGEST_NAME: usize = 64;
const LONGEST_VALUE: usize = 48;
const MAX_DIGITS: usize = 4;
const MAX_WORDS: usize = 3;

/// Whether it looks like the name of a field in a program.
pub fn is_member_name(name: &str) -> bool {
    name.len() <= LONGEST_NAME && is_word(name.trim_start_matches('_'), "_")
}

/// Whether it looks like a constant or a short label.
pub fn is_enum_value(value: &str) -> bool {
    value.len() <= LONGEST_VALUE
        && value.split(' ').count() <= MAX_WORDS
        && !value.ends_with(' ')
        && is_word(value, "_- /")
}

/// Names such as `ipv4` and `M1000e` have one short number. Ids and addresses have more.
fn is_word(text: &str, punctuation: &str) -> bool {
    let mut numbers = (text.split(|c: char| !c.is_ascii_digit())).filter(|run| !run.is_empty());
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || punctuation.contains(c))
        && numbers.next().is_none_or(|run| run.len() <= MAX_DIGITS)
        && numbers.next().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vocabulary_passes() {
        for name in ["rackUnit", "execution_id", "ipv4Address", "_links"] {
            assert!(is_member_name(name), "{name}");
        }
        for value in [
            "IN_PROGRESS",
            "In Progress",
            "CabinetM1000e",
            "N/A",
            "read-only",
        ] {
            assert!(is_enum_value(value), "{value}");
        }
    }

    #[test]
    fn data_does_not() {
        for data in [
            "",
            "10.0.0.7",
            "esx.corp.example",
            "ff8080814f2a",
            "7XK2QW2",
            "CN12345",
            "ops@example.com",
            "Login failed for user root",
            "a\u{1b}b",
        ] {
            assert!(!is_member_name(data) && !is_enum_value(data), "{data}");
        }
    }
}
