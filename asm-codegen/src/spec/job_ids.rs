//! Where a waiter finds the id of the job that a call has started. Both `check` and `lower` ask here.

use indexmap::IndexMap;

use super::{Operation, Resource, Route, TypeRef, Waiter};

/// The resource and the operation that an entry of `after` names, if they are another resource's.
pub(crate) fn starter<'a>(
    resources: &'a IndexMap<String, Resource>,
    own: &Resource,
    key: &'a str,
) -> Option<(&'a str, &'a str, &'a Operation)> {
    let (resource, name) = (key.split_once('.')).filter(|_| !own.operations.contains_key(key))?;
    Some((
        resource,
        name,
        resources.get(resource)?.operations.get(name)?,
    ))
}

/// A call that starts a waiter's job.
pub(crate) struct JobStart<'a> {
    pub waiter: &'a Waiter,
    pub poll: &'a Operation,
    /// The call as `after` names it.
    pub key: &'a str,
    pub call: &'a Operation,
    pub is_of_other_resource: bool,
    /// Whether a type is a model with a property at this path.
    pub has_property: &'a dyn Fn(&'a TypeRef, &str) -> bool,
}

impl<'a> JobStart<'a> {
    /// The description's `FollowUp::ids`, or the placeholder that nothing supplies.
    pub fn ids(&self) -> Result<Vec<Option<String>>, &'a str> {
        let placeholders = Vec::from_iter(self.poll.route.placeholders());
        let mut ids = Vec::new();
        for (position, name) in placeholders.iter().copied().enumerate() {
            let is_last = position + 1 == placeholders.len();
            let source = match self.waiter.id_from.get(self.key).filter(|_| is_last) {
                Some(given) => self.in_path(given).or_else(|| self.in_reply(given)),
                // Within one resource, a placeholder's name means the same in every route.
                None if !self.is_of_other_resource && self.waiter.location.is_none() => {
                    ids.push(self.in_path(name));
                    continue;
                }
                None => self
                    .shared(position)
                    .or_else(|| self.by_name(name, is_last)),
            };
            if source.is_none() && self.waiter.location.is_none() {
                return Err(name);
            }
            ids.push(source);
        }
        ids.extend((self.waiter.location.iter()).map(|header| Some(format!("{{header}}{header}"))));
        Ok(ids)
    }

    fn in_path(&self, name: &str) -> Option<String> {
        self.call.path.contains_key(name).then(|| name.to_owned())
    }

    fn replies(&self) -> impl Iterator<Item = &'a TypeRef> + use<'a> {
        self.call
            .returns
            .iter()
            .chain(self.call.replies.values().flatten())
    }

    fn in_reply(&self, path: &str) -> Option<String> {
        (self.replies().any(|ty| (self.has_property)(ty, path))).then(|| format!("{{reply}}{path}"))
    }

    /// The call's placeholder at this position, if the two routes are alike up to there.
    fn shared(&self, position: usize) -> Option<String> {
        let start = |route: &Route| {
            String::from_iter(route.shape().split_inclusive('}').take(position + 1))
        };
        let name = self.call.route.placeholders().nth(position)?;
        (start(&self.call.route) == start(&self.poll.route)).then(|| name.to_owned())
    }

    /// In `POST /servers/{id}/reboot` and `GET /tasks/{id}`, `id` means two things. So a name is not
    /// enough for the job's own id.
    fn by_name(&self, name: &str, is_last: bool) -> Option<String> {
        let returns_job = self
            .replies()
            .any(|ty| Some(ty) == self.poll.returns.as_ref());
        let is_telling = !name.eq_ignore_ascii_case("id");
        (self.in_path(name).filter(|_| is_telling))
            .or_else(|| self.in_reply(name).filter(|_| is_telling || returns_job))
            .or_else(|| self.in_reply("id").filter(|_| is_last && returns_job))
    }
}
