//! A saved body, read as a model.

use std::collections::BTreeSet;
use std::path::Path;

use asm_generated::__private::wire::{
    Body, Factory, Field, Kind, Records, Sighting, WireError, decode, decode_into, other_model,
    survey,
};
use asm_generated::{Format, Value};

use crate::catalog::{Input, MODELS};
use crate::failure::Result;
use crate::{input, terminal};

/// With fewer unknown members than this, a body could fit another model by chance.
const MIN_UNKNOWN_MEMBERS: usize = 3;

type Decode = fn(&mut dyn Field, Body<'_>) -> Result<(), WireError>;

pub struct Document {
    pub value: Box<dyn Field>,
    pub format: Format,
}

impl Document {
    /// The body of an operation.
    pub fn body(path: &Path, input: &Input) -> Result<Self> {
        if let Kind::Model(model) = input.kind {
            return Self::one(path, model);
        }
        Self::read(path, |body| match input.kind {
            Kind::List(&Kind::Model(model)) => many(body, model, decode_into),
            _ => {
                let mut value = (input.blank)();
                decode_into(&mut *value, body).map_err(|error| error.to_string())?;
                Ok(value)
            }
        })
    }

    pub fn one(path: &Path, model: Factory) -> Result<Self> {
        let document = Self::read(path, |body| {
            let value = one(body, model, decode_into)?;
            likelier_model(body, model).map_or(Ok(value), Err)
        })?;
        for mistake in case_mistakes(&*document.value) {
            terminal::warn(&format!("{}: {mistake}", input::name(path)));
        }
        Ok(document)
    }

    /// One model, or a list of them.
    pub fn one_or_many(path: &Path, model: Factory, decode: Decode) -> Result<Self> {
        Self::read(path, |body| {
            if body.text().is_ok_and(|text| starts_list(&text, model)) {
                return many(body, model, decode);
            }
            // An appliance's XML list may have any root around elements that are the model.
            one(body, model, decode).or_else(|why| match many(body, model, decode) {
                Ok(list) if list.view().items().next().is_some() => Ok(list),
                _ => Err(why),
            })
        })
    }

    fn read(
        path: &Path,
        decode: impl Fn(Body<'_>) -> Result<Box<dyn Field>, String>,
    ) -> Result<Self> {
        let bytes = input::bytes(path)?;
        let body = Body::new(&bytes);
        if body.is_blank() {
            return Err(input::unusable(path, "it is empty"));
        }
        let format = body
            .detect()
            .map_err(|error| input::unusable(path, error))?;
        let value = decode(body).map_err(|why| input::unusable(path, why))?;
        Ok(Self { value, format })
    }
}

fn one(body: Body<'_>, model: Factory, decode: Decode) -> Result<Box<dyn Field>, String> {
    let mut record = model();
    decode(&mut *record, body).map_err(|error| error.to_string())?;
    other_model(&*record).map_or(Ok(record), Err)
}

fn many(body: Body<'_>, model: Factory, decode: Decode) -> Result<Box<dyn Field>, String> {
    let mut list = Records::new(model);
    decode(&mut list, body).map_err(|error| error.to_string())?;
    let misfit = list.items.iter().find_map(|item| other_model(&**item));
    misfit.map_or(Ok(Box::new(list)), Err)
}

/// Returns an error message if a JSON body fits another model much better. Unlike XML, JSON does
/// not name its model, and members such as `id` and `createdBy` fit almost any.
fn likelier_model(body: Body<'_>, model: Factory) -> Option<String> {
    body.detect().ok().filter(|it| *it == Format::Json)?;
    let value = decode::<Value>(body).ok()?;
    let unknown_to = |model: Factory| {
        let properties = model().table().properties;
        let is_known = |name: &str| properties.iter().any(|it| it.name == name);
        value.members().filter(|(name, _)| !is_known(name)).count()
    };
    let unknown = unknown_to(model);
    // Only compare models with a summary: commands print those, so users have them in files.
    let rivals = MODELS.iter().filter(|it| !it.summary.is_empty());
    let rival = rivals.min_by_key(|it| unknown_to(it.new))?;
    (unknown >= MIN_UNKNOWN_MEMBERS && unknown_to(rival.new) * MIN_UNKNOWN_MEMBERS < unknown).then(|| {
        format!(
            "its members are those of {}, and {} lacks {unknown} of them; `asm api` sends any body",
            rival.name,
            model().table().name
        )
    })
}

/// Finds members that differ from a property only in case. The appliance would ignore them.
fn case_mistakes(value: &dyn Field) -> BTreeSet<String> {
    let mut case_mistakes = BTreeSet::new();
    survey(value, &mut |table, sighting| {
        let mut known = table.properties.iter().map(|property| property.name);
        if let Sighting::Unknown { name, .. } = sighting
            && let Some(meant) = known.find(|known| known.eq_ignore_ascii_case(name.trim()))
        {
            case_mistakes.insert(format!(
                "{} has no `{name}`; did you mean `{meant}`?",
                table.name
            ));
        }
    });
    case_mistakes
}

fn starts_list(text: &str, model: Factory) -> bool {
    let text = without_declaration(text.trim_start());
    let mut tags = text.split(|it: char| matches!(it, '>' | '/') || it.is_whitespace());
    text.starts_with('[') || tags.next() == Some(&format!("<{}", list_root(model)))
}

/// The XML root element for a list of this model.
pub fn list_root(model: Factory) -> String {
    format!("{}s", model().table().xml_root)
}

pub fn without_declaration(xml: &str) -> &str {
    let declared = xml
        .strip_prefix("<?xml ")
        .and_then(|rest| rest.split_once("?>"));
    declared.map_or(xml, |(_, document)| document.trim_start())
}
