//! A line of progress for runs that last over a second.
//!
//! Workers only note how far they are. A thread of its own draws the line, so that the clock moves
//! even during one long step.

use std::io::Write;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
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
        let painter = thread::Builder::new().spawn(move || paint(terminal, &watched, &stopped));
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

fn paint(mut terminal: impl Write, status: &Mutex<String>, stopped: &Receiver<()>) {
    let start = Instant::now();
    let runs_on_for = |time| stopped.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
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
