//! The repairs, for programs that order and delays alone cannot serve.

mod braces;
mod copy;
mod flatten;
mod fresh_output;
mod specialize;

pub use braces::split_braces;
pub use copy::copy;
pub use flatten::flatten;
pub use fresh_output::fresh_output;
pub use specialize::specialize;
