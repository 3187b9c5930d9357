//! The guide's jobs, end to end against the simulator.

mod examples;
mod inventory;
mod successor;
mod templates;

use asm_generated::Client;
use asm_sim::Simulator;

fn start() -> (Client, Simulator) {
    let simulator = Simulator::start().unwrap();
    let client = Client::builder(simulator.url()).login("admin", "admin");
    (client.build().unwrap(), simulator)
}
