//! Bytes to terms with spans.

mod file;
mod project;
mod span;
mod term;

pub use file::*;
pub use project::*;
pub use span::Span;
pub use term::*;
