//! How long to pause between attempts.

use std::time::Duration;

use jiff::Timestamp;
use reqwest::header::{DATE, HeaderMap, RETRY_AFTER};

use super::clock::date_header;

#[derive(Clone, Copy)]
pub struct RetryPolicy {
    pub max_attempts: u32,
    pub first_delay: Duration,
    pub longest_delay: Duration,
}

impl RetryPolicy {
    /// The pause after this many failed attempts. None if the call should give up.
    pub(crate) fn pause(&self, failures: u32, asked_for: Duration) -> Option<Duration> {
        if failures >= self.max_attempts || asked_for > self.longest_delay {
            return None;
        }
        let factor = 2_u32.saturating_pow(failures.saturating_sub(1));
        let full = self.first_delay.saturating_mul(factor);
        let half = full.min(self.longest_delay) / 2;
        Some(asked_for.max(half + half / 1024 * fastrand::u32(..=1024)))
    }
}

/// The pause that `Retry-After` asks for. A date there is measured from the reply's `Date` header, so
/// that clock skew does not matter.
pub(super) fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let text = headers.get(RETRY_AFTER)?.to_str().ok()?;
    let seconds = text.trim().parse().ok().or_else(|| {
        let now = date_header(headers, &DATE).unwrap_or_else(|| Timestamp::now().as_second());
        u64::try_from(date_header(headers, &RETRY_AFTER)? - now).ok()
    });
    seconds.map(Duration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::*;

    const POLICY: RetryPolicy = RetryPolicy {
        max_attempts: 100,
        first_delay: Duration::from_secs(1),
        longest_delay: Duration::from_secs(10),
    };

    #[test]
    fn pauses_double_up_to_the_longest_and_vary() {
        for (failures, full) in [(1, 1), (2, 2), (4, 8), (5, 10), (99, 10)] {
            let full = Duration::from_secs(full);
            let pause = |_| POLICY.pause(failures, Duration::ZERO).unwrap();
            let pauses: Vec<_> = (0..50).map(pause).collect();
            assert!(pauses.iter().all(|it| (full / 2..=full).contains(it)));
            assert!(pauses.iter().any(|it| *it != pauses[0]));
        }
        assert_eq!(POLICY.pause(100, Duration::ZERO), None);
    }

    #[test]
    fn retry_after_is_obeyed_or_ends_the_call() {
        let seconds = Duration::from_secs;
        assert_eq!(POLICY.pause(1, seconds(7)), Some(seconds(7)));
        assert_eq!(POLICY.pause(1, seconds(11)), None);
    }

    #[test]
    fn a_date_is_measured_by_the_senders_clock() {
        let forms = [
            "Thu, 02 Jul 2015 10:00:0# GMT",
            "Thursday, 02-Jul-15 10:00:0# GMT",
            "Thu Jul  2 10:00:0# 2015",
            "Thu, 2 Jul 2015 12:00:0# +0200",
        ];
        for (date, retry) in forms
            .into_iter()
            .flat_map(|it| forms.map(|other| (it, other)))
        {
            let headers = HeaderMap::from_iter([
                (DATE, date.replace('#', "0").parse().unwrap()),
                (RETRY_AFTER, retry.replace('#', "9").parse().unwrap()),
            ]);
            let pause = retry_after(&headers);
            assert_eq!(pause, Some(Duration::from_secs(9)), "{headers:?}");
        }
    }
}
