//! A line on the terminal that shows the step and the size of a command that takes long.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Context;
use crate::support::limits::{Budget, Progress};

/// A command that ends sooner shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(400);
const REDRAW_TIME: Duration = Duration::from_millis(100);

struct State {
    started: Instant,
    drawn: Option<Instant>,
}

#[derive(Clone)]
pub struct StepLine {
    enabled: bool,
    state: Arc<Mutex<State>>,
}

impl StepLine {
    pub fn new(context: &Context) -> Self {
        let state = State { started: Instant::now(), drawn: None };
        Self { enabled: context.shows_progress(), state: Arc::new(Mutex::new(state)) }
    }

    /// The current budget, reporting to this line.
    pub fn budget(&self) -> Budget {
        let line = self.clone();
        if self.enabled {
            Budget::current().with_observer(move |progress| line.draw(progress))
        } else {
            Budget::current()
        }
    }

    /// Erases the line, and starts the clock for the next command.
    pub fn clear(&self) {
        let mut state = self.state();
        state.started = Instant::now();
        if state.drawn.take().is_some() {
            overwrite("");
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&self, Progress { step, states }: Progress) {
        let mut state = self.state();
        let elapsed = state.started.elapsed();
        if elapsed >= QUIET_TIME && state.drawn.is_none_or(|drawn| drawn.elapsed() >= REDRAW_TIME) {
            state.drawn = Some(Instant::now());
            overwrite(&format!("{step}: {states} states so far, {:.1} s", elapsed.as_secs_f64()));
        }
    }
}

fn overwrite(text: &str) {
    // Progress that cannot be shown must not fail the command.
    let _ = write!(io::stderr(), "\r\x1b[2K{text}");
}
