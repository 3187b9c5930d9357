//! The guide's jobs, end to end against the simulator.

mod captures;
mod changes;
mod deployment_changes;
mod deployment_goals;
mod discovery;
mod examples;
mod fill;
mod firmware;
mod inventory;
mod names;
mod servers;
mod successor;
mod templates;

use asm_generated::Client;
use asm_sim::Simulator;

fn start() -> (Client, Simulator) {
    let simulator = Simulator::start().unwrap();
    let client = Client::builder(simulator.url()).login("admin", "admin");
    (client.build().unwrap(), simulator)
}
