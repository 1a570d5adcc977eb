//! Termination.

pub mod prover;
