//! Waits for a job that no `WaitRule` can describe, such as one that spans several items.

use std::time::Instant;

use super::pace::{self, Pace, REFUSALS_TOLERATED};
use super::plan::Ending;
use super::{Progress, Waiter};
use crate::call::CallFuture;
use crate::error::{Error, ErrorKind, FailedPart};

/// A job that handwritten code polls and judges.
pub trait CustomJob: Send + 'static {
    /// The keys of the job's resource and of the job itself.
    const NAME: [&'static str; 2];
    /// What errors call the job, such as "the firmware update".
    const LABEL: &'static str;
    /// The default deadline.
    const DEADLINE_MINUTES: u32;
    /// How long the job may show no activity before it is judged.
    const SETTLE_SECONDS: u32;

    /// Sends the call that starts the job. Returns false if there is none to send.
    fn start(&mut self) -> impl Future<Output = Result<bool, Error>> + Send;

    /// Polls once. `has_settled` says that no poll has shown activity for the settling time.
    fn poll(
        &mut self,
        has_settled: bool,
    ) -> impl Future<Output = Result<Observation, Error>> + Send;
}

/// What one poll of a [`CustomJob`] showed.
#[derive(Debug)]
pub struct Observation {
    /// The status to report.
    pub status: String,
    /// Whether the job showed activity, which restarts the settling time.
    pub is_active: bool,
    /// `None` to poll again.
    pub verdict: Option<Verdict>,
}

/// How a [`CustomJob`] ended. The job succeeded if both lists are empty.
#[derive(Debug, Default)]
pub struct Verdict {
    /// The name of each part that failed, and why.
    pub failed: Vec<(String, String)>,
    /// The name of each part whose outcome is unknown, and why.
    pub unknown: Vec<(String, String)>,
}

impl Verdict {
    fn into_result(self) -> Result<(), Error> {
        let failed = (self.failed.into_iter()).map(|(name, why)| FailedPart::new(name, why));
        let failed = Vec::from_iter(failed);
        let mut reasons = Vec::from_iter(failed.iter().map(ToString::to_string));
        let unknown = self.unknown.iter();
        reasons.extend(unknown.map(|(name, why)| format!("{name} has no known result: {why}")));
        let kind = match (&failed[..], &reasons[..]) {
            (_, []) => return Ok(()),
            ([], _) => ErrorKind::JobNotSeen,
            _ => ErrorKind::JobFailed,
        };
        let error = Error::new(kind, reasons.join("; ")).with_failed_parts(failed);
        Err(error.with_outcome_unknown(kind == ErrorKind::JobNotSeen))
    }
}

/// Makes the waiter for a [`CustomJob`].
pub fn wait_for<J: CustomJob>(job: J) -> Waiter<()> {
    Waiter {
        subject: J::LABEL.to_owned(),
        pace: Pace::new(J::DEADLINE_MINUTES, J::SETTLE_SECONDS),
        run: Box::new(|pace| CallFuture::new(run(job, pace))),
        finish: drop,
    }
}

async fn run<J: CustomJob>(mut job: J, mut pace: Pace) -> Result<Ending, Error> {
    crate::task::runtime()?;
    let has_sent_call = job.start().await?;
    let mut progress = Progress::new(J::NAME);
    if has_sent_call {
        (pace.report)(&progress);
    }
    let started = Instant::now();
    let (mut last_active, mut refusals_left) = (started, REFUSALS_TOLERATED);
    let unfinished = |error: Error| match has_sent_call {
        true => Err(error.after_acting()),
        false => Err(error),
    };
    let outcome = loop {
        let poll = job.poll(last_active.elapsed() >= pace.settling_time);
        let ending = match pace::within(pace.time_left(started), poll).await {
            Ok(seen) => {
                refusals_left = REFUSALS_TOLERATED;
                (progress.status, progress.error) = (Some(seen.status), None);
                progress.has_seen_item = true;
                if seen.is_active {
                    last_active = Instant::now();
                }
                seen.verdict.map(Verdict::into_result)
            }
            Err(error) => {
                progress.error = Some(error.clone());
                (!pace::survives(&error, &mut refusals_left)).then(|| unfinished(error))
            }
        };
        pace.after_poll(&mut progress, started);
        match ending {
            Some(ending) => break ending,
            None if pace.time_left(started).is_zero() => break unfinished(pace.overdue(&progress)),
            None => pace.pause(started).await,
        }
    };
    outcome.map(|()| None).map_err(|error| {
        let error = error
            .about_job(None, progress.status)
            .accepted_if(has_sent_call);
        error.in_call(format!("waiting on {}", J::LABEL))
    })
}
