//! One line for each diagnostic, in the form that editors and `grep` know.

use super::text::{location, one_line};
use crate::report::{Diagnostic, Report};

pub fn render(report: &Report) -> String {
    report.diagnostics.iter().map(line).collect()
}

fn line(Diagnostic { code, place, message, .. }: &Diagnostic) -> String {
    let origin = place.as_ref().map_or_else(|| "blockgen".to_owned(), location);
    // In a CI log, a line that opens with `::` is a command to the runner.
    let guard = if origin.trim_start().starts_with("::") { "./" } else { "" };
    one_line(&format!("{guard}{origin}: {}[{}]: {message}", code.severity().name(), code.name())) + "\n"
}
