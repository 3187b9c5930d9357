//! Reads the stored state for a test, without faults and without advancing any job.

use percent_encoding::percent_decode_str;

use super::{JobState, State};
use crate::Error;
use crate::error::Cause;
use crate::routing::{self, Route};

const ITEM: &str = "an item, such as `/Network/n1` or `/NTP`";
const COLLECTION: &str = "a collection, such as `/Network`";

impl State {
    pub fn item(&mut self, path: &str) -> Result<Option<String>, Error> {
        let item = match locate(path, "get", ITEM)? {
            (model, Some(id)) => self.collection(model).get(&id).ok(),
            (model, None) => self.settings.get(model).cloned(),
        };
        Ok(item.map(|item| item.to_string()))
    }

    pub fn ids(&mut self, path: &str) -> Result<Vec<String>, Error> {
        let (model, _) = locate(path, "list", COLLECTION)?;
        let all = self.collection(model);
        Ok(all.iter().map(|item| all.id_of(item)).collect())
    }

    pub fn last_job(&self, path: &str) -> Result<Option<JobState>, Error> {
        let (model, id) = locate(path, "get", ITEM)?;
        Ok(id.and_then(|id| self.last_jobs.get(&(model, id)).copied()))
    }
}

/// The model and the id, if any, in a path of the operation that has this key. The path lacks the base path.
fn locate(
    path: &str,
    key: &str,
    expected: &'static str,
) -> Result<(&'static str, Option<String>), Error> {
    if let Some(Route::Spec(resource, operation)) = routing::operation_at("GET", path)
        && operation.key == key
        && let Some(model) = resource.model()
    {
        let id = path.rsplit('/').next().filter(|_| operation.names_item());
        let id = id.map(|id| percent_decode_str(id).decode_utf8_lossy().into_owned());
        return Ok((model, id));
    }
    let path = path.to_owned();
    Err(Error::new(Cause::Path { path, expected }))
}
