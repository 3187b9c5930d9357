//! The faults in force, and which of them hit a request.

use std::time::Duration;

use crate::Fault;
use crate::fault::{Effect, Fate, Interruption};
use crate::routing::{self, Pattern, Route};

/// All that the faults do to one request.
#[derive(Debug, Default)]
pub(crate) struct Mischief {
    pub latency: Duration,
    pub page_cap: Option<usize>,
    pub ignore_offset: bool,
    pub ignore_limit: bool,
    pub fate: Option<Fate>,
    pub interruption: Option<Interruption>,
}

impl Mischief {
    /// Whether an earlier fault has settled what this one would, so that this one waits its turn.
    fn precludes(&self, effect: &Effect) -> bool {
        match effect {
            Effect::Interrupt(_) => self.interruption.is_some(),
            Effect::Job(_) => self.fate.is_some(),
            _ => false,
        }
    }

    fn add(&mut self, effect: &Effect) {
        match effect {
            Effect::Latency(delay) => self.latency = self.latency.saturating_add(*delay),
            Effect::PageCap(cap) => self.page_cap = Some(self.page_cap.unwrap_or(*cap).min(*cap)),
            Effect::IgnoreOffset => self.ignore_offset = true,
            Effect::IgnoreLimit => self.ignore_limit = true,
            Effect::Job(fate) => self.fate = Some(fate.clone()),
            Effect::Interrupt(interruption) => self.interruption = Some(interruption.clone()),
        }
    }
}

enum Target {
    AllButLogins,
    Route(&'static str),
    Path(Pattern),
}

pub(crate) struct Injected {
    faults: Vec<(Target, Fault)>,
    random: fastrand::Rng,
}

impl Injected {
    pub fn new(random: fastrand::Rng) -> Self {
        let faults = Vec::new();
        Self { faults, random }
    }

    pub fn add(&mut self, fault: Fault) -> Result<(), String> {
        if !(0.0..=1.0).contains(&fault.share) {
            return Err(format!("a share is from 0 to 1, not {}", fault.share));
        }
        if let Effect::Interrupt(Interruption::Reply(reply)) = &fault.effect {
            reply.check()?;
        }
        let target = match &fault.route {
            Some(route) => target(route, fault.needs_known_route)?,
            None => Target::AllButLogins,
        };
        self.faults.push((target, fault));
        Ok(())
    }

    pub fn clear(&mut self) {
        self.faults.clear();
    }

    /// Uses up the faults that hit this request.
    pub fn draw(&mut self, method: &str, path: &str, route: Option<Route>) -> Mischief {
        let mut mischief = Mischief::default();
        self.faults.retain(|(_, fault)| fault.times != Some(0));
        for (target, fault) in &mut self.faults {
            let is_aimed_here = match target {
                Target::AllButLogins => !route.is_some_and(Route::is_login),
                Target::Route(name) => route.is_some_and(|route| route.name() == *name),
                Target::Path(pattern) => pattern.matches(method, routing::under_base(path)),
            };
            let needs_job = matches!(fault.effect, Effect::Job(_));
            if !is_aimed_here || (needs_job && !route.is_some_and(Route::starts_job)) {
                continue;
            }
            if fault.after > 0 {
                fault.after -= 1;
            } else if !mischief.precludes(&fault.effect) && self.random.f64() < fault.share {
                fault.times = fault.times.map(|left| left - 1);
                mischief.add(&fault.effect);
            }
        }
        mischief
    }
}

fn target(text: &str, must_be_known: bool) -> Result<Target, String> {
    let pattern = Pattern::parse(text).ok_or_else(|| {
        format!("`{text}` is not a method and a path, such as `GET /Network/{{networkId}}`")
    })?;
    if let Some(route) = routing::with_shape(&pattern) {
        Ok(Target::Route(route.name()))
    } else if !must_be_known || routing::serves(&pattern) {
        Ok(Target::Path(pattern))
    } else {
        Err(format!("the spec has no route `{text}`"))
    }
}
