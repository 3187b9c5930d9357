//! The client that progenitor generates. The driver writes it outside the source tree.

include!("../../../../target/bench/peer.rs");
