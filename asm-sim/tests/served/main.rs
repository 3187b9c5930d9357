//! The simulator over a socket, spoken to without the client.

#[cfg(feature = "command")]
mod command;
mod deployments;
mod false_success;
mod faults;
mod http;
mod jobs;
mod logins;
mod other_api;
mod powerflex;
mod refusals;
mod state;
