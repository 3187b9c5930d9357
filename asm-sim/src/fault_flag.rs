//! Reads the value of `--fault`.

use std::str::FromStr;
use std::time::Duration;

use asm_sim::Fault;

pub const HELP: &str = "\
Inject a fault, as in 'status=503;on=GET /pets;times=2'. Repeat the flag for several

The faults are status=CODE, error-with-ok-status=TEXT, sign-in-page, drop-before-acting, drop-after-acting, \
expired-key, restart=REQUESTS, latency=MILLISECONDS, page-cap=ITEMS, short-list=ITEMS, ignore-offset, ignore-limit, \
drift, job-fails=REASON, job-ends-in=STATUS, job-hangs, job-never-starts, stale-status=READS and devices-fail=COUNT.

After a semicolon, on=ROUTE, after=REQUESTS, times=REQUESTS and share=FRACTION say which requests it hits.";

pub fn parse(text: &str) -> Result<Fault, String> {
    let mut parts = text.split(';').map(|part| match part.split_once('=') {
        Some((name, value)) => (name.trim(), Some(value.trim())),
        None => (part.trim(), None),
    });
    let fault = match parts.next().unwrap_or_default() {
        ("status", Some(code)) => Fault::status(number(code)?),
        ("error-with-ok-status", Some(message)) => Fault::error_with_ok_status(message),
        ("sign-in-page", None) => Fault::sign_in_page(),
        ("drop-before-acting", None) => Fault::drop_before_acting(),
        ("drop-after-acting", None) => Fault::drop_after_acting(),
        ("expired-key", None) => Fault::expired_key(),
        ("restart", Some(requests)) => Fault::restart(number(requests)?),
        ("latency", Some(delay)) => Fault::latency(Duration::from_millis(number(delay)?)),
        ("page-cap", Some(items)) => Fault::page_cap(number(items)?),
        ("short-list", Some(items)) => Fault::short_list(number(items)?),
        ("ignore-offset", None) => Fault::ignore_offset(),
        ("ignore-limit", None) => Fault::ignore_limit(),
        ("drift", None) => Fault::drift(),
        ("job-fails", reason) => {
            Fault::job_fails(reason.unwrap_or("The simulator failed this job"))
        }
        ("job-ends-in", Some(status)) => Fault::job_ends_in(status),
        ("job-hangs", None) => Fault::job_hangs(),
        ("job-never-starts", None) => Fault::job_never_starts(),
        ("stale-status", Some(reads)) => Fault::stale_status(number(reads)?),
        ("devices-fail", Some(count)) => {
            Fault::devices_fail(number(count)?, "The simulator failed this device")
        }
        _ => return Err("no fault has this form; --help lists them".to_owned()),
    };
    parts.try_fold(fault, |fault, part| match part {
        ("on", Some(route)) => Ok(fault.on(route)),
        ("after", Some(requests)) => Ok(fault.after(number(requests)?)),
        ("times", Some(requests)) => Ok(fault.times(number(requests)?)),
        ("share", Some(share)) => Ok(fault.share(number(share)?)),
        (name, _) => Err(format!(
            "{name:?} is not one of on=, after=, times= and share="
        )),
    })
}

fn number<T: FromStr>(text: &str) -> Result<T, String> {
    text.parse()
        .map_err(|_| format!("{text:?} is not a number in the range that is allowed here"))
}
