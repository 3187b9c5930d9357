//! Which profile a login is saved as.

use asm_runtime::__private::ApiKind;

use crate::connection::profile::Config;
use crate::connection::settings::Settings;
use crate::connection::sources::{self, Resolved};
use crate::terminal::failure::{Failure, Result};

pub struct Choice<'a> {
    pub name: String,
    /// What the file has under that name. It may be for another host.
    pub stored: Option<&'a Settings>,
}

impl<'a> Choice<'a> {
    /// Without a name, it is a profile for the same host and user, or else is named after the host.
    pub fn new(config: &'a Config, name: Option<&str>, given: &Settings) -> Result<Self> {
        if name.is_some_and(|name| name.is_empty() || name.trim() != name) {
            return Err(Failure::usage(
                "a profile's name cannot be blank, or start or end with a space",
            ));
        }
        let fits = |profile: &Settings| {
            is_same_host(profile, given) && (given.user.is_none() || profile.user == given.user)
        };
        let fitting = config
            .profiles
            .iter()
            .filter(|(_, profile)| fits(profile))
            .map(|(name, _)| name);
        let existing = fitting.min_by_key(|name| config.default.as_ref() != Some(name));
        let name = name
            .or(existing.map(String::as_str))
            .map_or_else(|| host_and_port(given), str::to_owned);
        let stored = config.profiles.get(&name);
        Ok(Self { name, stored })
    }

    /// Adds what the profile has and `given` lacks, unless the profile is for another host.
    pub fn with_stored_settings(
        &self,
        mut given: Settings,
        kinds: &'static [ApiKind],
    ) -> Result<Resolved> {
        let stored = self.stored.filter(|profile| is_same_host(profile, &given));
        if let Some(stored) = stored {
            // Another spelling of the same host or fingerprint is no change.
            given.host = None;
            if stored.fingerprint.is_some() && pin(stored) == pin(&given) {
                given.fingerprint.clone_from(&stored.fingerprint);
            }
        }
        let settings = Settings {
            // A new profile hides secrets. An old one keeps its choice, on which scripts may rely.
            hide_secrets: self
                .stored
                .map_or(Some(true), |profile| profile.hide_secrets),
            ..stored.cloned().unwrap_or_default().without_key()
        };
        sources::adjust(
            given,
            Resolved {
                settings,
                passed_over: None,
            },
            kinds,
        )
    }
}

fn is_same_host(one: &Settings, other: &Settings) -> bool {
    plain_host(one) == plain_host(other)
}

/// The digits of the pinned fingerprint, without colons or a prefix such as `SHA256 Fingerprint=`.
pub fn pin(settings: &Settings) -> Option<String> {
    const DIGITS: usize = 64;
    let mut digits = settings.fingerprint.as_ref()?.to_ascii_uppercase();
    digits.retain(|digit| digit.is_ascii_hexdigit());
    Some(digits.split_off(digits.len().saturating_sub(DIGITS)))
}

/// The host without the parts that go without saying: `https://`, its port and a final slash.
fn plain_host(settings: &Settings) -> String {
    let host = settings
        .host
        .as_deref()
        .unwrap_or_default()
        .trim()
        .to_lowercase();
    let host = host.trim_start_matches("https://").trim_end_matches('/');
    let without_port = host
        .strip_suffix(":443")
        .filter(|rest| rest.ends_with(']') || !rest.contains(':'));
    without_port.unwrap_or(host).to_owned()
}

/// What a certificate belongs to: the host without a scheme or a path.
pub fn host_and_port(settings: &Settings) -> String {
    let host = plain_host(settings);
    let mut parts = host.trim_start_matches("http://").split('/');
    parts.next().unwrap_or_default().to_owned()
}
