//! The values that fill a template: from a file, from flags, and from prompts.

mod file;
mod flags;
mod form;
mod prompt;
mod source;

use std::path::PathBuf;

use asm_cli_engine::commands::Context;
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::values::assignments::Shorthand;
use asm_generated::ext::{SettingValue, TemplateInput, ValueProblem, ValueProblemKind};
use asm_generated::models::ServiceTemplate;

use self::file::ValuesFile;
pub use self::form::print_form;
use self::source::Source;

#[derive(clap::Args)]
#[group(id = "template values")]
pub struct Flags {
    /// A YAML file with the settings' values; - for standard input
    #[arg(long = "values", value_name = "FILE")]
    file: Option<PathBuf>,
    /// One value, for every component that has the setting or for one; repeatable
    #[arg(long, value_name = "[COMPONENT.]SETTING=VALUE")]
    set: Vec<String>,
    /// One value, such as a password, from a file; - for standard input or a prompt
    #[arg(long, value_name = "[COMPONENT.]SETTING=FILE")]
    set_file: Vec<String>,
    /// Print a values file to fill in, and change nothing
    #[arg(long, conflicts_with_all = ["file", "set", "set_file", "wait"])]
    pub print_values: bool,
}

/// One value as the user gave it.
struct Given {
    /// Where, such as `values.yaml:7` or `--set`.
    place: String,
    /// `None` for every component that has the setting.
    component: Option<String>,
    key: String,
    source: Source,
}

impl Given {
    fn addressed(&self, value: SettingValue) -> SettingValue {
        match &self.component {
            Some(component) => value.on(component),
            None => value,
        }
    }

    /// The value for the library, or why there is none.
    fn resolve(&self, inputs: &[TemplateInput]) -> Result<SettingValue, String> {
        let address = self.addressed(SettingValue::new(&self.key, ""));
        let is_secret = inputs
            .iter()
            .any(|input| address.is_for(input) && input.is_secret());
        Ok(self.addressed(self.source.read(&self.key, is_secret)?))
    }

    fn describe(&self, reason: &str) -> String {
        let component = self.component.as_ref();
        let component = component.map_or(String::new(), |name| format!("{name} / "));
        format!("{}: {component}{}: {reason}", self.place, self.key)
    }
}

/// Which settings must have a value in the end.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    All,
    /// Those of the components with these ids. No other component may change.
    Only(&'a [String]),
    /// None, since the template is stored and not deployed.
    Stored,
}

#[derive(Default)]
pub struct Values {
    file: ValuesFile,
    /// What flags such as `--pool` stand for.
    implied: Vec<Given>,
    assignments: Vec<flags::Assignment>,
}

impl Values {
    /// Reads the file and the flags, which needs no appliance.
    pub fn read(flags: &Flags, context: &Context) -> Result<Self> {
        if flags.print_values {
            form::check_output(context)?;
        }
        let file = flags.file.as_deref().map(ValuesFile::read).transpose()?;
        Ok(Self {
            file: file.unwrap_or_default(),
            implied: Vec::new(),
            assignments: flags::parse(&flags.set, &flags.set_file)?,
        })
    }

    pub fn of_shorthands(given: &[Shorthand<'_>]) -> Self {
        Self {
            assignments: given.iter().map(flags::Assignment::from).collect(),
            ..Self::default()
        }
    }

    /// Adds a value that a flag stands for. It wins over the file's.
    pub fn imply(&mut self, flag: &str, component: &str, key: &str, text: &str) {
        self.implied.push(Given {
            place: flag.to_owned(),
            component: Some(component.to_owned()),
            key: key.to_owned(),
            source: Source::Argument(text.to_owned()),
        });
    }

    /// Fills the template. It asks for secrets if nothing else is lacking, and otherwise fails with
    /// every problem.
    pub fn fill(self, template: &mut ServiceTemplate, scope: Scope<'_>) -> Result<()> {
        let inputs = template.inputs();
        let from_flags = self
            .assignments
            .into_iter()
            .map(|assignment| assignment.locate(&inputs));
        let from_flags = Vec::from_iter(from_flags);
        // The library lets a value for one component win over one for all, even if that is a flag.
        let is_overridden = |given: &Given| {
            let is_replacement = |flag: &Given| flag.component.is_none() && flag.key == given.key;
            given.component.is_some() && from_flags.iter().any(is_replacement)
        };
        let from_file = self.file.given.iter().filter(|given| !is_overridden(given));
        let given = Vec::from_iter(from_file.chain(&self.implied).chain(&from_flags));

        // A value that cannot be read gets a stand-in, so that it is not reported as missing too.
        let (mut values, mut unread) = (Vec::new(), Vec::new());
        for given in &given {
            let outcome = given.resolve(&inputs);
            unread.push(outcome.as_ref().err().map(|why| given.describe(why)));
            values.push(
                outcome.unwrap_or_else(|_| given.addressed(SettingValue::secret(&given.key, "-"))),
            );
        }
        let has_mistakes = !self.file.problems.is_empty() || unread.iter().any(Option::is_some);

        let mut problems = try_fill(template, scope, &values);
        let is_askable =
            |problem: &ValueProblem| problem.kind == ValueProblemKind::Missing && problem.is_secret;
        if !has_mistakes
            && problems.iter().all(is_askable)
            && !problems.is_empty()
            && terminal::is_attended()
        {
            values.extend(prompt::secrets(&problems)?);
            problems = try_fill(template, scope, &values);
        }

        let mut lines = self.file.problems.clone();
        for (at, unread) in unread.into_iter().enumerate() {
            let problem = problems.iter().find(|problem| problem.value == Some(at));
            let problem = problem
                .filter(|problem| unread.is_none() || problem.kind == ValueProblemKind::Unknown);
            lines.extend(
                problem
                    .map(|problem| format!("{}: {problem}", given[at].place))
                    .or(unread),
            );
        }
        let others = problems
            .iter()
            .filter(|problem| problem.value.is_none_or(|at| at >= given.len()));
        lines.extend(others.map(|problem| self.file.describe_missing(problem)));
        refuse(
            lines,
            problems.iter().any(is_askable),
            self.file.name.is_some() || matches!(scope, Scope::Stored),
        )
    }
}

fn try_fill(
    template: &mut ServiceTemplate,
    scope: Scope<'_>,
    values: &[SettingValue],
) -> Vec<ValueProblem> {
    let outcome = match scope {
        Scope::All => template.fill(values),
        Scope::Only(ids) => template.fill_only(ids, values),
        Scope::Stored => template.fill_in_part(values),
    };
    outcome.map_or_else(|error| error.problems().to_vec(), |()| Vec::new())
}

/// Fails if there is any problem.
fn refuse(problems: Vec<String>, lacks_secret: bool, has_file: bool) -> Result<()> {
    let mut failure = Failure::usage(match problems.len() {
        0 => return Ok(()),
        1 => "the values have 1 problem, so nothing was sent".to_owned(),
        count => format!("the values have {count} problems, so nothing was sent"),
    });
    if !has_file {
        failure = failure.advise("--print-values writes a file to fill in");
    }
    if lacks_secret {
        failure = failure.advise(
            "a secret comes from {env: VARIABLE}, {file: PATH} or --set-file, \
             or is asked for on a terminal once all else is right",
        );
    }
    Err(Failure {
        problems,
        ..failure
    })
}
