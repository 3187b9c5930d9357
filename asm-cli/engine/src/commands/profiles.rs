//! `profile` and `whoami`: which servers are known, and which one a command would call.

use asm_runtime::{Format, Value};
use clap::{Args, Subcommand};

use super::Context;
use crate::connection::profile::{self, Config};
use crate::connection::settings::Settings;
use crate::connection::sources;
use crate::terminal;
use crate::terminal::failure::Result;
use crate::terminal::names::{PREFIX, PROGRAM};

const EXAMPLES: &str = "\
Examples:
  {PROGRAM} profile list
  {PROGRAM} profile use lab";
const LIST_EXAMPLES: &str = "\
Examples:
  {PROGRAM} profile list -o name";
const USE_EXAMPLES: &str = "\
Examples:
  {PROGRAM} profile use lab";
pub const WHOAMI_EXAMPLES: &str = "\
Examples:
  {PROGRAM} whoami
  {PROGRAM} --profile lab whoami -o json";

#[derive(Args)]
#[command(before_help = EXAMPLES, disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// List the profiles, offline
    #[command(before_help = LIST_EXAMPLES)]
    List,
    /// Make a profile the default, offline
    #[command(before_help = USE_EXAMPLES)]
    Use {
        /// The profile
        name: String,
    },
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let path = profile::path(context.options.target.config.as_deref())?;
    match &arguments.action {
        Action::List => {
            let config = Config::read_if_present(&path)?;
            if config.profiles.is_empty() {
                terminal::say(&format!(
                    "There is no profile; `{PROGRAM} login` saves one."
                ));
            }
            let rows = config.profiles.iter().map(|(name, settings)| {
                let is_default = config.default.as_ref() == Some(name);
                let heading = [
                    ("name", name.as_str().into()),
                    ("default", is_default.into()),
                ];
                Value::from_iter(heading.into_iter().chain(account(settings)))
            });
            context
                .printer()?
                .value(&Vec::from_iter(rows), Format::Json)
        }
        Action::Use { name } => {
            let settings = profile::load(name, Some(&path))?;
            if context.options.dry_run {
                terminal::say(&format!("`{name}` would become the default profile."));
                return Ok(());
            }
            profile::save(&path, name, &settings, &settings, true)?;
            terminal::say(&format!("`{name}` is the default profile."));
            if !sources::names_no_server(&Settings::default()) {
                terminal::warn(&format!(
                    "{PREFIX}HOST or {PREFIX}PROFILE is set, and wins over the default"
                ));
            }
            Ok(())
        }
    }
}

pub fn whoami(context: &Context) -> Result<()> {
    let (printer, login) = (context.printer()?.named_by("user"), context.resolve()?);
    login.settings.required_host()?;
    let profile = sources::profile_in_use(&context.options.target)?;
    let members = account(&login.settings)
        .into_iter()
        .chain([("profile", text(&profile))]);
    if !context.options.dry_run {
        context.program.connector.confirm_login(login)?;
    }
    printer.value(&Value::from_iter(members), Format::Json)
}

fn account(settings: &Settings) -> [(&'static str, Value); 4] {
    [
        ("host", text(&settings.host)),
        ("user", text(&settings.login_name())),
        ("domain", text(&settings.domain)),
        ("kind", text(&settings.kind)),
    ]
}

fn text(setting: &Option<String>) -> Value {
    setting.as_deref().unwrap_or_default().into()
}
