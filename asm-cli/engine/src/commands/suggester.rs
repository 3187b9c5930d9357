//! Writes the commands that the command suggests, so that they can be pasted into a shell.

use super::{Context, Program};
use crate::connection::profile::{self, Config};
use crate::connection::settings::Settings;
use crate::connection::sources;
use crate::terminal::{shell_flag, shell_word};

/// Starts each command with the flags that lead to the server of this run.
#[derive(Clone)]
pub struct Suggester {
    pub(super) program: Program,
    flags: Vec<String>,
}

impl Suggester {
    /// Takes the flags and the variables of this run.
    pub fn new(context: &Context) -> Self {
        // A variable may have been set for this one command, so what it chose is spelt out too.
        let variable = |name| sources::variable(name).ok().flatten();
        let mut settings = context.options.target.settings.clone();
        let profile = (context.options.target.profile.clone())
            .or_else(|| variable("PROFILE").filter(|_| settings.host.is_none()));
        if profile.is_none() && has_default_profile(context) {
            settings.host = settings.host.or_else(|| variable("HOST"));
        }
        let config = context
            .options
            .target
            .config
            .clone()
            .or_else(|| variable("CONFIG").map(Into::into));
        let config = config
            .filter(|_| profile.is_some() || settings.host.is_none() && variable("HOST").is_none());
        let config = config.map(|file| std::path::absolute(&file).unwrap_or(file));

        let mut flags =
            Vec::from_iter(config.map(|file| shell_flag("config", &file.to_string_lossy())));
        flags.extend(profile.map(|name| shell_flag("profile", &name)));
        flags.extend(as_flags(settings));
        Self {
            program: context.program,
            flags,
        }
    }

    /// `command` and `flags` are the command's own words. `arguments` may hold any text.
    pub fn command(&self, command: &str, arguments: &[&str], flags: &str) -> String {
        let quoted = Vec::from_iter(arguments.iter().map(|text| shell_word(text))).join(" ");
        let rest = if arguments.iter().any(|text| text.starts_with('-')) {
            [flags, "--", &quoted]
        } else {
            [&quoted, flags, ""]
        };
        let start = self.flags.join(" ");
        let words = [self.program.names.program, &start, command]
            .into_iter()
            .chain(rest);
        Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
    }
}

/// Without a default, a command that has lost its `…_HOST` fails, and reaches no other server.
fn has_default_profile(context: &Context) -> bool {
    let file = profile::path(context.options.target.config.as_deref())
        .ok()
        .filter(|path| path.is_file());
    file.is_some_and(|path| {
        Config::read_if_present(&path).is_ok_and(|config| config.default.is_some())
    })
}

/// A setting's flag has the name of its profile key.
fn as_flags(mut settings: Settings) -> Vec<String> {
    // A pipe, as from `<(command)`, cannot be read again. The user is then asked.
    for file in [
        &mut settings.password_file,
        &mut settings.api_key_file,
        &mut settings.api_secret_file,
    ] {
        if let Some(pipe) = file.as_mut().filter(|path| !path.is_file()) {
            *pipe = "-".into();
        }
    }
    // Only a path that is not Unicode fails here, and that must not cost the host.
    let keys = profile::changes(&Settings::default(), &settings);
    let Ok(keys) = keys else {
        return Vec::from_iter(settings.host.map(|host| shell_flag("host", &host)));
    };
    let flags = keys.into_iter().filter_map(|change| {
        let (key, value) = (change.key, change.new?);
        Some(match (value.as_bool(), value.as_str()) {
            (Some(true), _) => format!("--{key}"),
            (_, Some(text)) => shell_flag(key, text),
            _ => format!("--{key}={value}"),
        })
    });
    flags.collect()
}
