//! The shape of our crates: each module uses only those below it, and no engine names ASM.

mod checker;
mod command;
mod runtime;
mod simulator;
