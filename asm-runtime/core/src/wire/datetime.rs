//! Dates, in the many spellings that appliances use.

use std::fmt;
use std::hash::{Hash, Hasher};

use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp, ZonedDateTime, civil};

use super::WireError;

/// The fewest digits that are read as milliseconds. Fewer could be seconds, or a date like `20150730`.
const MIN_EPOCH_DIGITS: usize = 11;

/// A date, perhaps with a time of day, perhaps with an offset from UTC.
///
/// It is written back in the spelling in which it came. Two are equal if they name the same instant,
/// or, where neither has an offset, the same date and time.
///
/// ```
/// # use asm_runtime_core::DateTime;
/// let zoned: DateTime = "2024-05-09 10:39:30 +0200".parse()?;
/// assert_eq!(zoned.timestamp().unwrap().to_string(), "2024-05-09T08:39:30Z");
///
/// let local: DateTime = "2024-05-09T10:39:30".parse()?;
/// assert_eq!(local.timestamp(), None);
/// assert_eq!(local.civil().hour(), 10);
/// # Ok::<(), asm_runtime_core::Error>(())
/// ```
#[derive(Clone)]
pub struct DateTime {
    text: Box<str>,
    civil: civil::DateTime,
    offset: Option<Offset>,
}

impl DateTime {
    pub(super) const EXPECTED: &'static str = "a date such as 2015-07-30T10:06:03Z";

    /// The text that is sent.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The instant, if the text gives an offset. Otherwise, apply a zone to [`civil`](Self::civil).
    ///
    /// It is also `None` after 9999-12-30T22:00:00Z, where the range of a `Timestamp` ends.
    pub fn timestamp(&self) -> Option<Timestamp> {
        self.offset?.to_timestamp(self.civil).ok()
    }

    /// The date and time as written, without the offset. A bare date has midnight.
    pub fn civil(&self) -> civil::DateTime {
        self.civil
    }

    /// The date as written.
    pub fn date(&self) -> civil::Date {
        self.civil.date()
    }

    /// The offset from UTC, if the text gives one.
    pub fn offset(&self) -> Option<Offset> {
        self.offset
    }

    fn new(text: impl Into<Box<str>>, civil: civil::DateTime, offset: Option<Offset>) -> Self {
        Self {
            text: text.into(),
            civil,
            offset,
        }
    }

    /// A blank value for a reader to overwrite.
    pub(super) fn placeholder() -> Self {
        Self::new("", civil::DateTime::default(), None)
    }

    pub(super) fn from_epoch_milliseconds(count: i64) -> Option<Self> {
        let civil = after_epoch(count)?;
        Some(Self::new(format!("{civil}Z"), civil, Some(Offset::UTC)))
    }

    pub(crate) fn parse(text: &str) -> Result<Self, WireError> {
        Self::read(text).ok_or_else(|| WireError::mismatch(Self::EXPECTED, "string", Some(text)))
    }

    pub(super) fn read(text: &str) -> Option<Self> {
        let (civil, offset) = if text.bytes().all(|byte| byte.is_ascii_digit()) {
            let count = text
                .parse()
                .ok()
                .filter(|_| text.len() >= MIN_EPOCH_DIGITS)?;
            (after_epoch(count)?, Some(Offset::UTC))
        } else {
            any_spelling(text).or_else(|| end_of_day(text))?
        };
        Some(Self::new(text, civil, offset))
    }

    fn meaning(&self) -> Result<Timestamp, (civil::DateTime, Option<Offset>)> {
        self.timestamp().ok_or((self.civil, self.offset))
    }
}

/// The time in UTC. It does not go through `Timestamp`, which lacks the last day of 9999: the
/// usual way to say "never".
fn after_epoch(milliseconds: i64) -> Option<civil::DateTime> {
    let epoch = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
    let elapsed = SignedDuration::from_millis(milliseconds);
    epoch.checked_add(elapsed).ok()
}

fn any_spelling(text: &str) -> Option<(civil::DateTime, Option<Offset>)> {
    iso(text).or_else(|| iso(&as_iso(text)?))
}

/// Reads `2024-05-09T24:00:00Z`, which XML Schema allows, as midnight of the next day.
fn end_of_day(text: &str) -> Option<(civil::DateTime, Option<Offset>)> {
    let (date, time) = text.split_at_checked("2024-05-09T".len())?;
    let (start, offset) = any_spelling(&format!("{date}00:{}", time.strip_prefix("24:")?))?;
    let next_day = start.tomorrow().ok()?;
    (start.time() == civil::Time::midnight()).then_some((next_day, offset))
}

fn iso(text: &str) -> Option<(civil::DateTime, Option<Offset>)> {
    let pieces = Pieces::parse(text).ok()?;
    let time = pieces.time().unwrap_or(civil::Time::midnight());
    Some((pieces.date().to_datetime(time), pieces.to_numeric_offset()))
}

/// Rewrites `30-07-2015`, `2015-07-30+02:00` and `2024-05-09 10:39:30 +0000` as ISO 8601.
fn as_iso(text: &str) -> Option<String> {
    let (date, rest) = text.split_at_checked(10)?;
    match date.split('-').collect::<Vec<_>>()[..] {
        [day, month, year] if year.len() == 4 && rest.is_empty() => {
            Some(format!("{year}-{month}-{day}"))
        }
        _ if rest.starts_with(['Z', '+', '-']) => Some(format!("{date}T00:00{rest}")),
        _ => match text.rsplit_once(' ').filter(|it| !it.0.is_empty())? {
            (local, "UTC" | "GMT") => Some(format!("{local}Z")),
            (local, offset) if offset.starts_with(['Z', '+', '-']) => {
                Some([local, offset].concat())
            }
            _ => None,
        },
    }
}

impl From<Timestamp> for DateTime {
    fn from(instant: Timestamp) -> Self {
        let civil = TimeZone::UTC.to_datetime(instant);
        Self::new(instant.to_string(), civil, Some(Offset::UTC))
    }
}

impl From<&ZonedDateTime> for DateTime {
    fn from(zoned: &ZonedDateTime) -> Self {
        // Offsets are written in whole minutes. Use UTC for the historical ones that have seconds.
        if zoned.offset().seconds() % 60 != 0 {
            return zoned.timestamp().into();
        }
        let text = zoned.timestamp().display_with_offset(zoned.offset());
        Self::new(text.to_string(), zoned.datetime(), Some(zoned.offset()))
    }
}

impl From<ZonedDateTime> for DateTime {
    fn from(zoned: ZonedDateTime) -> Self {
        Self::from(&zoned)
    }
}

impl From<civil::DateTime> for DateTime {
    fn from(civil: civil::DateTime) -> Self {
        Self::new(civil.to_string(), civil, None)
    }
}

impl From<civil::Date> for DateTime {
    fn from(date: civil::Date) -> Self {
        Self::new(date.to_string(), date.into(), None)
    }
}

impl PartialEq for DateTime {
    fn eq(&self, other: &Self) -> bool {
        self.meaning() == other.meaning()
    }
}

impl Eq for DateTime {}

impl Hash for DateTime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.meaning().hash(state);
    }
}

impl fmt::Debug for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text)
    }
}
