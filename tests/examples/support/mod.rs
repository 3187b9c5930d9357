//! What the examples share.

use std::error::Error;

use asm_generated::Client;
use asm_sim::Simulator;

/// A client of the appliance that `ASM_HOST` names, or else of a simulator, which runs until dropped.
pub fn connect() -> Result<(Client, Option<Simulator>), Box<dyn Error>> {
    if std::env::var_os("ASM_HOST").is_some_and(|host| !host.is_empty()) {
        return Ok((Client::from_env()?, None));
    }
    let sim = Simulator::start()?;
    eprintln!("ASM_HOST is not set, so this runs against a simulator.");
    let asm = Client::builder(sim.url()).login("admin", "admin").build()?;
    Ok((asm, Some(sim)))
}
