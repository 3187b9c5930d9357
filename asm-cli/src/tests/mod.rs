//! The engine on the whole of ASM's description. `tests/cli` runs the built command.

mod columns;
mod help;
mod routes;
