//! Finds the part of an `operationId` that a person wrote, inside what a framework added.

use super::Source;
use super::paths::Segment;
use crate::import::naming::english::{is_link, is_plural, is_verb, is_version, singular, words};
use crate::spec::Method;

#[derive(Default)]
pub(super) struct Id<'a> {
    /// What comes before the name: `ml`, `projects` and `jobs` in `ml.projects.jobs.get`.
    pub groups: Vec<&'a str>,
    /// Empty if there is no id, or if it only repeats the route.
    pub words: Vec<String>,
}

impl<'a> Id<'a> {
    pub fn read(source: &Source<'a>, path: &[Segment]) -> Self {
        let text = source.node.text_of("operationId").unwrap_or_default();
        let method = source.method.as_str().to_ascii_lowercase();
        if let Some(function) = before_route(text, source.written_path) {
            return Self {
                groups: Vec::new(),
                words: words(function),
            };
        }
        if repeats_route(&words(text), source, path, &method) {
            return Self::default();
        }
        let (groups, name) = split(text);
        let mut words = words(name);
        // Springfox writes `listUsingGET_1`.
        let using = (words.windows(2)).rposition(|pair| {
            pair[0] == "using" && pair[1].trim_end_matches(|c: char| c.is_ascii_digit()) == method
        });
        words.truncate(using.unwrap_or(words.len()));
        // Others write `Prices_History_GET`, or `findAll_2` for the second method of that name.
        let ending = name.rsplit_once('_').map_or("", |(_, ending)| ending);
        let is_counter = ending.len() < 3 && ending.parse::<u8>().is_ok();
        if using.is_none() && words.len() > 1 && (ending == source.method.as_str() || is_counter) {
            words.pop();
        }
        Self { groups, words }
    }

    /// The words without the resource's name, where that is first or follows the verb.
    pub fn without_resource(&self, source: &Source<'_>) -> Vec<String> {
        let resource = singular(&source.resource).replace('_', "");
        let mut words = self.words.clone();
        words.retain(|word| !matches!(&**word, "an" | "the"));
        if words.len() > 2 && words[1] == "a" {
            words.remove(1);
        }
        let starts = 0..=1 + usize::from(
            words
                .get(1)
                .is_some_and(|word| word == "all" || word == "new"),
        );
        let mut runs =
            starts.flat_map(|start| (start + 1..=words.len()).map(move |end| start..end));
        let Some(run) =
            runs.find(|run| singular(&words[run.clone()].join("_")).replace('_', "") == resource)
        else {
            return words;
        };
        let is_many = is_plural(&words[run.end - 1]);
        let mut rest = words.clone();
        rest.drain(run);
        // Without its noun, `getPets` would seem to get one.
        let gets_many = is_many
            && source.method == Method::Get
            && !source.written_path.trim_end_matches('/').ends_with('}');
        match &mut rest[..] {
            [first, ..] if is_link(first) && *first != words[0] => return words,
            // In `TagResource`, the resource's name is the verb.
            [only] if only == "resource" => return words,
            [verb, more @ ..]
                if gets_many
                    && words[0] == *verb
                    && matches!(&**verb, "get" | "read" | "fetch" | "retrieve")
                    && more.first().is_none_or(|word| is_link(word)) =>
            {
                *verb = "list".to_owned()
            }
            _ => {}
        }
        rest
    }
}

pub(super) fn is_method(word: &str) -> bool {
    (Method::ALL.iter()).any(|method| method.as_str().eq_ignore_ascii_case(word))
}

/// FastAPI joins the function, the path and the method: `read_item_items__id__get` gives `read_item`.
fn before_route<'a>(id: &'a str, path: &str) -> Option<&'a str> {
    let path = path.replace(|c: char| !c.is_alphanumeric(), "_");
    // A function with several methods has one id, which ends in any of them.
    let (rest, last) = id.rsplit_once('_')?;
    let function = rest.strip_suffix(&path).filter(|_| is_method(last));
    function.filter(|function| !function.is_empty())
}

/// Whether the id is the method and the path, as `PostCustomersCustomer` and `pets_id_get` are.
fn repeats_route(id: &[String], source: &Source<'_>, path: &[Segment], method: &str) -> bool {
    let rest = match id {
        [first, rest @ ..] if first == method => rest,
        [rest @ .., last] if last == method => rest,
        _ => return false,
    };
    let written = words(source.written_path.split('#').next().unwrap_or_default());
    let (letters, written_letters) = (rest.concat(), written.concat());
    let is_in_path =
        |word: &String| word == "by" || is_version(word) || written_letters.contains(word.as_str());
    let mut nouns = path.iter().filter_map(Segment::noun);
    rest.iter().all(is_in_path) && nouns.all(|noun| letters.contains(&noun.replace('_', "")))
}

/// Parts `pets/list`, `shop.pets.list`, `Pets_List` or `PetsController_findAll` into groups and a name.
fn split(id: &str) -> (Vec<&str>, &str) {
    let starts_upper = |text: &str| text.starts_with(|c: char| c.is_ascii_uppercase());
    let starts_with_verb = |text: &str| {
        words(text)
            .first()
            .is_some_and(|word| is_verb(word) || is_method(word))
    };
    if let Some((groups, name)) = id.rsplit_once(['/', '.', ':'])
        && name.starts_with(|c: char| c.is_ascii_alphabetic())
        && !id.contains([' ', '{'])
    {
        return (groups.split(['/', '.', ':']).collect(), name);
    }
    // A common setting of FastAPI gives `pets-read_pet`.
    if let Some((group, name)) = id.split_once('-')
        && name.contains('_')
        && !name.contains('-')
        && !starts_with_verb(group)
    {
        return (vec![group], name);
    }
    match id.split_once('_') {
        Some((group, name)) if group.ends_with("Controller") => (vec![group], name),
        // `Get_Pet` and `List_All_Pets` are only words.
        Some((group, name))
            if starts_upper(name)
                && name.contains(|c: char| c.is_ascii_lowercase())
                && !name.contains('_')
                && !starts_with_verb(group) =>
        {
            (vec![group], name)
        }
        _ => (Vec::new(), id),
    }
}
