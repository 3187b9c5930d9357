//! A date keeps its spelling, and names the instant that jiff reads from it.

#![no_main]

use asm_generated::models::Deployment;
use asm_generated::{DateTime, Model};
use jiff::Timestamp;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(date) = text.parse::<DateTime>() else {
        return;
    };
    assert_eq!(date.as_str(), text, "the spelling changed");
    if let Ok(expected) = text.parse::<Timestamp>()
        && !has_fractional_offset(text)
    {
        assert_eq!(
            date.timestamp(),
            Some(expected),
            "jiff reads another instant"
        );
    }
    let respelt = match date.timestamp() {
        Some(instant) => DateTime::from(instant),
        None => DateTime::from(date.civil()),
    };
    let reread = respelt.as_str().parse::<DateTime>().ok();
    assert_eq!(
        reread,
        Some(respelt),
        "our own spelling is read differently"
    );

    let mut model = Deployment::new();
    model.created_date = Some(date);
    let from_json = Deployment::from_json(&model.to_json().unwrap()).unwrap();
    let from_xml = Deployment::from_xml(&model.to_xml().unwrap()).unwrap();
    for copy in [from_json, from_xml] {
        let spelling = copy.created_date.as_ref().map(DateTime::as_str);
        assert_eq!(spelling, Some(text), "a round trip changed the date");
    }
});

/// An `Offset` holds whole seconds, so one such as `+02:00:03.5` is rounded.
fn has_fractional_offset(text: &str) -> bool {
    let without_zone = text.split('[').next().unwrap_or_default();
    let offset = without_zone.rsplit(['+', '-']).next().unwrap_or_default();
    offset.contains(['.', ',']) && !offset.contains(['T', 't', ' '])
}
