use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use asm_description::Api;
use asm_description::collections::Plan;

use super::credentials::Credentials;
use super::{Inferred, Simulator, items_file};
use crate::error::{Cause, Error};
use crate::settings::Settings;

/// The settings of a [`Simulator`] that has not started yet.
#[derive(Clone)]
#[must_use]
pub struct Builder {
    description: &'static str,
    settings: Settings,
    secrets: Vec<String>,
    user: String,
    items: Vec<String>,
}

impl Builder {
    /// For the API that this text describes. Regen writes it to the crate's `api.json`.
    pub fn new(description: &'static str) -> Self {
        let settings = Settings {
            record: true,
            job_polls: 2,
            is_strict: true,
            ..Settings::default()
        };
        Self {
            description,
            settings,
            secrets: Vec::new(),
            user: "user".to_owned(),
            items: Vec::new(),
        }
    }

    /// The port on 127.0.0.1. The default, 0, takes any free one.
    pub fn port(mut self, port: u16) -> Self {
        self.settings.port = port;
        self
    }

    /// Where the API is served, in place of the spec's base path.
    pub fn base_path(mut self, path: impl Into<String>) -> Self {
        self.settings.base_path = Some(path.into());
        self
    }

    /// Whether to serve HTTPS, with a self-signed [certificate](Simulator::certificate) made at start.
    pub fn tls(mut self, tls: bool) -> Self {
        self.settings.tls = tls;
        self
    }

    /// Whether to keep the [requests](Simulator::requests). On by default.
    pub fn record(mut self, record: bool) -> Self {
        self.settings.record = record;
        self
    }

    /// The random seed. It decides the made-up values, and which requests a share of faults hits.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// How many reads show a job as running before it ends. The default is 2.
    pub fn job_polls(mut self, job_polls: u32) -> Self {
        self.settings.job_polls = job_polls;
        self
    }

    /// Accepts this token, key or password. Call it again to add another. Without it, any is accepted.
    pub fn credential(mut self, secret: impl Into<String>) -> Self {
        self.secrets.push(secret.into());
        self
    }

    /// The name of a caller whose credential has none. It owns what it creates. The default is `user`.
    pub fn user(mut self, name: impl Into<String>) -> Self {
        self.user = name.into();
        self
    }

    /// Starts with these items, as JSON: `{"format": 1, "items": {"/pets": [{"name": "Emma"}]}}`.
    pub fn items(mut self, json: impl Into<String>) -> Self {
        self.items.push(json.into());
        self
    }

    /// Starts the simulator on a thread of its own. It accepts connections once this returns.
    ///
    /// # Errors
    ///
    /// When the description or the items are unusable, the port is taken, or the system refuses a thread.
    pub fn start(self) -> Result<Simulator, Error> {
        let (api, plan) = parsed(self.description)?;
        self.start_with(api, plan)
    }

    pub(super) fn start_with(self, api: &'static Api, plan: Arc<Plan>) -> Result<Simulator, Error> {
        let layer = |random| Inferred {
            stored: plan.made_by_calls(api).collect(),
            plan,
            credentials: Credentials {
                api,
                secrets: self.secrets,
                user: self.user,
                issued: HashSet::new(),
                random,
            },
            places: HashMap::new(),
            counters: HashMap::new(),
            settings: HashMap::new(),
        };
        let engine = crate::simulator::Simulator::start(api, &self.settings, layer)?;
        for text in &self.items {
            let loaded = items_file::load(&mut engine.shared().state, engine.router(), text);
            loaded.map_err(|reason| {
                Error::new(Cause::Seed(format!(
                    "cannot start from the items: {reason}"
                )))
            })?;
        }
        Ok(Simulator(engine))
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Builder").finish_non_exhaustive()
    }
}

/// Each description is read once and then kept, because a run of tests starts many simulators.
fn parsed(description: &'static str) -> Result<(&'static Api, Arc<Plan>), Error> {
    static KNOWN: Mutex<Vec<(&str, &Api, Arc<Plan>)>> = Mutex::new(Vec::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, api, plan)) = known
        .iter()
        .find(|(text, ..)| std::ptr::eq(*text, description))
    {
        return Ok((api, Arc::clone(plan)));
    }
    let api = Api::from_json(description.trim_start_matches('\u{feff}'))
        .map_err(|error| Error::new(Cause::Description(error)))?;
    let api: &'static Api = Box::leak(Box::new(api));
    let plan = Arc::new(Plan::new(api));
    known.push((description, api, Arc::clone(&plan)));
    Ok((api, plan))
}
