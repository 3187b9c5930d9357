//! Lets an update go out only while the item is as it was fetched.

use std::sync::Arc;

use super::compare::{differences, is_left_to_server, is_volatile, overlaps, refresh_volatile};
use super::{conflict, unchecked};
use crate::by_name::first_few;
use crate::call::{Call, CallFuture, Clearance, Reply};
use crate::error::{Error, invalid_input};
use crate::transport::Expected;
use crate::wire::{self, Field, Record, Value, copy, copy_without, item_id};

/// The most members that a conflict's error names.
const MAX_MEMBERS_SHOWN: usize = 5;

/// Is shown an item that has changed, and whether the update goes out all the same.
pub type Observer = Box<dyn Fn(&dyn Field, bool) + Send + Sync>;

/// An item as it was fetched, and how to fetch it again.
pub struct Original {
    read: Call,
    noun: &'static str,
    /// `None` for a single setting, whose id, such as that of a time zone, is what one changes.
    id: Option<Option<String>>,
    whole: Value,
    /// What must stay the same until the first attempt.
    stable: Value,
    /// What clients write. An attempt that may have worked is judged by this.
    content: Value,
    observer: Option<Observer>,
}

impl Original {
    /// `read` is the call that fetches `item`, and `noun` is what messages call it.
    pub fn new(item: &dyn Field, read: Call, noun: &'static str) -> Self {
        let has_id = read.path_values().next().is_some();
        Self {
            id: has_id.then(|| item_id(item.view())),
            whole: copy(item.view()),
            stable: copy_without(item.view(), is_volatile),
            content: copy_without(item.view(), is_left_to_server),
            observer: None,
            read,
            noun,
        }
    }

    /// Tells `observer` of each change to the item that the update finds.
    #[must_use]
    pub fn observed_by(self, observer: Observer) -> Self {
        let observer = Some(observer);
        Self { observer, ..self }
    }

    async fn check(&self, update: &Call, may_have_acted: bool) -> Result<Clearance, Error> {
        let unreadable = || invalid_input("the update's body is not a model");
        let mut ours = update.sent_model().ok_or_else(unreadable)?;
        if (self.id.as_ref()).is_some_and(|id| *id != item_id(ours.view())) {
            // A server that goes by the id in the body would overwrite another item.
            return Err(invalid_input("an item's id cannot be changed"));
        }
        let wire::Kind::Model(model) = ours.kind_of() else {
            return Err(unreadable());
        };
        let read = self.read.clone().fetch_as(Expected::Value(ours.kind_of()));
        let reply = read.await.map_err(unchecked)?;
        let mut current = model();
        reply.decode_into(&mut *current).map_err(unchecked)?;
        let outcome = self.judge(update, &mut *ours, &*current, reply, may_have_acted);
        if let (Some(observer), Err(_) | Ok(Clearance::SendBody(_))) = (&self.observer, &outcome) {
            observer(&*current, outcome.is_ok());
        }
        outcome
    }

    fn judge(
        &self,
        update: &Call,
        ours: &mut dyn Record,
        current: &dyn Field,
        reply: Reply,
        may_have_acted: bool,
    ) -> Result<Clearance, Error> {
        if may_have_acted {
            if self.has_been_written(ours, current)? {
                return Ok(Clearance::AlreadyDone(Box::new(reply)));
            }
        } else {
            let theirs = differences(&self.stable, &copy_without(current.view(), is_volatile));
            if !theirs.is_empty() {
                return Err(self.conflict(theirs, false));
            }
        }
        match refresh_volatile(ours.place(), &self.whole, &copy(current.view())) {
            Ok(true) => Ok(Clearance::SendBody(update.encoded(ours)?.into())),
            Ok(false) => Ok(Clearance::Send),
            Err(member) => Err(self.conflict(vec![member.to_owned()], may_have_acted)),
        }
    }

    /// After an attempt with an unknown outcome, our own write may be what changed the item.
    ///
    /// It is an error if the write is not seen whole, and sending it again would undo another change.
    fn has_been_written(&self, ours: &dyn Field, current: &dyn Field) -> Result<bool, Error> {
        let [ours, current] =
            [ours, current].map(|item| copy_without(item.view(), is_left_to_server));
        let (intended, pending) = (
            differences(&self.content, &ours),
            differences(&current, &ours),
        );
        if !intended.is_empty() && !intended.iter().any(|path| overlaps(path, &pending)) {
            return Ok(true);
        }
        let mut changed = differences(&self.content, &current);
        let may_be_ours = intended.iter().any(|path| overlaps(path, &changed));
        changed.retain(|path| overlaps(path, &pending));
        if changed.is_empty() {
            return Ok(false);
        }
        let error = self.conflict(changed, true);
        Err(error.with_outcome_unknown(may_be_ours))
    }

    fn conflict(&self, members: Vec<String>, may_have_acted: bool) -> Error {
        let (noun, members) = (self.noun, first_few(members, MAX_MEMBERS_SHOWN));
        let reason = format!("the {noun} changed meanwhile ({members})");
        conflict(reason, may_have_acted)
    }
}

impl Call {
    /// Makes an update fail with [`Changed`](crate::ErrorKind::Changed) if the item is no longer
    /// its `original`. Members that the server changes by itself are sent with their new values.
    pub fn if_unchanged(self, original: Original) -> Self {
        let check = Arc::new((original, self.clone()));
        self.refusing_masks().only_if(move |may_have_acted| {
            let check = Arc::clone(&check);
            CallFuture::new(async move { check.0.check(&check.1, may_have_acted).await })
        })
    }
}
