//! Drives the built `asm` against the simulator.

mod api;
mod audit;
mod bodies;
mod calls;
mod downloads;
mod jobs;
mod logins;
mod odd_replies;
mod output;
mod support;
