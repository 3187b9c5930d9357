//! A saved body, read as a model.

mod misspellings;
mod source;

use std::path::Path;

use asm_description::Model;
use asm_runtime::__private::wire::{
    Body, Factory, Field, Kind, Records, WireError, decode_into, other_model,
};
use asm_runtime::Format;

pub use self::source::Source;
use crate::described::{self, ValueType};
use crate::terminal::failure::Result;
use crate::terminal::input;
use crate::terminal::names::PROGRAM;

/// With fewer unknown members than this, a body could fit another model by chance.
const MIN_UNKNOWN_MEMBERS: usize = 3;

type Decode = fn(&mut dyn Field, Body<'_>) -> Result<(), WireError>;

pub struct Document {
    pub value: Box<dyn Field>,
    pub format: Format,
}

impl Document {
    /// The body of an operation. Warns of what looks misspelt in it.
    pub fn body(path: &Path, ty: ValueType) -> Result<Self> {
        Self::read(path, |source| {
            let mut value = (ty.blank)();
            source.read_into(&mut *value, decode_into)?;
            let whole = value.view();
            let misfit = (whole.items().chain([whole]))
                .find_map(|part| other_model(part.record()?))
                .or_else(|| match ty.kind {
                    Kind::Model(model) => likelier_model(source, model),
                    _ => None,
                });
            if let Some(why) = misfit {
                return Err(why);
            }
            misspellings::warn(&input::name(path), source, &*value);
            Ok(value)
        })
    }

    /// One model, or a list of them.
    pub fn one_or_many(path: &Path, model: Factory, decode: Decode) -> Result<Self> {
        Self::read(path, |source| {
            if source.is_list(model) {
                return many(source, model, decode);
            }
            // A server's XML list may have any root around elements that are the model.
            one(source, model, decode).or_else(|why| match many(source, model, decode) {
                Ok(list) if list.view().items().next().is_some() => Ok(list),
                _ => Err(why),
            })
        })
    }

    fn read(
        path: &Path,
        decode: impl Fn(&Source<'_>) -> Result<Box<dyn Field>, String>,
    ) -> Result<Self> {
        let bytes = input::bytes(path)?;
        let source = Source::new(Body::new(&bytes)).map_err(|why| input::unusable(path, why))?;
        let value = decode(&source).map_err(|why| input::unusable(path, why))?;
        let format = source.format();
        Ok(Self { value, format })
    }
}

fn one(source: &Source<'_>, model: Factory, decode: Decode) -> Result<Box<dyn Field>, String> {
    let mut record = model();
    source.read_into(&mut *record, decode)?;
    other_model(&*record).map_or(Ok(record), Err)
}

fn many(source: &Source<'_>, model: Factory, decode: Decode) -> Result<Box<dyn Field>, String> {
    let mut list = Records::new(model);
    source.read_into(&mut list, decode)?;
    let misfit = list.items.iter().find_map(|item| other_model(&**item));
    misfit.map_or(Ok(Box::new(list)), Err)
}

/// Returns an error message if a body fits another model much better. Only XML names its model,
/// and members such as `id` and `createdBy` fit almost any.
fn likelier_model(source: &Source<'_>, model: Factory) -> Option<String> {
    let value = source.untyped()?;
    let own = described::model_of(&*model())?;
    let unknown_to = |model: &Model| {
        let is_known = |name: &str| {
            model
                .properties
                .iter()
                .any(|property| property.wire == name)
        };
        value.members().filter(|(name, _)| !is_known(name)).count()
    };
    let unknown = unknown_to(own.model);
    // Only compare models with a summary: commands print those, so users have them in files.
    let models = own.described.api.models.values();
    let rival =
        (models.filter(|model| !model.summary.is_empty())).min_by_key(|model| unknown_to(model))?;
    (unknown >= MIN_UNKNOWN_MEMBERS && unknown_to(rival) * MIN_UNKNOWN_MEMBERS < unknown).then(|| {
        format!(
            "its members are those of {}, and {} lacks {unknown} of them; `{PROGRAM} api` sends any body",
            rival.item.name, own.model.item.name
        )
    })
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
