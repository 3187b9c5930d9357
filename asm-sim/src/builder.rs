use std::time::Duration;

use asm_sim_engine::Settings;

use crate::state::ITEM_RULES;
use crate::{ApplianceKind, Error, Simulator};

/// The settings of a [`Simulator`] that has not started yet.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(crate) appliance: ApplianceKind,
    /// `None` stands for that of the kind, as it does for `domain`.
    base_path: Option<String>,
    port: u16,
    tls: bool,
    record: bool,
    seed: u64,
    pub(crate) devices: usize,
    job_polls: u32,
    pub(crate) domain: Option<String>,
    /// Names and passwords. If a name appears twice, the later password applies.
    pub(crate) users: Vec<(String, String)>,
    pub(crate) token_lifetime: Duration,
}

/// The name, and also the password, of the user that every simulator has.
pub(crate) const ADMIN: &str = "admin";

impl Default for Builder {
    fn default() -> Self {
        Self {
            appliance: ApplianceKind::default(),
            base_path: None,
            port: 0,
            tls: false,
            record: true,
            seed: 0,
            devices: 24,
            job_polls: 2,
            domain: None,
            users: vec![(ADMIN.to_owned(), ADMIN.to_owned())],
            token_lifetime: Duration::from_secs(300),
        }
    }
}

impl Builder {
    /// Which appliance to imitate. The default serves every route of the spec.
    pub fn appliance(self, appliance: ApplianceKind) -> Self {
        Self { appliance, ..self }
    }

    /// Where the API is served: by default, where the kind of appliance serves it.
    pub fn base_path(mut self, path: impl Into<String>) -> Self {
        self.base_path = Some(path.into());
        self
    }

    /// The port on 127.0.0.1. The default, 0, takes any free one.
    pub fn port(self, port: u16) -> Self {
        Self { port, ..self }
    }

    /// Whether to serve HTTPS, with a self-signed [certificate](Simulator::certificate) made at start.
    pub fn tls(self, tls: bool) -> Self {
        Self { tls, ..self }
    }

    /// Whether to keep the [requests](Simulator::requests).
    /// On by default. Turn it off to save memory in a long run.
    pub fn record(self, record: bool) -> Self {
        Self { record, ..self }
    }

    /// The random seed. It decides the devices, the ids and which requests
    /// a [share](crate::Fault::share) of faults hits.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many devices the inventory starts with: 24 by default, a million at most.
    pub fn devices(self, devices: usize) -> Self {
        Self { devices, ..self }
    }

    /// How many reads show a job as running before it ends. The default is 2.
    pub fn job_polls(self, job_polls: u32) -> Self {
        Self { job_polls, ..self }
    }

    /// The domain of the users: by default that of the kind of appliance, or else `ASMLOCAL`.
    pub fn domain(mut self, domain: impl Into<String>) -> Self {
        self.domain = Some(domain.into());
        self
    }

    /// Adds a user besides `admin`, or changes the password of one.
    pub fn user(mut self, name: impl Into<String>, password: impl Into<String>) -> Self {
        self.users.push((name.into(), password.into()));
        self
    }

    /// How long a PowerFlex Manager 4.x access token lasts. 5 minutes by default.
    pub fn token_lifetime(mut self, lifetime: Duration) -> Self {
        self.token_lifetime = lifetime;
        self
    }

    /// Starts the simulator on a thread of its own. It accepts connections once this returns.
    ///
    /// # Errors
    ///
    /// When the port is taken, there are too many devices, the base path is not a plain path,
    /// or the system refuses a thread.
    pub fn start(self) -> Result<Simulator, Error> {
        Simulator::start_with(&self)
    }

    pub(crate) fn engine_settings(&self) -> Settings {
        let is_version_4 = self.appliance.is_version_4();
        Settings {
            port: self.port,
            tls: self.tls,
            record: self.record,
            seed: self.seed,
            job_polls: self.job_polls,
            base_path: self.base_path.clone(),
            kind: self.appliance.facts(),
            loose_paths: is_version_4,
            python_values: is_version_4,
            is_strict: false,
            bad_sort_code: is_version_4.then_some("PARSE002"),
            bad_filter_code: is_version_4.then_some("FILTER002"),
            items: ITEM_RULES,
        }
    }
}
