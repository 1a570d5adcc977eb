//! What stops a whole run, as opposed to a diagnostic about the program.

use std::io;
use std::path::PathBuf;

const INSTALL_PROLOG: &str = if cfg!(target_os = "macos") {
    "brew install swi-prolog"
} else if cfg!(windows) {
    "winget install SWI-Prolog.SWI-Prolog"
} else {
    "apt install swi-prolog-nox"
};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(&'static str),
    #[error("no diagnostic has the code `{0}`; `blockgen explain` lists the codes")]
    UnknownCode(String),
    #[error("{0}")]
    Unexplained(String),
    #[error("{}:{line}:{column}: {message}", path.display())]
    Config { path: PathBuf, line: usize, column: usize, message: String },
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}; no file was changed", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{failed}, except {}, which could not be put back; its original is {}", path.display(), original.display())]
    Restore { failed: Box<Failure>, path: PathBuf, original: PathBuf },
    #[error("cannot write to standard output: {0}")]
    Output(io::Error),
    #[error("`verify` needs SWI-Prolog, and `swipl` is not on the PATH; install it with `{INSTALL_PROLOG}`")]
    NoProlog,
    #[error("cannot run swipl: {0}")]
    Prolog(io::Error),
    #[error("cannot start threads: {0}; try fewer with --jobs")]
    Threads(String),
    #[error("blockgen {version} has a bug: {0}", version = env!("CARGO_PKG_VERSION"))]
    Bug(String),
}
