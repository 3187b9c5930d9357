//! Every command line that the release accepts must still be accepted.
//!
//! The programs are only run, so it does not matter how they build their command lines. A name that
//! is missing from the new help is tried out, since it may have become a hidden alias. So is a flag
//! that the release lists only on its top page, since it may be global.

mod help;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use self::help::{Argument, Help, Takes};
use crate::checkout::{Checkout, artifacts};
use crate::process::{isolated, output};
use crate::{Findings, release};

/// Runs a program with these arguments, and returns its output or its error message.
type Program<'a> = &'a (dyn Fn(&[&str]) -> Result<String, String> + Sync);

pub fn check(released: &Checkout, current: &Checkout) -> Result<Findings> {
    let (old, new) = (released.build()?, current.build()?);
    let mut programs = vec![
        ("asm", old.asm.clone(), new.asm.clone()),
        ("asm-sim", old.sim.clone(), new.sim.clone()),
        ("cargo xtask", old.xtask.clone(), new.xtask.clone()),
    ];
    // The benchmark parses its own flags. It is slow to build, so it is skipped while unchanged.
    if release::has_changed(current, "xtask/bench/driver")? {
        let (old, new) = (bench_driver(released)?, bench_driver(current)?);
        programs.push(("cargo xtask bench", old, new));
    }
    let mut findings = Findings::default();
    for (name, old, new) in programs {
        let comparison = Comparison {
            name,
            old: &|words| run(&old, words),
            new: &|words| run(&new, words),
        };
        comparison.command(&[], &[], &mut findings)?;
    }
    Ok(findings)
}

fn bench_driver(side: &Checkout) -> Result<PathBuf> {
    let mut cargo = side.cargo("build");
    cargo.args(["--manifest-path=xtask/bench/Cargo.toml", "--package=driver"]);
    // `.ci/run` builds the benchmark with this profile too.
    let built = artifacts(cargo.env("CARGO_PROFILE_DEV_DEBUG", "false"))?;
    side.keep_program(&built, "driver")
}

fn run(program: &Path, words: &[&str]) -> Result<String, String> {
    // For these two, `--help` would build another program to ask it.
    let words = match words {
        [name @ ("bench" | "compat"), "--help"] => &["help", name],
        _ => words,
    };
    let output = output(isolated(program).args(words)).map_err(|error| format!("{error:#}"))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into_owned())
    }
}

struct Comparison<'a> {
    name: &'a str,
    old: Program<'a>,
    new: Program<'a>,
}

impl Comparison<'_> {
    /// Compares the command at `path`, and all commands under it. `above` has the released help of
    /// the commands that lead to it.
    fn command(&self, path: &[&str], above: &[&Help], findings: &mut Findings) -> Result<()> {
        let title = [&[self.name], path].concat().join(" ");
        let ask = [path, &["--help"]].concat();
        let old =
            (self.old)(&ask).map_err(|why| anyhow!("the released `{title}` failed: {why}"))?;
        let old = Help::parse(&old);
        let Ok(new) = (self.new)(&ask).map(|text| Help::parse(&text)) else {
            findings.record(Some(format!("`{title}` was removed")));
            return Ok(());
        };
        let mut record = |name: &str, problem: Option<String>| {
            findings.record(problem.map(|problem| format!("`{title}`: {name} {problem}")));
        };

        // Clap gives a global flag to every command alike, and each trial starts a process. So the
        // top page's flags are tried on the commands under it, and only on the first under those.
        let top_flags = above.first().map_or(&[][..], |top| &top.flags);
        let tries_top_flags = match (path, above) {
            ([_, .., name], [.., parent]) => parent.subcommands[0] == *name,
            _ => true,
        };
        let is_on_top = |name| top_flags.iter().any(|it| it.names.contains(name));

        for flag in &old.flags {
            for name in &flag.names {
                let problem = match new.flag(name) {
                    Some(now) => compare(flag, now),
                    None if is_on_top(name) && !tries_top_flags => continue,
                    None => (!accepts(self.new, path, name, flag)).then(|| "was removed".into()),
                };
                record(name, problem);
            }
            // An operation's parameter also answers to `--param-NAME`, which the help leaves out.
            if let ([_, _], Some(long)) = (path, flag.names[0].strip_prefix("--"))
                && above.iter().all(|it| it.flag(&flag.names[0]).is_none())
            {
                let alias = format!("--param-{long}");
                if accepts(self.old, path, &alias, flag) {
                    let is_gone = !accepts(self.new, path, &alias, flag);
                    record(&alias, is_gone.then(|| "was removed".into()));
                }
            }
        }
        if tries_top_flags {
            let unlisted = top_flags
                .iter()
                .filter(|flag| old.flag(&flag.names[0]).is_none());
            let unlisted = Vec::from_iter(unlisted);
            let known = accepted_together(self.new, path, &unlisted);
            for flag in unlisted {
                for name in &flag.names {
                    let is_gone = !known.contains(&name)
                        && !accepts(self.new, path, name, flag)
                        && accepts(self.old, path, name, flag);
                    record(name, is_gone.then(|| "was removed".into()));
                }
            }
        }
        for (position, argument) in old.positionals.iter().enumerate() {
            let problem = match new.positionals.get(position) {
                Some(now) => compare(argument, now),
                None => Some("was removed".into()),
            };
            record(&argument.names[0], problem);
        }
        let is_new = |flag: &&Argument| flag.names.iter().all(|name| old.flag(name).is_none());
        let added = new.positionals.iter().skip(old.positionals.len());
        for argument in added.chain(new.flags.iter().filter(is_new)) {
            let problem = argument.is_required.then(|| "is new and required".into());
            record(&argument.names[0], problem);
        }

        let above = [above, &[&old]].concat();
        let compare_below = |name: &String| {
            let mut below = Findings::default();
            self.command(&[path, &[name]].concat(), &above, &mut below)?;
            Ok(below)
        };
        for below in old
            .subcommands
            .par_iter()
            .map(compare_below)
            .collect::<Result<Vec<_>>>()?
        {
            findings.extend(below);
        }
        Ok(())
    }
}

fn compare(old: &Argument, new: &Argument) -> Option<String> {
    let lost: Vec<_> = old.values.difference(&new.values).map(|it| &**it).collect();
    let problem = if new.is_required && !old.is_required {
        "is now required"
    } else if old.takes != new.takes
        && (old.takes, new.takes) != (Takes::Nothing, Takes::OptionalValue)
    {
        "changed in whether it takes a value"
    } else if old.repeats && !new.repeats {
        "can no longer be repeated"
    } else if new.values.is_empty() {
        return None;
    } else if old.values.is_empty() && old.takes != Takes::Nothing {
        "now takes only the listed values"
    } else if !lost.is_empty() {
        &format!("no longer takes `{}`", lost.join("`, `"))
    } else {
        return None;
    };
    Some(problem.to_owned())
}

/// Whether a program takes a flag under this name, in each form that the released flag has.
fn accepts(program: Program<'_>, path: &[&str], name: &str, flag: &Argument) -> bool {
    // Clap reads from the left, so it rejects a bad flag first, and otherwise only prints the help.
    // The second `--help` is for a flag that takes the first as its value.
    let try_out = |word: &str| program(&[path, &[word, "--help", "--help"]].concat());
    match flag.takes {
        Takes::Nothing | Takes::OptionalValue => try_out(name).is_ok(),
        // With no list of values, a made-up one may be invalid. The flag is still known then.
        Takes::Value if flag.values.is_empty() => {
            !try_out(&format!("{name}=1")).is_err_and(|why| why.contains("unexpected"))
        }
        Takes::Value => (flag.values.iter()).all(|it| try_out(&format!("{name}={it}")).is_ok()),
    }
}

/// The flags that a program is seen to take when they are all tried at once, which saves many processes.
///
/// A flag that the program complains of is dropped from the trial. Only each flag's last name is tried.
fn accepted_together<'a>(
    program: Program<'_>,
    path: &[&str],
    flags: &[&'a Argument],
) -> Vec<&'a String> {
    let with_word = |flag: &&'a Argument| {
        let name = flag.names.last()?;
        let value = flag.values.first().map_or("1", String::as_str);
        let word = if flag.takes == Takes::Value {
            format!("{name}={value}")
        } else {
            name.clone()
        };
        // Clap stops reading at these two, so the flags after them would not be tried.
        (name != "--help" && name != "--version").then_some((name, word))
    };
    let mut trial = Vec::from_iter(flags.iter().filter_map(with_word));
    loop {
        let words = trial.iter().map(|(_, word)| word.as_str());
        let words = Vec::from_iter(path.iter().copied().chain(words).chain(["--help"]));
        let Err(why) = program(&words) else {
            return trial.into_iter().map(|(name, _)| name).collect();
        };
        let complaint = why.lines().next().unwrap_or_default();
        let Some(position) = trial.iter().position(|(name, _)| complaint.contains(*name)) else {
            return Vec::new();
        };
        trial.remove(position);
    }
}
