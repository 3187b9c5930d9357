//! A wait whose job is chosen only after a look at the server.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::{Pace, Waiter};
use crate::call::CallFuture;
use crate::error::Error;

/// Runs the waiter that `choose` gives, with the default times of `like`.
///
/// If that fails, `choose` is given the error, and may pass it on or give one more waiter. `None` says
/// that there is nothing to wait for, and suits only a `like` that can end without an item.
pub fn wait_in_turns<T: 'static, Choice>(
    like: Waiter<T>,
    choose: impl Fn(Option<Error>) -> Choice + Send + 'static,
) -> Waiter<T>
where
    Choice: Future<Output = Result<Option<Waiter<T>>, Error>> + Send,
{
    let run = move |pace: Pace| {
        CallFuture::new(async move {
            let (started, report) = (Instant::now(), Arc::new(Mutex::new(pace.report)));
            let mut failure = None;
            loop {
                let is_last = failure.is_some();
                let Some(waiter) = choose(failure).await? else {
                    return Ok(None);
                };
                let spent = if is_last {
                    started.elapsed()
                } else {
                    Duration::ZERO
                };
                let report = Arc::clone(&report);
                let turn = Pace {
                    deadline: pace.deadline.saturating_sub(spent),
                    interval: pace.interval,
                    settling_time: pace.settling_time,
                    report: Box::new(move |progress| {
                        if let Ok(mut report) = report.lock() {
                            report(progress);
                        }
                    }),
                };
                match (waiter.run)(turn).await {
                    Err(error) if !is_last => failure = Some(error),
                    outcome => return outcome,
                }
            }
        })
    };
    Waiter {
        run: Box::new(run),
        ..like
    }
}

/// The same wait, which gives nothing.
pub fn without_result<T>(waiter: Waiter<T>) -> Waiter<()> {
    Waiter {
        subject: waiter.subject,
        pace: waiter.pace,
        run: waiter.run,
        finish: drop,
    }
}
