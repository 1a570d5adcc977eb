//! A report as text, one format to a file.
//!
//! File names, messages and source text come from the user's files and may hold anything. Each
//! format makes sure that they stay text.

pub mod concise;
pub mod github;
pub mod human;
pub mod json;
pub mod markdown;
pub mod sarif;
pub mod summary;
#[cfg(test)]
mod tests;
mod text;

pub use text::{counted, file_name, location, one_line};
