//! What ASM's templates need, in edits and in site files, beyond what the spec can state.

mod by_name;
mod checks;
mod setting_ids;

/// ASM's rules, for the engine.
pub struct TemplateRules;
