/// The analysis makes many small, short-lived values, on which the system's allocator is far slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    blockgen::run(std::env::args_os())
}
