//! The appliance's time, where it differs from ours.

use std::sync::atomic::{AtomicI64, Ordering};

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimeParser;
use reqwest::header::{DATE, HeaderMap, HeaderName};

/// Smaller differences, in seconds, come from rounding and the trip.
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

    /// Whether a timestamp that was just used is off by what is known now.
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

    /// A clause on the skew, if there is one.
    pub fn complaint(&self) -> Option<String> {
        let skew = self.skew();
        let side = if skew > 0 { "ahead of" } else { "behind" };
        (skew != 0).then(|| {
            format!(
                "its clock is {} seconds {side} this machine's, \
                 and signing with its time did not make up for the skew",
                skew.abs()
            )
        })
    }
}

/// An HTTP date, in Unix seconds.
pub(crate) fn date_header(headers: &HeaderMap, name: &HeaderName) -> Option<i64> {
    let date = DateTimeParser::new().parse_timestamp(headers.get(name)?);
    date.ok().map(|date| date.as_second())
}
