//! The public ways to read and write values. They wrap `wire`, and turn its errors into [`Error`].

use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, invalid_input};
use crate::model_file;
use crate::nearest::nearest;
use crate::wire::{
    self, Body, DateTime, Field, Format, Mismatch, Record, Style, Value, View, Wire, decode, encode,
};

/// What every model can do: be read and written, and have its members accessed by name.
///
/// Anything that you read and do not change is written back unchanged, including members that the spec
/// lacks. Secrets are written in full. Only generated code implements this trait.
pub trait Model: Record + Wire + Default {
    /// Reads JSON.
    ///
    /// # Errors
    ///
    /// If the text is malformed, or a value has the wrong type. The error gives the path to it.
    fn from_json(text: &str) -> Result<Self, Error> {
        Ok(decode(Body::from_text(text).format(Format::Json))?)
    }

    /// Reads XML, under any root element.
    ///
    /// # Errors
    ///
    /// As for [`from_json`](Self::from_json), and if the text has a DTD.
    #[cfg(feature = "xml")]
    fn from_xml(text: &str) -> Result<Self, Error> {
        Ok(decode(Body::from_text(text).format(Format::Xml))?)
    }

    /// Reads any format that the API has, in UTF-8 or in the encoding that the bytes declare.
    ///
    /// # Errors
    ///
    /// As for [`from_json`](Self::from_json), and if the bytes are not text in that encoding.
    fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(decode(Body::new(bytes))?)
    }

    /// Reads a file in any format that the API has.
    ///
    /// # Errors
    ///
    /// As for [`from_bytes`](Self::from_bytes), and if the file cannot be read.
    fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut model = Self::default();
        model_file::load(&mut model, path.as_ref())?;
        Ok(model)
    }

    /// Writes compact JSON.
    ///
    /// # Errors
    ///
    /// If a number is not finite, or values nest more than 128 deep.
    fn to_json(&self) -> Result<String, Error> {
        Ok(encode(self, Format::Json, Style::default())?)
    }

    /// Writes compact XML. For a model that came in JSON, see [`carried_over`](Self::carried_over).
    ///
    /// # Errors
    ///
    /// As for [`to_json`](Self::to_json), and if XML cannot carry a character or the name of an
    /// unknown member, or a credential has no kind.
    #[cfg(feature = "xml")]
    fn to_xml(&self) -> Result<String, Error> {
        Ok(encode(self, Format::Xml, Style::default())?)
    }

    /// The members that may change when the model is written in `format` and read back. They are named
    /// as `Model.member`, and may be at any depth.
    ///
    /// These members were read from the other format and have no type in the spec, so generic rules
    /// convert them. For example, in XML an empty list has no element, and a number becomes text. An
    /// empty result means that the spec describes every conversion.
    #[cfg(feature = "xml")]
    fn carried_over(&self, format: Format) -> Vec<String> {
        wire::carried_over(self, format)
    }

    /// Writes an indented UTF-8 file. On Unix, only its owner can read a new one.
    ///
    /// # Errors
    ///
    /// If the format cannot carry a value, or the file cannot be written. An earlier file is then
    /// left as it was.
    fn save(&self, path: impl AsRef<Path>, format: Format) -> Result<(), Error> {
        Ok(model_file::save(self, path.as_ref(), format)?)
    }

    /// A copy of the member with this name on the wire, whether or not the spec knows it.
    fn member(&self, name: &str) -> Option<Value> {
        wire::member(self, name)
    }

    /// Every member that the spec lacks.
    fn unknown_members(&self) -> Vec<(String, Value)> {
        wire::unknown_members(self)
    }

    /// Every value, at any depth, whose type on the wire does not match its field.
    ///
    /// Such a value leaves its field `None`, or is left out of its list or map. It is written back
    /// unchanged until you set that field. [`member`](Self::member) also returns it.
    fn mismatches(&self) -> Vec<Mismatch> {
        wire::mismatches(self)
    }

    /// Sets the member with this name on the wire. [`Value::null`] is sent as an explicit null.
    ///
    /// # Errors
    ///
    /// If the spec knows the member and the value is not of its type. Nothing is changed then.
    fn set_member(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        Ok(wire::set_member(self, name, &value.into())?)
    }

    /// Clears the property with this name on the wire, and sends it as an explicit null.
    ///
    /// A field that is `None` is left out of a body, which many APIs take to mean "leave it as it is".
    /// A value that you set afterwards is sent in place of the null.
    ///
    /// # Errors
    ///
    /// If the model has no such property, or its field must have a value. [`set_member`](Self::set_member) accepts any name.
    fn set_null(&mut self, name: &str) -> Result<(), Error> {
        set_null(self, name)
    }

    /// Like [`set_null`](Self::set_null), for a chain of setters.
    ///
    /// # Errors
    ///
    /// If the model has no such property.
    fn with_null(mut self, name: &str) -> Result<Self, Error> {
        set_null(&mut self, name).map(|()| self)
    }

    /// Takes a member out, so that it is not sent at all. A field that must have a value stays, and gives `None`.
    fn remove_member(&mut self, name: &str) -> Option<Value> {
        if wire::is_always_set(self, name) {
            return None;
        }
        wire::remove_member(self, name)
    }
}

fn set_null(model: &mut dyn Record, name: &str) -> Result<(), Error> {
    if wire::has_property(model, name) {
        return Ok(wire::set_member(model, name, &Value::null())?);
    }
    let table = model.table();
    let hint = nearest(name, table.properties.iter().map(|it| it.name));
    let hint = hint.map_or(String::new(), |it| format!("; the nearest is {it:?}"));
    Err(invalid_input(format!(
        "{} has no property {name:?}{hint}",
        table.name
    )))
}

impl Error {
    /// The [body](Self::body) of the reply as a `T`. `None` if there is none, or it is not a `T`.
    ///
    /// Where the spec gives types to a call's errors, the call's documentation lists them by
    /// [status](Self::status). As in a reply, a model keeps unknown members and values of the wrong type.
    pub fn body_as<T: Wire>(&self) -> Option<T> {
        let mut value = T::blank();
        decode_error_body(&mut value, self.body()?).then_some(value)
    }
}

/// Like [`Error::body_as`], but the body must also have all that a `T` requires.
pub fn documented_body<T: Wire>(error: &Error) -> Option<T> {
    let mut value = T::blank();
    decode_documented(&mut value, error.body()?).then_some(value)
}

fn decode_documented(value: &mut dyn Field, body: &[u8]) -> bool {
    wire::decode_reply(value, Body::new(body), false).is_ok() && !is_empty_model(value)
}

/// Where every field is optional, any object would be read as an empty model.
fn is_empty_model(value: &dyn Field) -> bool {
    let View::Record(model) = value.view() else {
        return false;
    };
    let count = model.table().properties.len();
    count > 0 && (0..count).all(|at| model.slot(at).get().is_none())
}

fn decode_error_body(value: &mut dyn Field, body: &[u8]) -> bool {
    let body = Body::new(body);
    !body.is_blank() && wire::decode_leniently(value, body).is_ok() && !is_empty_model(value)
}

impl Value {
    /// Reads any JSON text.
    ///
    /// # Errors
    ///
    /// If the text is not JSON, or nests more than 128 deep.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Ok(wire::parse_json(text)?)
    }
}

impl FromStr for DateTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::parse(text)?)
    }
}
