//! A simulated Dell ASM appliance on loopback, for tests.
//!
//! It serves every operation of the project's spec in JSON and XML, checks signatures, and keeps
//! state. **It follows the spec and is no evidence about a real appliance.**
//!
//! ```
//! use asm_sim::{Fault, Simulator};
//!
//! let sim = Simulator::start()?;
//! sim.inject(Fault::status(503).on("GET /ManagedDevice").times(2))?;
//!
//! // Point the code under test at this URL, and log in as `admin` with the password `admin`.
//! assert!(sim.url().starts_with("http://127.0.0.1:"));
//! assert!(sim.requests().is_empty());
//! # Ok::<(), asm_sim::Error>(())
//! ```

mod appliance;
mod builder;
mod kind;
mod sessions;
mod simulator;
mod state;

#[doc(inline)]
pub use asm_sim_engine::{Certificate, Error, Fault, Reply, Request, state::jobs::JobState};
pub use builder::Builder;
pub use kind::ApplianceKind;
pub use sessions::ApiKey;
pub use simulator::Simulator;
