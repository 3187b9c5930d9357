//! The injected faults, and the choice of which ones hit a request.

use std::time::Duration;

use serde_json::Value;

use crate::fault::{Effect, Fault, Interruption, JobEnd};
use crate::http::Request;
use crate::lookup::{names_item, reads_list, waiter};
use crate::pattern::Pattern;
use crate::routing::{Route, Router};

/// The combined effects of the faults that hit one request.
#[derive(Debug, Default)]
pub(crate) struct Effects {
    pub latency: Duration,
    pub page_cap: Option<usize>,
    pub ignore_offset: bool,
    pub ignore_limit: bool,
    pub short_list: Option<usize>,
    pub drift: bool,
    pub job_end: Option<JobEnd>,
    pub stale_reads: Option<u32>,
    /// How many devices fail, and why.
    pub failed_devices: Option<(usize, String)>,
    pub interruption: Option<Interruption>,
}

impl Effects {
    /// Whether an earlier fault set an effect of this kind. The later fault is then kept for another request.
    fn already_has(&self, effect: &Effect) -> bool {
        match effect {
            Effect::Interrupt(_) => self.interruption.is_some(),
            Effect::Job(_) => self.job_end.is_some(),
            Effect::ShortList(_) => self.short_list.is_some(),
            Effect::Drift => self.drift,
            Effect::StaleStatus(_) => self.stale_reads.is_some(),
            Effect::FailedDevices(..) => self.failed_devices.is_some(),
            _ => false,
        }
    }

    fn add(&mut self, effect: &Effect) {
        match effect {
            Effect::Latency(delay) => self.latency = self.latency.saturating_add(*delay),
            Effect::PageCap(cap) => self.page_cap = Some(self.page_cap.unwrap_or(*cap).min(*cap)),
            Effect::IgnoreOffset => self.ignore_offset = true,
            Effect::IgnoreLimit => self.ignore_limit = true,
            Effect::ShortList(items) => self.short_list = Some(*items),
            Effect::Drift => self.drift = true,
            Effect::StaleStatus(reads) => self.stale_reads = Some(*reads),
            Effect::FailedDevices(count, why) => self.failed_devices = Some((*count, why.clone())),
            Effect::Job(job_end) => self.job_end = Some(job_end.clone()),
            Effect::Interrupt(interruption) => self.interruption = Some(interruption.clone()),
        }
    }
}

pub(crate) enum Target {
    AllButLogins,
    Route(String),
    Path(Pattern),
}

impl Target {
    pub fn covers(&self, request: &Request, route: Option<&Route>) -> bool {
        match self {
            Self::AllButLogins => !route.is_some_and(Route::is_login),
            Self::Route(name) => route.is_some_and(|route| route.name == *name),
            Self::Path(pattern) => pattern.matches(request.method(), request.relative_path()),
        }
    }
}

/// The faults that may still hit a request.
pub struct ActiveFaults {
    faults: Vec<(Target, Fault)>,
    /// How many more requests the restart in progress lasts for.
    pub(crate) restart_left: u64,
    random: fastrand::Rng,
}

impl ActiveFaults {
    pub(crate) fn new(random: fastrand::Rng) -> Self {
        Self {
            faults: Vec::new(),
            restart_left: 0,
            random,
        }
    }

    pub(crate) fn add(&mut self, fault: Fault, router: &Router) -> Result<(), String> {
        if !(0.0..=1.0).contains(&fault.share) {
            return Err(format!("a share must be from 0 to 1, not {}", fault.share));
        }
        match &fault.effect {
            Effect::Interrupt(Interruption::Reply(reply)) => reply.check()?,
            Effect::Interrupt(Interruption::Restart(0)) => {
                return Err("a restart must last for at least one request".to_owned());
            }
            _ => {}
        }
        let target = match &fault.route {
            Some(route) => target(route, fault.needs_known_route, router)?,
            None => Target::AllButLogins,
        };
        self.faults.push((target, fault));
        Ok(())
    }

    /// Removes every fault, and ends a restart in progress.
    pub fn clear(&mut self) {
        self.faults.clear();
        self.restart_left = 0;
    }

    /// Whether a restart is in progress. If so, this request counts towards its end.
    pub(crate) fn is_restarting(&mut self) -> bool {
        let left = self.restart_left;
        self.restart_left = left.saturating_sub(1);
        left > 0
    }

    /// The effects of the faults that hit this request. Each hit counts towards its fault's `times`.
    pub(crate) fn effects_for(
        &mut self,
        request: &Request,
        route: Option<&Route>,
        router: &Router,
    ) -> Effects {
        let mut effects = Effects::default();
        self.faults.retain(|(_, fault)| fault.times != Some(0));
        for (target, fault) in &mut self.faults {
            if !target.covers(request, route) || !applies_to(&fault.effect, route, router) {
                continue;
            }
            if fault.after > 0 {
                fault.after -= 1;
            } else if !effects.already_has(&fault.effect) && self.random.f64() < fault.share {
                fault.times = fault.times.map(|left| left - 1);
                effects.add(&fault.effect);
            }
        }
        effects
    }
}

/// Whether the effect means anything on this route. Other requests do not use the fault up.
fn applies_to(effect: &Effect, route: Option<&Route>, router: &Router) -> bool {
    let described = route.and_then(|route| route.operation);
    let job = described
        .and_then(|(resource, operation)| waiter(router.api, resource, operation, &Value::Null));
    let is_list = described.is_some_and(|(_, operation)| reads_list(operation));
    let has_id = described.is_some_and(|(_, operation)| names_item(operation));
    let finds_devices = router.settings.items.finds_devices;
    match effect {
        Effect::ShortList(_) => is_list,
        Effect::Drift => is_list && (!has_id || router.settings.is_strict),
        Effect::Job(_) => job.is_some(),
        Effect::StaleStatus(_) => job.is_some() && has_id,
        Effect::FailedDevices(..) => job.is_some_and(|(_, model)| Some(model) == finds_devices),
        _ => true,
    }
}

pub(crate) fn target(text: &str, must_be_known: bool, router: &Router) -> Result<Target, String> {
    let pattern = router.pattern(text).ok_or_else(|| {
        format!("`{text}` is not a method and a path, such as `GET /users/{{id}}`")
    })?;
    if let Some(route) = router.matching_route(&pattern) {
        Ok(Target::Route(route.name.clone()))
    } else if !must_be_known || router.serves(&pattern) {
        Ok(Target::Path(pattern))
    } else {
        Err(format!("the spec has no route `{text}`"))
    }
}
