fn main() -> std::process::ExitCode {
    blockgen::run(std::env::args_os())
}
