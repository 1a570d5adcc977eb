//! The parts of the tests that run on SWI-Prolog.

use std::path::Path;
use std::process::Command;

use crate::support::Scratch;

/// The command that starts SWI-Prolog in `folder`, loads `script` from beside this file and runs `goal`.
pub fn swipl(folder: &Scratch, script: &str, goal: &str) -> Command {
    let mut command = folder.command("swipl");
    command.args(["-q", "-f", "none", "--stack-limit=256m", "-g", goal, "-t", "halt"]);
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/prolog").join(script));
    command
}
