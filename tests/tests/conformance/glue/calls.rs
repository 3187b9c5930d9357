use std::pin::Pin;
use std::time::Duration;

use asm_generated::{CallFuture, Client, Download, Error, Filter, Page, Sort, Waiter};

use super::{Fields, Sample, Typed, mismatch};
use crate::source::plain;

/// What every filter compares with. It suits a date column too.
pub const FILTER_VALUE: &str = "01-11-2016";

pub type Outcome = Pin<Box<dyn Future<Output = Result<Sample, Error>>>>;

pub struct CallCase {
    /// The resource and the operation or waiter, such as `network.get`.
    pub key: &'static str,
    pub start: fn(&Given) -> Outcome,
}

/// A client, and the inputs of one call by the plain names of its arguments and setters.
pub struct Given<'a> {
    pub client: &'a Client,
    pub inputs: &'a Fields,
}

impl Given<'_> {
    pub fn get<T: Typed>(&self, name: &str) -> T {
        let input = self.optional(name);
        input.unwrap_or_else(|| panic!("the spec has no argument `{name}`"))
    }

    /// Uses the setter if there is an input for it.
    pub fn set<C, T: Typed>(&self, call: C, name: &str, setter: fn(C, T) -> C) -> C {
        match self.optional(name) {
            Some(input) => setter(call, input),
            None => call,
        }
    }

    fn optional<T: Typed>(&self, name: &str) -> Option<T> {
        let sample = self.inputs.get(&plain(name))?;
        Some(T::build(sample).unwrap_or_else(|| mismatch(name, sample)))
    }
}

pub fn filter<C: AsRef<str>>(column: C) -> Filter<C> {
    Filter::eq(column, FILTER_VALUE)
}

pub fn sort<C: AsRef<str>>(column: C) -> Sort<C> {
    Sort::desc(column)
}

pub fn reply<T: Typed + 'static>(call: CallFuture<T>) -> Outcome {
    Box::pin(async { Ok(call.await?.show()) })
}

pub fn page<T: Typed + 'static>(call: CallFuture<Page<T>>) -> Outcome {
    Box::pin(async { Ok(call.await?.into_items().show()) })
}

pub fn download(call: CallFuture<Download>) -> Outcome {
    Box::pin(async {
        let mut bytes = Vec::new();
        call.await?.write_to(&mut bytes).await?;
        Ok(Sample::Bytes(bytes))
    })
}

pub fn wait<T: Typed + Send + 'static>(waiter: Waiter<T>) -> Outcome {
    let waiter = waiter.interval(Duration::from_millis(1));
    reply(waiter.deadline(Duration::from_secs(10)).wait())
}
