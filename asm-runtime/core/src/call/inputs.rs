//! Puts a call's inputs in their places.

use std::fmt::Display;

use reqwest::header::{HeaderName, HeaderValue};

use super::pairs::{Pair, escape};
use super::{Call, Filter, Sort};
use crate::error::{Error, invalid_input};
use crate::transport::{MANAGED_HEADERS, is_credential};
use crate::wire::{self, Factory, Field, Format, Kind, Secret, Style, View};

/// The part of a request that carries an input.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Location {
    /// A placeholder of the route.
    Path,
    /// A query parameter.
    Query,
    /// A header.
    Header,
    /// A cookie.
    Cookie,
    /// A field of a form.
    Form,
    /// The whole body.
    Body,
}

impl Call {
    /// Fills a placeholder, unless the value would address another route.
    pub fn path(mut self, name: &str, value: &dyn Display, reserved: &[&str]) -> Self {
        let value = value.to_string();
        let outcome = self.0.target.fill(name, &value, &escape(&value), reserved);
        self.refuse_on(outcome)
    }

    /// Sets a parameter, in place of any earlier value.
    pub fn set(self, location: Location, name: &str, value: &dyn Display) -> Self {
        self.clear(location, name).append(location, name, value)
    }

    /// Adds a value to a parameter that repeats.
    pub fn append(self, location: Location, name: &str, value: &dyn Display) -> Self {
        self.add(location, Pair::new(name, value.to_string(), false))
    }

    /// Sets a parameter that repeats.
    pub fn set_list<T: Display>(
        self,
        location: Location,
        name: &str,
        values: impl IntoIterator<Item = impl Into<T>>,
    ) -> Self {
        let append = |call: Self, value| call.append(location, name, &Into::<T>::into(value));
        values.into_iter().fold(self.clear(location, name), append)
    }

    /// Sets a parameter that is never shown.
    pub fn set_secret(self, location: Location, name: &str, value: &Secret) -> Self {
        let value = value.expose().to_owned();
        self.clear(location, name)
            .add(location, Pair::new(name, value, true))
    }

    /// Sets a query parameter, in place of any earlier value.
    pub fn query(self, name: &str, value: &dyn Display) -> Self {
        self.set(Location::Query, name, value)
    }

    pub(super) fn clear(mut self, location: Location, name: &str) -> Self {
        match location {
            Location::Query => self.0.target.query.remove(name),
            Location::Cookie => self.0.cookies.remove(name),
            Location::Form => self.0.form.fields.remove(name),
            Location::Header => drop(self.0.headers.remove(name)),
            Location::Path | Location::Body => {}
        }
        self
    }

    pub(super) fn add(mut self, location: Location, pair: Pair) -> Self {
        match location {
            Location::Path => return self.path(&pair.name, &pair.value, &[]),
            Location::Query => self.0.target.query.0.push(pair),
            Location::Cookie => self.0.cookies.0.push(pair),
            Location::Form => self.0.form.fields.0.push(pair),
            Location::Header => {
                let outcome = self.add_header(&pair.name, pair.value, pair.is_secret);
                return self.refuse_on(outcome);
            }
            Location::Body => return self.body(&pair.value),
        }
        self
    }

    fn add_header(&mut self, name: &str, text: String, is_secret: bool) -> Result<(), String> {
        let key = HeaderName::try_from(name)
            .map_err(|_| format!("`{name}` cannot be the name of a header"))?;
        if MANAGED_HEADERS.contains(&key) {
            return Err(format!("the client sets the header `{name}` itself"));
        }
        let earlier = self.0.headers.get(&key);
        let joined = earlier.map(|it| [it.as_bytes(), b",", text.as_bytes()].concat());
        let mut value = HeaderValue::from_bytes(joined.as_deref().unwrap_or(text.as_bytes()))
            .map_err(|_| {
                format!("the header `{name}` cannot hold a line end or another control character")
            })?;
        if is_secret || is_credential(name, &text) {
            value.set_sensitive(true);
            self.0.secrets.push(text.into());
        }
        self.0.headers.insert(key, value);
        Ok(())
    }

    /// Adds a filter.
    pub fn filter<C: AsRef<str>>(self, name: &str, filter: &Filter<C>) -> Self {
        match filter.to_parameter() {
            Ok(text) => self.append(Location::Query, name, &text),
            Err(mistake) => self.refuse(invalid_input(mistake)),
        }
    }

    /// Adds a sort column.
    pub fn sort<C: AsRef<str>>(mut self, name: &str, sort: &Sort<C>) -> Self {
        let outcome = sort.to_parameter();
        let outcome = outcome.map(|column| self.0.target.query.extend_list(name, column));
        self.refuse_on(outcome)
    }

    /// Encodes a value as the body.
    pub fn body(mut self, value: &dyn Field) -> Self {
        // Text under a media type of its own is a document already.
        if let (View::Text(text), Some(media_type)) = (value.view(), self.0.route.body_media_type)
            && !names_json(media_type)
        {
            return self.raw_body(text.clone().into_bytes());
        }
        let secrets = wire::secrets(value);
        let has_masks = secrets.iter().any(|secret| wire::is_mask(secret.expose()));
        self.0.secrets.extend(secrets);
        if let Kind::Model(new) = value.kind_of() {
            self.0.body_model = Some(new);
        }
        let call = self.with_encoded(value);
        if has_masks && call.0.handle.transport.settings.drops_masks {
            return call.without_masks();
        }
        call
    }

    fn with_encoded(self, value: &dyn Field) -> Self {
        match self.encoded(value) {
            Ok(bytes) => self.raw_body(bytes),
            Err(error) => self.refuse(error),
        }
    }

    pub(crate) fn encoded(&self, value: &dyn Field) -> Result<Vec<u8>, Error> {
        Ok(wire::encode(value, self.body_format(), Style::REQUEST)?.into_bytes())
    }

    /// An appliance could store a mask such as `********` as the password itself.
    fn without_masks(mut self) -> Self {
        let Some(mut body) = self.sent_model() else {
            let mistake = "the body holds a mask that stands in for a secret; give the secret";
            return self.refuse(invalid_input(mistake));
        };
        self.0.masks = wire::remove_masks(&mut *body);
        tracing::warn!(members = ?self.0.masks, "masked secrets are left out of the body");
        self.with_encoded(&*body)
    }

    pub(super) fn body_format(&self) -> Format {
        match self.0.route.body_media_type {
            Some(media_type) if names_json(media_type) => Format::Json,
            Some(_) => Format::Xml,
            None => self.0.format,
        }
    }

    /// Sets a body that is in the call's format already.
    pub fn raw_body(mut self, bytes: Vec<u8>) -> Self {
        self.0.body = Some(bytes.into());
        self
    }

    /// Says which model a raw body holds, so that the call can check what it selects.
    pub fn body_model(mut self, model: Factory) -> Self {
        self.0.body_model = Some(model);
        self
    }
}

fn names_json(media_type: &str) -> bool {
    media_type.to_ascii_lowercase().contains("json")
}
