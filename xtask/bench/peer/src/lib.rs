//! The client that progenitor generates. The driver writes it outside the source tree.

#[cfg(not(feature = "oxide"))]
include!("../../../../target/bench/peer.rs");
#[cfg(feature = "oxide")]
include!("../../../../target/bench/peer-oxide.rs");
