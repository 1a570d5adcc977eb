//! One line for each diagnostic, in the form that editors and `grep` know.

use super::text::{line_about, location};
use crate::report::{Diagnostic, Report};

pub fn render(report: &Report) -> String {
    report.diagnostics.iter().map(line).collect()
}

fn line(Diagnostic { code, place, message, .. }: &Diagnostic) -> String {
    let origin = place.as_ref().map_or_else(|| "blockgen".to_owned(), location);
    line_about(&origin, &format!("{}[{}]: {message}", code.severity().name(), code.name()))
}
