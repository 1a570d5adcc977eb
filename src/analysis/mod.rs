//! Facts about a program, one property to a file.

mod carried;
pub mod descent;
mod determinism;
pub mod flow;
mod reach;
pub mod termination;

pub use reach::Reach;
