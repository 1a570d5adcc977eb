/// The analysis makes many small, short-lived values, on which the system's allocator is far slower.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    keep_freed_memory();
    blockgen::run(std::env::args_os())
}

/// Each part of a program needs again what the last one freed. Given back to the system in between, as it is by
/// default, that memory has to be mapped and cleared each time.
#[expect(unsafe_code, reason = "the allocator's options have no safe interface")]
fn keep_freed_memory() {
    /// `mi_option_purge_delay` in `mimalloc.h`, which the bindings leave unnamed.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    const NEVER: std::ffi::c_long = -1;
    // SAFETY: this stores a number, and no other thread has started that could read it meanwhile.
    unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY, NEVER) }
}
