//! A line of progress for runs that last over a second.
//!
//! Workers only note how far they are. A thread of its own draws the line, so that the clock moves
//! even during one long step.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const SILENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Meter(Option<Display>);

struct Display {
    status: Arc<Mutex<String>>,
    stop: Sender<()>,
    painter: JoinHandle<()>,
}

impl Meter {
    pub fn hidden() -> Meter {
        Meter(None)
    }

    pub fn start(terminal: impl Write + Send + 'static) -> Meter {
        let status = Arc::new(Mutex::new("reading".to_owned()));
        let (stop, stopped) = mpsc::channel();
        let watched = Arc::clone(&status);
        let runs_on_for = move |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        let painter = thread::Builder::new().spawn(move || paint(terminal, &watched, runs_on_for));
        Meter(painter.ok().map(|painter| Display { status, stop, painter }))
    }

    pub fn update(&self, phase: &str, done: usize, total: usize) {
        // A worker never waits for the display: the next update will do as well.
        if let Some(Ok(mut status)) = self.0.as_ref().map(|display| display.status.try_lock()) {
            *status = format!("{phase} {done}/{total}");
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(Display { stop, painter, .. }) = self.0.take() {
            drop(stop);
            painter.join().ok();
        }
    }
}

/// `runs_on_for` waits for some time, and says whether the run outlasted it.
fn paint(mut terminal: impl Write, status: &Mutex<String>, mut runs_on_for: impl FnMut(Duration) -> bool) {
    let start = Instant::now();
    if !runs_on_for(SILENCE) {
        return;
    }
    loop {
        let status = status.lock().map(|status| status.clone()).unwrap_or_default();
        terminal.write_all(format!("{CLEAR_LINE}{status} ({} s)", start.elapsed().as_secs()).as_bytes()).ok();
        if !runs_on_for(REDRAW) {
            break;
        }
    }
    terminal.write_all(CLEAR_LINE.as_bytes()).ok();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn screen_after(run: Duration) -> String {
        let (mut screen, mut waited) = (Vec::new(), Duration::ZERO);
        paint(&mut screen, &Mutex::new("searching 3/7".to_owned()), |time| {
            waited += time;
            waited < run
        });
        String::from_utf8(screen).unwrap()
    }

    #[test]
    fn a_short_run_shows_nothing() {
        assert_eq!(screen_after(Duration::from_millis(900)), "");
    }

    #[test]
    fn a_long_run_redraws_one_line_and_clears_it() {
        let screen = screen_after(Duration::from_millis(1250));
        assert_eq!(screen.matches("searching 3/7").count(), 3);
        assert!(screen.ends_with(CLEAR_LINE) && !screen.contains('\n'), "{screen:?}");
    }
}
