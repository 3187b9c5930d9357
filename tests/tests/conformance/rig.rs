//! A simulator with a client, and scripted replies.

use std::time::Duration;

use asm_codegen::spec::{self, Operation};
use asm_generated::{Client, Error, Format};
use asm_sim::{ApiKey, Fault, Reply, Request, Simulator};
use tokio::runtime::{self, Runtime};

use crate::example::Example;
use crate::glue::{CallCase, Given, Sample};
use crate::inputs::Inputs;

pub struct Rig {
    pub sim: Simulator,
    pub key: ApiKey,
    runtime: Runtime,
}

impl Rig {
    pub fn new() -> Self {
        let sim = Simulator::builder().job_polls(0).start().unwrap();
        let runtime = runtime::Builder::new_current_thread().enable_all().build();
        Self {
            key: sim.issue_key(),
            sim,
            runtime: runtime.unwrap(),
        }
    }

    pub fn client(&self, format: Format) -> Client {
        let builder = Client::builder(self.sim.url()).api_key(self.key.key(), self.key.secret());
        let pause = Duration::from_millis(1);
        builder
            .format(format)
            .retry_delay(pause, pause)
            .build()
            .unwrap()
    }

    pub fn run<T>(&self, work: impl Future<Output = T>) -> T {
        self.runtime.block_on(work)
    }

    pub fn call(&self, client: &Client, case: &CallCase, inputs: &Inputs) -> Result<Sample, Error> {
        let inputs = &inputs.typed;
        self.run((case.start)(&Given { client, inputs }))
    }

    /// Answers with the replies in turn, the last for good, and forgets the requests so far.
    pub fn script(&self, operation: &Operation, replies: &[Reply]) {
        self.sim.clear_faults();
        self.sim.take_requests();
        for (position, reply) in replies.iter().enumerate() {
            let fault = Fault::reply(reply.clone()).on(operation.route.to_string());
            let is_last = position + 1 == replies.len();
            self.sim
                .inject(if is_last { fault } else { fault.times(1) })
                .unwrap();
        }
    }

    #[track_caller]
    pub fn only_request(&self, context: &str) -> Request {
        let mut requests = self.sim.take_requests();
        assert_eq!(requests.len(), 1, "{context}: {requests:?}");
        requests.remove(0)
    }
}

pub fn case(cases: &'static [CallCase], key: &str) -> &'static CallCase {
    let case = cases.iter().find(|case| case.key == key);
    case.unwrap_or_else(|| panic!("{key} has no case; run `cargo xtask regen`"))
}

/// The format that an operation uses for a client that prefers `format`.
pub fn format_of(operation: &Operation, format: Format) -> Format {
    match operation.format {
        Some(spec::Format::Json) => Format::Json,
        Some(spec::Format::Xml) => Format::Xml,
        None => format,
    }
}

pub fn media_type(format: Format) -> &'static str {
    if format == Format::Json {
        "application/json"
    } else {
        "application/xml"
    }
}

pub fn reply_with(status: u16, example: &Example, format: Format) -> Reply {
    Reply::new(status).body(media_type(format), example.document(format))
}
