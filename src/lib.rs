//! blockgen writes the control of a Prolog program from its mode signatures.
//!
//! Data flows one way through the modules below, in the order of `docs/architecture.md`.

#![forbid(unsafe_code)]

mod analysis;
mod cli;
mod edit;
mod engine;
mod program;
mod report;
mod syntax;
mod synthesis;
mod verify;

pub use cli::run;
