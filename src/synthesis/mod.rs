//! The search, blocks, the two dropping rules and repairs: a plan.

mod plan;

pub use plan::{CallSite, Change, Edit};
