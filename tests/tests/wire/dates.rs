//! Every known spelling of a date.

use asm_generated::{DateTime, Model};
use jiff::tz::{TimeZone, offset};
use jiff::{Timestamp, civil};

use crate::sample::Sample;
use crate::support::*;

#[test]
fn each_spelling_is_read_and_goes_back() {
    let cases = [
        ("30-07-2015", "2015-07-30T00:00:00", None),
        ("01-02-2015", "2015-02-01T00:00:00", None),
        ("2015-07-30", "2015-07-30T00:00:00", None),
        (
            "2024-05-09T10:06:03.151234",
            "2024-05-09T10:06:03.151234",
            None,
        ),
        (
            "2024-05-09T10:06:03.151+00:00",
            "2024-05-09T10:06:03.151",
            Some("2024-05-09T10:06:03.151Z"),
        ),
        (
            "2024-05-09 10:39:30 +0000",
            "2024-05-09T10:39:30",
            Some("2024-05-09T10:39:30Z"),
        ),
        (
            "2021-12-13T15:50:50.815Z",
            "2021-12-13T15:50:50.815",
            Some("2021-12-13T15:50:50.815Z"),
        ),
        (
            "2015-07-30T21:00:00-05:00",
            "2015-07-30T21:00:00",
            Some("2015-07-31T02:00:00Z"),
        ),
        (
            "2015-07-30+02:00",
            "2015-07-30T00:00:00",
            Some("2015-07-29T22:00:00Z"),
        ),
        (
            "1500000000000",
            "2017-07-14T02:40:00",
            Some("2017-07-14T02:40:00Z"),
        ),
    ];
    for (text, local, instant) in cases {
        let json: Sample = same_json(&format!(r#"{{"at":"{text}"}}"#));
        let xml: Sample = same_xml(&format!("<sample><at>{text}</at></sample>"));
        for date in [json.at.unwrap(), xml.at.unwrap()] {
            assert_eq!(date.civil().to_string(), local);
            assert_eq!(
                date.timestamp().map(|it| it.to_string()).as_deref(),
                instant
            );
        }
    }
}

#[test]
fn a_json_number_is_milliseconds() {
    let sample: Sample = same_json(r#"{"at":-1000}"#);
    assert_eq!(sample.at.unwrap().as_str(), "1969-12-31T23:59:59Z");
}

#[test]
fn what_is_no_date_or_could_be_two_is_an_error() {
    for text in [
        "soon",
        "2015-02-30",
        "07-30-2015",
        "01/02/2015",
        "20150730",
        "1500000000",
        "2015-07-30 10:00 CST",
        "ééééééé",
    ] {
        fails_with(
            Sample::from_json(&format!(r#"{{"at":"{text}"}}"#)),
            "at: expected a date such as",
        );
        fails_with(text.parse::<DateTime>(), text);
    }
}

#[test]
fn dates_are_equal_by_meaning() {
    let date = |text: &str| text.parse::<DateTime>().unwrap();
    assert_eq!(
        date("2024-05-09 12:00:00 +0200"),
        date("2024-05-09T10:00:00Z")
    );
    assert_eq!(date("30-07-2015"), date("2015-07-30"));
    assert_ne!(date("2024-05-09T10:00:00"), date("2024-05-09T10:00:00Z"));
}

#[test]
fn jiff_s_types_convert_to_text_that_reads_back() {
    let instant: Timestamp = "2024-05-09T10:00:00.5Z".parse().unwrap();
    let day = civil::date(2015, 7, 30);
    let cases = [
        (DateTime::from(instant), "2024-05-09T10:00:00.5Z"),
        (
            instant.to_zoned_datetime(TimeZone::fixed(offset(2))).into(),
            "2024-05-09T12:00:00.5+02:00",
        ),
        (day.at(1, 2, 3, 0).into(), "2015-07-30T01:02:03"),
        (day.into(), "2015-07-30"),
    ];
    for (date, text) in cases {
        assert_eq!(date.to_string(), text);
        assert_eq!(date, text.parse().unwrap());
    }
}

#[test]
fn a_negative_year_after_a_space_is_not_taken_for_an_offset() {
    assert!(" -009999-12-20".parse::<DateTime>().is_err());
}
