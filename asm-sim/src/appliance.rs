//! ASM as a layer on the engine: its description, its own state and its error bodies.

use std::sync::LazyLock;

use asm_description::{Api, Format, Operation};
use asm_sim_engine::{ApiError, Layer, Request, body};
use indexmap::IndexMap;
use jiff::Timestamp;
use serde_json::json;

use crate::sessions::Sessions;
use crate::state::Execution;
use crate::{ApplianceKind, Builder};

/// Parsed once, because a run of tests starts thousands of simulators.
pub(crate) static API: LazyLock<Api> = LazyLock::new(|| {
    Api::from_json(include_str!("api.json")).expect("regen writes api.json in this shape")
});

pub(crate) struct Appliance {
    pub kind: ApplianceKind,
    pub sessions: Sessions,
    /// How many devices the inventory starts with.
    pub devices: usize,
    /// Every job so far, keyed by its name.
    pub executions: IndexMap<String, Execution>,
}

impl Appliance {
    pub fn new(settings: &Builder, random: fastrand::Rng) -> Self {
        Self {
            kind: settings.appliance,
            sessions: Sessions::new(settings, random),
            devices: settings.devices,
            executions: IndexMap::new(),
        }
    }
}

impl Layer for Appliance {
    fn sessions(&mut self) -> &mut dyn asm_sim_engine::Sessions {
        &mut self.sessions
    }

    fn error_body(
        error: &ApiError,
        request: &Request,
        _: (&Api, Option<&Operation>),
        now: Timestamp,
    ) -> (&'static str, String) {
        let (code, text, time) = (error.code, &error.message, format!("{now:.3}"));
        if request.path().starts_with("/rest/") {
            let message =
                json!({"code": code, "severity": "ERROR", "message": text, "timestamp": time});
            let body = json!({"http_status_code": error.status, "messages": [message]});
            return ("application/json", body.to_string());
        }
        let message = json!({
            "messageCode": code,
            "severity": "CRITICAL",
            "displayMessage": text,
            "timeStamp": time,
        });
        if body::accepted(request) == Some(Format::Xml) {
            let list = json!({"Messages": {"AsmDetailedMessage": message}});
            let xml = body::untyped_xml(&API, "AsmDetailedMessageList", &list);
            return ("application/xml", xml);
        }
        let body = json!({"messages": [message]});
        ("application/json", body.to_string())
    }
}
