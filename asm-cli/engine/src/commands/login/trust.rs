//! Decides whether to trust the server's certificate, before any credential is sent.

use super::choice::{host_and_port, pin};
use super::text;
use crate::connection::Connector;
use crate::connection::profile::Config;
use crate::connection::settings::Settings;
use crate::terminal;
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::SERVER;

/// Pins the certificate in `settings` if it is not trusted and the user agrees. `--yes` is no answer to that.
///
/// `is_chosen` says that a flag or a variable chose what to trust, which is never overridden.
pub fn establish(
    connector: &dyn Connector,
    settings: &mut Settings,
    is_chosen: bool,
    config: &Config,
) -> Result<()> {
    if settings.danger_accept_invalid_certs {
        terminal::warn(
            "this profile accepts any certificate, so anyone on the way can read the password",
        );
    }
    let Err(failure) = connector.check_connection(settings) else {
        warn_if_changed(settings, config);
        return Ok(());
    };
    let may_pin = !is_chosen && settings.ca_file.is_none();
    let untrusted = failure
        .cause
        .as_ref()
        .and_then(|error| error.untrusted_fingerprint());
    let Some(fingerprint) = untrusted.filter(|_| may_pin) else {
        return Err(failure);
    };
    settings.fingerprint = Some(fingerprint.to_owned());
    let has_changed = warn_if_changed(settings, config);
    let host = text(&settings.host);
    if !terminal::is_attended() {
        return Err(not_trusted(format!(
            "the certificate of {host} is not trusted, and --yes does not change that; \
             check on the {SERVER} that its fingerprint is {fingerprint}, and pass that as --fingerprint"
        )));
    }
    terminal::say(&format!(
        "The certificate of {host} is not trusted. Its SHA-256 fingerprint is"
    ));
    terminal::say(&format!("  {fingerprint}"));
    terminal::say(&format!(
        "Compare it with the {SERVER}'s own: whoever holds this certificate gets your password."
    ));
    // A reflex `y` must not be enough to replace a pin.
    let (question, consents): (_, &[_]) = if has_changed {
        ("Type `yes` to trust the new certificate: ", &["yes"])
    } else {
        ("Trust it? [y/N] ", &["y", "yes"])
    };
    match terminal::ask_line(question)? {
        Some(answer) if consents.contains(&answer.to_lowercase().as_str()) => Ok(()),
        _ => Err(not_trusted(
            "the certificate is not trusted, so nothing was sent".to_owned(),
        )),
    }
}

fn not_trusted(message: String) -> Failure {
    Failure::new(Exit::NotConfirmed, message)
}

/// Warns if a profile for this host pins another certificate than `settings` does.
fn warn_if_changed(settings: &Settings, config: &Config) -> bool {
    let profiles = config.profiles.iter();
    let pinning = profiles.filter(|(_, profile)| {
        host_and_port(profile) == host_and_port(settings) && profile.fingerprint.is_some()
    });
    let changed: Vec<_> = pinning
        .filter(|(_, profile)| pin(profile) != pin(settings))
        .collect();
    if changed.is_empty() || settings.fingerprint.is_none() {
        return false;
    }
    terminal::say(&format!(
        "WARNING: THE CERTIFICATE OF {} HAS CHANGED.",
        text(&settings.host)
    ));
    terminal::say("If nobody has replaced it, someone may be intercepting the connection.");
    for (name, profile) in changed {
        terminal::say(&format!("The profile `{name}` pins"));
        terminal::say(&format!("  {}", text(&profile.fingerprint)));
    }
    true
}
