//! Drives the built `asm` against the simulator.

mod api;
mod audit;
mod bodies;
mod calls;
mod day_two;
mod deploy;
mod discover;
mod downloads;
mod edit;
#[cfg(unix)]
mod editor;
mod errors;
mod every_operation;
mod files;
mod filters;
mod firmware;
mod help;
mod hidden_secrets;
mod interruptions;
mod jobs;
mod keys_and_paths;
mod kinds;
mod login_command;
mod logins;
mod logouts;
mod names;
mod odd_replies;
mod old_tls;
#[cfg(unix)]
mod outcomes;
mod output;
mod profiles;
#[cfg(unix)]
mod pty;
mod relay;
mod second_client;
mod set;
mod site;
mod support;
#[cfg(unix)]
mod tables;
#[cfg(unix)]
mod tour;
mod values;
#[cfg(unix)]
mod watch;
mod write_back;
mod yaml;
