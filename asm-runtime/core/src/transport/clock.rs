//! Tracks the skew between the appliance's clock and this machine's.

use std::sync::atomic::{AtomicI64, Ordering};

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimeParser;
use reqwest::header::{DATE, HeaderMap, HeaderName};

/// A difference of up to this many seconds is put down to rounding and network delay.
const NOISE: i64 = 5;

#[derive(Default)]
pub(crate) struct Clock {
    skew: AtomicI64,
}

impl Clock {
    /// How many seconds the appliance is ahead of this machine.
    pub fn skew(&self) -> i64 {
        self.skew.load(Ordering::Relaxed)
    }

    /// The appliance's time, in Unix seconds.
    pub fn now(&self) -> i64 {
        Timestamp::now().as_second() + self.skew()
    }

    /// Whether a request was signed with the wrong time, judged by the latest known skew.
    pub fn disagrees_with(&self, timestamp: i64) -> bool {
        (self.now() - timestamp).abs() > NOISE
    }

    pub fn set_from(&self, headers: &HeaderMap) {
        if let Some(theirs) = date_header(headers, &DATE) {
            let skew = theirs - Timestamp::now().as_second();
            let skew = if skew.abs() > NOISE { skew } else { 0 };
            self.skew.store(skew, Ordering::Relaxed);
        }
    }

    /// Describes the skew for an error message, if there is any.
    pub fn complaint(&self) -> Option<String> {
        let skew = self.skew();
        let side = if skew > 0 { "ahead of" } else { "behind" };
        (skew != 0).then(|| {
            format!(
                "its clock is {} seconds {side} this machine's, \
                 and signing with the appliance's time did not help",
                skew.abs()
            )
        })
    }
}

/// An HTTP date in any of its three forms, in Unix seconds.
pub(crate) fn date_header(headers: &HeaderMap, name: &HeaderName) -> Option<i64> {
    let text = headers.get(name)?.to_str().ok()?;
    let date = match httpdate::parse_http_date(text) {
        Ok(date) => Timestamp::try_from(date),
        // Some servers write an email date, with a zone such as `+0200` in place of `GMT`.
        Err(_) => DateTimeParser::new().parse_timestamp(text),
    };
    date.ok().map(|date| date.as_second())
}
