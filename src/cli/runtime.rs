//! The threads that a command runs on, and what becomes of a panic.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::error::Error;
use std::hint::black_box;
use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Failure;

/// The analysis recurses over terms and call chains, so it asks for deep stacks. They cost address
/// space only, but a system may limit that too; then the next size is tried.
const STACK_MEGABYTES: [usize; 4] = [512, 128, 32, 8];

/// Several threads may trip over one bug. The first tells it.
static FIRST_PANIC: OnceLock<(String, Backtrace)> = OnceLock::new();

/// Keeps a panic for the bug report, in place of printing it.
pub fn record_panics() {
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|location| format!(" (at {location})")).unwrap_or_default();
        let message = panic.payload().downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.payload().downcast_ref::<&str>().copied()).unwrap_or("a panic");
        FIRST_PANIC.get_or_init(|| (format!("{message}{place}"), Backtrace::capture()));
    }));
}

/// Runs a command on a pool of `jobs` threads, and turns a panic on any of them into a failure.
pub fn on_workers<T: Send>(
    jobs: Option<u16>,
    command: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    pool(jobs)?.install(|| catching_bugs(command))
}

/// Turns a panic into a failure. No state outlives it but the temporary files, which unwinding removes.
pub fn catching_bugs<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::Bug(FIRST_PANIC.get().map(|(what, _)| what.clone()).unwrap_or_default())))
}

/// Where the panic came from, if `RUST_BACKTRACE` asked for that.
pub fn backtrace() -> Option<&'static Backtrace> {
    FIRST_PANIC.get().map(|(_, backtrace)| backtrace).filter(|trace| trace.status() == BacktraceStatus::Captured)
}

fn pool(jobs: Option<u16>) -> Result<ThreadPool, Failure> {
    let build = |megabytes: usize| -> Result<ThreadPool, Box<dyn Error>> {
        // Held while the threads start, so that their stacks leave room for the heap.
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact((2 * megabytes) << 20)?;
        let pool =
            ThreadPoolBuilder::new().num_threads(jobs.map_or(0, usize::from)).stack_size(megabytes << 20).build();
        drop(black_box(room));
        Ok(pool?)
    };
    let [wanted, smaller @ ..] = STACK_MEGABYTES;
    let pool = smaller.into_iter().fold(build(wanted), |pool, size| pool.or_else(|_| build(size)));
    pool.map_err(|cause| Failure::Threads(cause.to_string()))
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn a_panic_on_any_worker_is_a_bug_report() {
        let work = || {
            (0..100).into_par_iter().for_each(|number| assert_ne!(number, 77));
            Ok(())
        };
        assert!(matches!(on_workers(Some(3), work), Err(Failure::Bug(_))));
    }

    #[test]
    fn workers_come_in_the_number_asked_for_and_have_deep_stacks() {
        fn descend(kilobytes: usize) -> usize {
            let frame = black_box([1_u8; 1024]);
            if kilobytes == 0 { 0 } else { descend(kilobytes - 1) + usize::from(black_box(&frame)[0]) }
        }
        let work = || Ok((rayon::current_num_threads(), descend(30_000)));
        assert_eq!(on_workers(Some(3), work).unwrap(), (3, 30_000));
    }
}
