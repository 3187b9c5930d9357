//! `login`: from a host's name to a tested profile.

mod choice;

mod trust;

use std::io::{self, IsTerminal};
use std::path::Path;

use asm_runtime::__private::{Login, env_variable};
use asm_runtime::{Format, Secret, Value};

use self::choice::Choice;
use crate::commands::{Context, confirmation};
use crate::connection::profile::{self, Change, Config};
use crate::connection::settings::Settings;
use crate::connection::sources::{self, Resolved};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PREFIX, PROGRAM, SERVER, own_variable};
use crate::terminal::{self, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// The {SERVER}: a name, an address or a URL. The profile is named after it, unless --profile is given
    #[arg(value_name = "HOST")]
    server: String,
    /// Use this profile whenever no flag or variable names a host
    #[arg(long)]
    default: bool,
    /// Take the password from the variable with this name, now and whenever the profile is used
    #[arg(long, value_name = "VARIABLE", conflicts_with = "password_file")]
    password_env: Option<String>,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let (connector, kinds) = (context.program.connector, context.described().kinds());
    let given = given_settings(context, arguments)?;
    let path = profile::path(context.options.target.config.as_deref())?;
    if input::is_stdin(&path) || path.exists() && !path.is_file() {
        return Err(input::unusable(
            &path,
            "a profile can be saved only in a regular file",
        ));
    }
    let printer = context.printer()?;
    let config = Config::read_if_present(&path)?;
    let choice = Choice::new(
        &config,
        context.options.target.profile.as_deref(),
        &given.settings,
    )?;
    let chooses_trust = given.settings.chooses_trust();
    let mut login = choice.with_stored_settings(given.settings.clone(), kinds)?;
    login.passed_over = login.passed_over.or(given.passed_over);
    let mut as_default = arguments.default;

    let mut password = None;
    if !context.options.dry_run {
        password = piped_password(&login.settings)?;
        trust::establish(connector, &mut login.settings, chooses_trust, &config)?;
        if login.settings.user.is_none() && !login.settings.has_key() {
            login.settings.user = Some(ask_user()?);
        }
    }
    let mut saved = choice
        .with_stored_settings(worth_saving(login.settings.clone()), kinds)?
        .settings;
    // Another login than that of the stored kind means another server, so the kind is found out again.
    let is_outdated = (given.settings.auth.zip(saved.api_kind(kinds)?))
        .is_some_and(|(auth, kind)| Login::from(auth) != kind.login);
    if is_outdated && given.settings.kind.is_none() {
        (login.settings.kind, saved.kind) = (None, None);
    }
    let stored = choice.stored.cloned().unwrap_or_default();
    let changes = profile::changes(&stored, &saved)?;
    let was_default = config.default.as_ref() == Some(&choice.name);
    if context.options.dry_run {
        terminal::say(&format!(
            "It would test the login, and then save `{}` with:",
            choice.name
        ));
        show(&changes);
    } else {
        if choice.stored.is_some() && !changes.is_empty() {
            confirm_replacement(context, &choice.name, &changes)?;
        }
        connector.test_login(login, password, &mut saved)?;
        as_default = as_default || config.default.is_none() && offer_as_default(context)?;
        profile::save(&path, &choice.name, &stored, &saved, as_default)?;
        explain_use(
            context,
            &choice.name,
            &path,
            &saved,
            as_default || was_default,
        );
    }
    if printer.is_plain_table() && !context.options.asks_for_format() {
        return Ok(());
    }
    printer.value(
        &result(&choice.name, &path, &saved, as_default || was_default),
        Format::Json,
    )
}

/// What the flags say, and the variables if they would apply to `--host HOST`.
fn given_settings(context: &Context, arguments: &Arguments) -> Result<Resolved> {
    let mut flags = context.options.target.settings.clone();
    if flags.host.is_some() {
        return Err(Failure::usage(format!(
            "`{PROGRAM} login` takes the host as its argument; leave out --host"
        )));
    }
    let takes_keys = context.described().api.auth.is_some();
    if flags.has_key() && !takes_keys {
        return Err(Failure::usage(format!(
            "`{PROGRAM} login` tests a user and a password; write a profile for an API key by hand"
        )));
    }
    flags.host = Some(arguments.server.trim().to_owned());
    flags.password_env.clone_from(&arguments.password_env);
    if let Some(name) = &flags.password_env {
        // The name is not shown, in case it is the password itself.
        let is_name = !name.is_empty() && !name.contains('=');
        if !is_name || env_variable(name)?.is_none() {
            return Err(Failure::usage(
                "--password-env takes the name of a variable that is set",
            ));
        }
        profile::check(&flags).map_err(|why| Failure::usage(format!("the profile {why}")))?;
    }
    let given = sources::without_profile(flags, context.described().kinds())?;
    let given = Resolved {
        settings: Settings {
            api_key_file: given.settings.api_key_file.clone().filter(|_| takes_keys),
            ..given.settings.without_key()
        },
        ..given
    };
    // The host may be a URL that holds a password, so it is checked before any message shows it.
    context.program.connector.connect(&given, false)?;
    Ok(given)
}

/// A password that is piped in is read first, which leaves the keyboard for the questions.
fn piped_password(settings: &Settings) -> Result<Option<Secret>> {
    let file = settings.password_file.as_deref();
    let piped = file.filter(|file| input::is_stdin(file) && !io::stdin().is_terminal());
    piped
        .map(|file| input::secret(file, "Password"))
        .transpose()
}

fn ask_user() -> Result<String> {
    if !terminal::is_attended() {
        return Err(Failure::usage(
            "no user is named, and there is no terminal to ask on; pass --user",
        ));
    }
    let user = terminal::ask_line("User: ")?.filter(|user| !user.is_empty());
    user.ok_or_else(|| Failure::usage("no user was typed, so nothing was saved"))
}

/// Leaves out a source of the password that later commands could not use.
fn worth_saving(mut settings: Settings) -> Settings {
    // `<(command)` gives a path under /dev or /proc.
    let is_lasting = |file: &Path| {
        !input::is_stdin(file)
            && file.is_file()
            && !file.starts_with("/dev/fd")
            && !file.starts_with("/dev/stdin")
            && !file.starts_with("/proc")
    };
    settings.password_file.take_if(|file| !is_lasting(file));
    settings.api_key_file.take_if(|file| !is_lasting(file));
    settings
        .password_env
        .take_if(|name| *name == own_variable("PASSWORD"));
    settings
}

fn confirm_replacement(context: &Context, name: &str, changes: &[Change]) -> Result<()> {
    let keys = Vec::from_iter(changes.iter().map(|change| change.key)).join(", ");
    let summary = format!("the profile `{name}` exists, and this changes its {keys}");
    let advise = |failure: Failure| failure.advise("--profile NAME saves it under another name");
    if !confirmation::is_due(context, &summary).map_err(advise)? {
        return Ok(());
    }
    terminal::say(&format!("The profile `{name}` exists. This changes it:"));
    show(changes);
    terminal::confirm("Change it?").map_err(advise)
}

fn show(changes: &[Change]) {
    changes
        .iter()
        .for_each(|change| terminal::say(&format!("  {change}")));
}

fn offer_as_default(context: &Context) -> Result<bool> {
    if context.options.yes || !terminal::is_attended() {
        return Ok(false);
    }
    let answer = terminal::ask_line(&format!(
        "Use it whenever no other {SERVER} is named? [Y/n] "
    ))?;
    Ok(answer.is_some_and(|answer| matches!(answer.to_lowercase().as_str(), "" | "y" | "yes")))
}

fn explain_use(context: &Context, name: &str, path: &Path, saved: &Settings, is_default: bool) {
    terminal::say(&format!(
        "The profile `{name}` is saved in {}.",
        path.display()
    ));
    let mut flags = terminal::shell_flag("profile", name);
    if context.options.target.config.is_some() {
        flags += &format!(
            " {}",
            terminal::shell_flag("config", &path.to_string_lossy())
        );
    }
    terminal::say(&match (
        is_default && context.options.target.config.is_none(),
        sources::names_no_server(&Settings::default()),
    ) {
        (true, true) => "It is the default.".to_owned(),
        (true, false) => {
            format!("It is the default, once you unset {PREFIX}HOST and {PREFIX}PROFILE.")
        }
        (false, _) => format!("Use it with {flags}."),
    });
    if !saved.has_password() && !saved.has_key() {
        terminal::say(
            "The password is not saved, so each command asks for it. \
             To avoid that, log in with --password-file or --password-env.",
        );
    }
}

fn result(name: &str, path: &Path, saved: &Settings, is_default: bool) -> Value {
    let optional = |text: &Option<String>| text.as_deref().map_or(Value::null(), Value::from);
    Value::from_iter([
        ("profile", Value::from(name)),
        ("file", path.display().to_string().into()),
        ("default", is_default.into()),
        ("host", optional(&saved.host)),
        ("kind", optional(&saved.kind)),
        ("user", optional(&saved.user)),
        ("fingerprint", optional(&saved.fingerprint)),
    ])
}

fn text(setting: &Option<String>) -> &str {
    setting.as_deref().unwrap_or_default()
}
