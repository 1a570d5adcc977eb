//! Runs other programs for the tests.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `command` to its end, with `input` on its standard input.
pub fn run(command: &mut Command, input: &str) -> Finished {
    // A file, unlike a pipe, cannot fill up or be closed early.
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    stdin.rewind().unwrap();
    let output = command.stdin(stdin).output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    Finished {
        status: output.status.code().unwrap_or_else(|| panic!("{command:?} ended with {}", output.status)),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// The command that loads `script` from `tests/it/prolog/` into SWI-Prolog and runs `goal`.
pub fn swipl(script: &str, goal: &str) -> Command {
    let mut command = Command::new("swipl");
    command.args(["-q", "-f", "none", "--stack-limit=256m", "-g", goal, "-t", "halt"]);
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/prolog").join(script));
    command
}
