//! A plan as text edits in each dialect, and the diff.

pub mod diff;
