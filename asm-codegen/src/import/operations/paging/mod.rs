//! Recognises a list that comes in pages.
//!
//! A wrong guess would skip items without a word. So anything doubtful stays a plain call with its
//! parameters, and is reported with the lines that would page it.

mod edition_one;
mod inputs;
mod page;
mod ways;
mod words;

use self::inputs::Inputs;
use self::page::Page;
use self::ways::Guess;
use super::Context;
use crate::import::draft::{Body, Location, Paging, Parameter, Replies, Type};
use crate::spec::{Method, PagesBy};

/// The last words of the routes at which a `POST` only reads. Any other must not be sent once for each page.
const SEARCHES: [&str; 6] = ["filter", "find", "list", "paginate", "query", "search"];

impl Context<'_, '_> {
    /// Takes the parameters that paging sets out of `parameters`. `name` is the operation's.
    pub(super) fn paging(
        &self,
        name: &str,
        parameters: &mut Vec<Parameter>,
        body: &Body,
        replies: &mut Replies,
    ) -> Option<Paging> {
        // A 204 is read as the end of the list.
        let mut typed = replies
            .successes
            .iter()
            .filter(|(status, _)| status != "204");
        let ty = typed
            .next()?
            .1
            .as_ref()
            .filter(|_| typed.next().is_none() && replies.stream.is_none())?;
        let guess = self.guess(name, parameters, body, replies, ty);
        let paging = if self.types.is_edition_two() {
            (guess.as_ref())
                .filter(|guess| guess.doubt.is_none())
                .map(|guess| guess.paging.clone())
        } else {
            self.paging_of_edition_one(parameters, replies, ty)
        };
        let Some(paging) = paging else {
            self.report_unpaged(name, &guess?);
            return None;
        };
        let is_taken = |wire: &String| paging.pages.parameters().any(|taken| taken == wire);
        parameters.retain(|parameter| {
            parameter.location != Location::Query || !is_taken(&parameter.wire)
        });
        replies.successes.retain(|(status, _)| status != "204");
        Some(paging)
    }

    /// How the list is most likely paged. `None` if it does not look paged.
    fn guess(
        &self,
        name: &str,
        parameters: &[Parameter],
        body: &Body,
        replies: &Replies,
        ty: &Type,
    ) -> Option<Guess> {
        let azure = self.source.node.get("x-ms-pageable");
        let mut page = Page::new(
            self.types,
            ty,
            azure.map(|rule| rule.text_of("itemName").unwrap_or("value")),
        )?;
        let query = Inputs::of_query(parameters);
        let mut guess = match self.source.method {
            Method::Get => {
                if let Some(rule) = azure.filter(|rule| !rule.has_null("nextLinkName")) {
                    page.name_link(rule.text_of("nextLinkName").unwrap_or("nextLink"));
                }
                ways::guess(&query, &page, replies.has_link_header)?
            }
            Method::Post => {
                let model = body.ty.as_ref().and_then(|ty| self.types.model(ty));
                let in_body =
                    model.and_then(|model| ways::guess(&Inputs::of_body(model), &page, false));
                let guesses = in_body.into_iter().chain(ways::guess(&query, &page, false));
                // A link is followed with the call's own method and body, which only a GET is sure to suit.
                let mut guess = guesses
                    .into_iter()
                    .find(|guess| guess.paging.pages.by != PagesBy::Link)?;
                let last_word = self
                    .source
                    .written_path
                    .rsplit(['/', ':', '.', '_'])
                    .find(|word| !word.is_empty());
                if !SEARCHES.contains(&&*last_word.unwrap_or_default().to_lowercase()) {
                    guess.doubt("it is a POST, which may do more than read");
                }
                guess
            }
            _ => return None,
        };
        if let Some(path) = &page.nested_items {
            let message = format!(
                "this list looks paged, but gives one page only: paging cannot reach the items in `{path}`, so call `{name}` for each page"
            );
            self.document.findings.warn(self.source.node, message);
            return None;
        } else if azure.is_some_and(|rule| rule.has("operationName")) {
            guess.doubt("`x-ms-pageable` names another operation for the next page");
        } else if let Some(member) = page.other_data.filter(|_| azure.is_none()) {
            guess.doubt(&format!(
                "its reply also holds `{member}`, which paging would leave behind"
            ));
        }
        Some(guess)
    }

    fn report_unpaged(&self, name: &str, Guess { paging, doubt }: &Guess) {
        let why = doubt
            .as_deref()
            .unwrap_or("edition 1 does not recognise its form");
        let entries = paging.pages.entries().map(|(key, value, is_text)| {
            let is_plain = !is_text
                || value
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "._-$".contains(c));
            if is_plain {
                format!("{key}: {value}")
            } else {
                format!("{key}: {value:?}")
            }
        });
        let mut lines = format!(
            "`listing: {{paging: openapi}}` and `pages: {{{}}}`",
            Vec::from_iter(entries).join(", ")
        );
        lines.extend((paging.items.iter()).map(|items| format!(" and `items: {items}`")));
        let taken = Vec::from_iter(paging.pages.parameters().map(|wire| format!("`{wire}`")));
        if !taken.is_empty() {
            lines += &format!(", and remove {} from its `query`", taken.join(" and "));
        }
        let resource = &self.source.resource;
        let message = format!(
            "this list looks paged, but gives one page only: {why}; to page it, give `{resource}.{name}` {lines}"
        );
        self.document.findings.warn(self.source.node, message);
    }
}
