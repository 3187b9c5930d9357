//! Keeps XML elements of the wrong type, where the reader tolerates them.

use super::read::Reader;
use super::tokens::{Element, Token, Tokens};
use crate::wire::extras::Spot;
use crate::wire::rejected::{Location, Part, Source, Tolerance};
use crate::wire::{Extras, Result, WireError};

/// Where an element starts, for taking it whole after an attempt to read it has failed.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub start: usize,
    pub depth: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    pub fn checkpoint(&self, element: &Element<'a>) -> Checkpoint {
        Checkpoint {
            start: element.start,
            depth: self.tokens.depth(),
        }
    }

    /// Skips the rest of the element that could not be read, and returns the whole of it.
    #[cold]
    pub fn take_rejected(
        &mut self,
        checkpoint: Checkpoint,
        location: Location,
        error: WireError,
    ) -> Result<Part> {
        self.tokens.leave(checkpoint.depth)?;
        // The attempt to read it may have passed a bad name, which would be written back.
        self.tokens.check_names_since(checkpoint.start)?;
        self.has_rejected = true;
        Ok(Part {
            location,
            source: Source::Elements(vec![self.tokens.since(checkpoint.start).into()]),
            error,
        })
    }

    /// Keeps an item of the list or map that is the value of the property `owner`, or fails.
    #[cold]
    pub fn reject_item(
        &mut self,
        owner: Option<usize>,
        extras: &mut Extras,
        checkpoint: Checkpoint,
        location: Location,
        error: WireError,
    ) -> Result<()> {
        let is_tolerated = self.tolerance == Tolerance::All && error.found().is_some();
        let Some(position) = owner.filter(|_| is_tolerated) else {
            return Err(error);
        };
        extras.reject(position, self.take_rejected(checkpoint, location, error)?);
        Ok(())
    }

    /// Keeps an element that repeats where one was due, which is how XML writes a list.
    ///
    /// `parent` is the position in the source of the model's own element.
    #[cold]
    pub fn reject_repeat(
        &mut self,
        position: usize,
        extras: &mut Extras,
        parent: usize,
        element: &Element<'a>,
    ) -> Result<()> {
        if self.tolerance != Tolerance::All {
            return Err(WireError::repeated());
        }
        let mut kept = extras.keep().rejected.iter_mut();
        let earlier = kept.find(|it| it.position == position && it.is_whole());
        if let Some(Source::Elements(elements)) = earlier.map(|it| &mut it.parts[0].source) {
            elements.push(self.tokens.skip(element)?.into());
            return Ok(());
        }
        // The first one went into the field, so its text has to be found again.
        let mut elements = children_before(self.tokens.since(parent), element, parent)?;
        if elements.is_empty() {
            return Err(WireError::repeated());
        }
        elements.push(self.tokens.skip(element)?.into());
        self.has_rejected = true;
        let part = Part {
            location: Location::Whole,
            source: Source::Elements(elements),
            error: WireError::mismatch("one element", "list", None),
        };
        extras.forget(Spot::property(position));
        extras.reject(position, part);
        Ok(())
    }
}

/// The siblings of `element` that precede it and have its name. `source` starts at `offset`, with their parent.
fn children_before(source: &str, element: &Element<'_>, offset: usize) -> Result<Vec<Box<str>>> {
    let mut tokens = Tokens::new(source);
    let mut found = Vec::new();
    tokens.next_child()?;
    loop {
        match tokens.next()? {
            Token::Start(child) if offset + child.start < element.start => {
                let text = tokens.skip(&child)?;
                found.extend((child.name == element.name).then(|| text.into()));
            }
            Token::Text(_) => {}
            _ => return Ok(found),
        }
    }
}
