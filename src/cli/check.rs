//! `blockgen check`: judges the program as written.

use super::Failure;
use super::arguments::{CheckArguments, Format};
use super::console::Console;
use super::disk::Disk;
use super::workspace::{Member, Workspace};
use crate::engine;
use crate::report::Status;
use crate::report::format::{concise, github, json, markdown, sarif, summary};

pub fn run(arguments: &CheckArguments, console: &Console) -> Result<Status, Failure> {
    let disk = Disk::open(&arguments.sources)?;
    let workspace = Workspace::load(&arguments.sources, &arguments.flags, &disk, console)?;
    let lists_modes = matches!(arguments.format, Format::Json | Format::Markdown);
    let reports = workspace.run(if lists_modes { engine::tabulate } else { engine::check }, console);

    let is_strict = |member: &Member| arguments.strict().unwrap_or(member.strict);
    let statuses = workspace.members.iter().zip(&reports).map(|(member, report)| report.status(is_strict(member)));
    let status = statuses.fold(workspace.problems.status(false), Status::max);

    let (report, files) = (workspace.combine(reports), workspace.named_files());
    // Two formats show what `rewrite` would do. That has no say in the exit status.
    let rewritten = || workspace.combine(workspace.run(engine::rewrite, console));
    let output = match arguments.format {
        Format::Human => {
            console.diagnostics(&report, workspace.members.iter().any(is_strict));
            String::new()
        }
        Format::Concise => concise::render(&report),
        Format::Json => json::render(&report),
        Format::Github => github::render(&report),
        Format::Sarif => sarif::render(&report, &rewritten()),
        Format::Markdown => markdown::render(&report, &rewritten().changes, files),
    };
    console.output(output.as_bytes())?;
    console.inform(&(summary::of_check(&report, files) + "\n"));
    Ok(status)
}
