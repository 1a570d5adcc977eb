//! `blockgen explain`: says what a diagnostic means.

use super::Failure;
use super::arguments::ExplainArguments;
use super::console::Console;
use crate::report::{Code, Status, manual};

pub fn run(arguments: &ExplainArguments, console: &Console) -> Result<Status, Failure> {
    let text = match &arguments.subject {
        None => manual::index(),
        Some(name) => {
            Code::from_name(name).and_then(manual::entry).ok_or_else(|| Failure::UnknownCode(name.clone()))?
        }
    };
    console.output(text.as_bytes())?;
    Ok(Status::Clean)
}
