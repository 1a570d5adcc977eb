//! Arguments, configuration, files and other processes: the only I/O.

/// Runs blockgen on a command line and returns its exit status.
pub fn run(_arguments: impl IntoIterator<Item = std::ffi::OsString>) -> std::process::ExitCode {
    std::process::ExitCode::from(2)
}
