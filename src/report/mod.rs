//! Diagnostics as data, and their formats.

mod code;
mod data;

pub use code::Code;
pub use data::*;
