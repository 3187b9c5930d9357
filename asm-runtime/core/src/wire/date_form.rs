//! Sends a [`DateTime`] as a day or as an instant, whichever the API expects.

use super::DateTime;

/// The form in which an API expects a date.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum DateForm {
    /// `2024-05-09`. A time of day is dropped.
    Day,
    /// `2024-05-09T10:39:30Z`. A day stands for its start in UTC.
    Instant,
}

impl DateForm {
    /// The date in this form, unless it has that form already.
    pub(super) fn convert(self, date: &DateTime) -> Option<DateTime> {
        let day = DateTime::from(date.date());
        let has_time = date.as_str().len() > day.as_str().len();
        match self {
            Self::Day => (date.as_str() != day.as_str()).then_some(day),
            Self::Instant if has_time => None,
            Self::Instant => DateTime::read(&format!("{day}T00:00:00Z")),
        }
    }

    /// The value of a parameter, in this form.
    pub fn of(self, date: DateTime) -> DateTime {
        self.convert(&date).unwrap_or(date)
    }

    /// The values of a parameter that repeats, in this form.
    pub fn of_each(self, dates: Vec<DateTime>) -> Vec<DateTime> {
        dates.into_iter().map(|date| self.of(date)).collect()
    }
}
