//! A call as it would be sent, for a dry run.

use std::fmt;

use super::Call;
use crate::error::Error;
use crate::transport::{Expected, Request};
use crate::untyped_body::lossy_text;
use crate::wire::{self, Field, REDACTED, Style};

/// A request with its secrets hidden. It prints much as it would look on the wire.
#[derive(Clone, Debug)]
pub struct Preview {
    /// Such as `GET`.
    pub method: String,
    /// With the query.
    pub url: String,
    /// Names and values.
    pub headers: Vec<(String, String)>,
    /// The body, if there is one.
    pub body: Option<String>,
}

impl Call {
    /// Shows the call without logging in or sending anything.
    ///
    /// Pass the model that was given to [`body`](Self::body): its table says which fields are secret.
    pub fn preview(&self, model: Option<&dyn Field>) -> Result<Preview, Error> {
        let call = &*self.0;
        let mut request = self.request(Expected::Nothing)?;
        (call.handle.session.policy).authorize(&mut request, None, &call.handle.transport)?;
        call.handle.transport.add_headers(&mut request);
        let mut url = request.url.clone();
        url.set_query(None);
        let style = Style {
            pretty: true,
            redact: true,
            is_request: true,
        };
        let body = match (model, &request.body) {
            (Some(model), _) => {
                let text = wire::encode(model, self.body_format(), style)?;
                Some(wire::hide_url_passwords(&text).into_owned())
            }
            (None, Some(raw)) => Some(request.redactor().hide_in_request(&lossy_text(raw))),
            (None, None) => None,
        };
        Ok(Preview {
            method: call.method.to_string(),
            url: format!("{url}{}", call.target.shown_query()),
            headers: self.shown_headers(&request),
            body,
        })
    }

    fn shown_headers(&self, request: &Request) -> Vec<(String, String)> {
        let handle = &self.0.handle;
        let user_agent = handle.transport.settings.user_agent.as_str();
        let plain = request.plain_headers();
        let plain = plain
            .iter()
            .map(|(name, value)| match value.is_sensitive() {
                true => (name.as_str(), REDACTED),
                false => (
                    name.as_str(),
                    str::from_utf8(value.as_bytes()).unwrap_or_default(),
                ),
            });
        let hidden = match handle.session.policy.scheme_for(request, &handle.transport) {
            Some(scheme) => scheme.header_names(&handle.transport),
            None => &[],
        };
        plain
            .chain([("user-agent", user_agent)])
            .chain(hidden.iter().map(|name| (*name, REDACTED)))
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .collect()
    }
}

impl fmt::Display for Preview {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{} {}", self.method, self.url)?;
        for (name, value) in &self.headers {
            writeln!(formatter, "{name}: {value}")?;
        }
        match &self.body {
            Some(body) => writeln!(formatter, "\n{}", body.trim_end()),
            None => Ok(()),
        }
    }
}
