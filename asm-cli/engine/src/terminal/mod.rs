//! The user's side of the process: files, variables, signals, failures, and here warnings and prompts.

pub(crate) mod escape;
pub mod failure;
pub mod hidden;
pub mod input;
pub(crate) mod interrupt;
pub mod names;
pub(crate) mod recording;
pub mod variables;

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};

use asm_runtime::__private::{nearest, printable};
use asm_runtime::Secret;

use self::failure::{Exit, Failure, Result};

const KEYBOARD: &str = if cfg!(windows) { "CONIN$" } else { "/dev/tty" };

/// Prints one line, with control characters escaped.
pub fn say(line: &str) {
    if !recording::keep_note(line) {
        // If standard error is closed, there is nowhere to report that.
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
}

/// Prints a line that starts with "warning:".
pub fn warn(message: &str) {
    say(&format!("warning: {message}"));
}

/// Whether the user can answer a prompt. That is still so when a body is piped in.
pub fn is_attended() -> bool {
    io::stderr().is_terminal() && (io::stdin().is_terminal() || input::stdin_is_taken())
}

/// Asks for a secret, without echo.
pub fn ask_secret(label: &str) -> Result<Secret> {
    let answer = rpassword::prompt_password(format!("{}: ", printable(label)))
        .map_err(|error| Failure::usage(format!("cannot read from the terminal: {error}")))?;
    if answer.is_empty() {
        return Err(Failure::usage("nothing was typed, so nothing was sent"));
    }
    Ok(answer.into())
}

/// Asks twice for a secret that the server will store, as nothing else would show a typing mistake.
pub fn ask_new_secret(label: &str) -> Result<Secret> {
    let secret = ask_secret(label)?;
    hidden::refuse_mask(secret.expose(), label)?;
    if ask_secret("The same again")? != secret {
        return Err(Failure::usage("the two differ, so nothing was sent").about(label));
    }
    Ok(secret)
}

/// The failure of a command that must ask, but has no terminal. `summary` says what needs consent.
pub fn unattended(summary: &str) -> Failure {
    let message = format!("{summary}; without a terminal it needs --yes");
    Failure::new(Exit::NotConfirmed, message)
}

/// Asks a question, and fails unless the user answers yes.
pub fn confirm(question: &str) -> Result<()> {
    let answer = ask(&format!("{question} [y/N] "))
        .map_err(|error| unattended(&format!("cannot read the answer: {error}")))?;
    match answer.trim().to_lowercase().as_str() {
        "y" | "yes" => Ok(()),
        _ => Err(Failure::new(
            Exit::NotConfirmed,
            "not confirmed, so nothing was sent",
        )),
    }
}

/// Asks for a line of text, and gives it without the spaces around it. `None` if the input has ended.
pub fn ask_line(question: &str) -> Result<Option<String>> {
    let answer = ask(question)
        .map_err(|error| Failure::usage(format!("cannot read from the terminal: {error}")))?;
    Ok((!answer.is_empty()).then(|| answer.trim().to_owned()))
}

fn ask(question: &str) -> io::Result<String> {
    let mut keyboard: Box<dyn BufRead> = if io::stdin().is_terminal() {
        Box::new(io::stdin().lock())
    } else {
        Box::new(BufReader::new(File::open(KEYBOARD)?))
    };
    let lines: Vec<_> = question.lines().map(printable).collect();
    write!(io::stderr(), "{}", lines.join("\n"))?;
    let mut answer = String::new();
    if keyboard.read_line(&mut answer)? == 0 {
        say("");
    }
    Ok(answer)
}

/// Ends a message about an unknown name. It is empty if no known name is similar.
pub fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    nearest(name, known).map_or(String::new(), |meant| format!("; did you mean `{meant}`?"))
}

/// Such as "1 device" or "2 devices".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Quotes text so that a POSIX shell reads it as one word, and runs none of it.
pub fn shell_word(text: &str) -> String {
    // Escaping first removes the zero byte, which is all that cannot be quoted.
    shlex::try_quote(&printable(text))
        .unwrap_or_default()
        .into_owned()
}

/// Such as `--profile 'rack 4'`.
pub fn shell_flag(name: &str, value: &str) -> String {
    let joint = if value.starts_with('-') { '=' } else { ' ' };
    format!("--{name}{joint}{}", shell_word(value))
}
