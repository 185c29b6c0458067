//! Limits on time, memory and size.
//!
//! A [`Budget`] holds for the closure given to [`Budget::run`], on that thread. Long loops call [`check`], and
//! growing tables call [`reserve`]. A budget run inside another can only tighten it.

use std::cell::RefCell;
use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::{Duration, Instant};

/// Why a computation stopped early. It never says anything about the truth of a claim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitReached {
    #[error("the time limit was reached; allow more with --timeout SECONDS")]
    Time,
    #[error("the memory limit was reached; allow more with --max-memory SIZE")]
    Memory,
    #[error("interrupted")]
    Interrupted,
    #[error("more than {limit} {what} would be needed; split the problem into smaller ones")]
    Size { what: &'static str, limit: u64 },
}

impl LimitReached {
    /// The limit behind an error, anywhere in its chain of sources.
    pub fn behind(error: &(dyn Error + 'static)) -> Option<Self> {
        std::iter::successors(Some(error), |&cause| cause.source()).find_map(|cause| cause.downcast_ref().copied())
    }
}

/// A switch that another thread or a signal handler throws to stop a computation.
#[derive(Debug, Clone, Default)]
pub struct Alarm(Arc<AtomicU8>);

impl Alarm {
    const INTERRUPTED: u8 = 1;
    const OUT_OF_MEMORY: u8 = 2;

    pub fn interrupt(&self) {
        self.0.store(Self::INTERRUPTED, Ordering::Relaxed);
    }

    pub fn report_out_of_memory(&self) {
        self.0.store(Self::OUT_OF_MEMORY, Ordering::Relaxed);
    }

    pub fn reset(&self) {
        self.0.store(0, Ordering::Relaxed);
    }

    fn check(&self) -> Result<(), LimitReached> {
        match self.0.load(Ordering::Relaxed) {
            Self::INTERRUPTED => Err(LimitReached::Interrupted),
            Self::OUT_OF_MEMORY => Err(LimitReached::Memory),
            _ => Ok(()),
        }
    }
}

/// What a long computation is doing, for a progress line.
#[derive(Debug, Clone, Copy)]
pub struct Progress {
    pub step: &'static str,
    pub states: usize,
}

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;
/// Whether a table of so many bytes has to wait.
type Brake = Arc<dyn Fn(usize) -> bool + Send + Sync>;

const BRAKE_PAUSE: Duration = Duration::from_millis(1);

/// The limits in force. Start from [`Budget::current`], tighten it, and [`run`](Budget::run) the work.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    table_bytes: Option<usize>,
    alarms: Vec<Alarm>,
    observer: Option<Observer>,
    brake: Option<Brake>,
}

thread_local! {
    static CURRENT: RefCell<Budget> = RefCell::default();
}

impl Budget {
    /// This thread's budget. Work handed to another thread must take it along.
    pub fn current() -> Self {
        CURRENT.with_borrow(Clone::clone)
    }

    pub fn with_time(mut self, time: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        self
    }

    /// Caps the size of any one table.
    pub fn with_memory(mut self, bytes: usize) -> Self {
        self.table_bytes = Some(self.table_bytes.map_or(bytes, |outer| outer.min(bytes)));
        self
    }

    pub fn with_alarm(mut self, alarm: Alarm) -> Self {
        self.alarms.push(alarm);
        self
    }

    pub fn with_observer(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Makes [`reserve`] wait for as long as `must_wait` holds of the table's size.
    pub fn with_brake(mut self, must_wait: impl Fn(usize) -> bool + Send + Sync + 'static) -> Self {
        self.brake = Some(Arc::new(must_wait));
        self
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Budget);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(std::mem::take(&mut self.0));
            }
        }
        let _restore = Restore(CURRENT.replace(self.clone()));
        work()
    }
}

/// Fails once the time is up or an alarm has gone off. It reads the clock, so call it every thousand steps or so.
pub fn check() -> Result<(), LimitReached> {
    CURRENT.with_borrow(|budget| {
        budget.alarms.iter().try_for_each(Alarm::check)?;
        match budget.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(LimitReached::Time),
            _ => Ok(()),
        }
    })
}

/// Like [`check`], and also fails if a table of this size is not allowed.
pub fn reserve(bytes: usize) -> Result<(), LimitReached> {
    if CURRENT.with_borrow(|budget| budget.table_bytes.is_some_and(|allowed| bytes > allowed)) {
        return Err(LimitReached::Memory);
    }
    while CURRENT.with_borrow(|budget| budget.brake.as_ref().is_some_and(|must_wait| must_wait(bytes))) {
        check()?;
        std::thread::sleep(BRAKE_PAUSE);
    }
    check()
}

/// Like [`reserve`], and also tells the observer how far the step has come.
pub fn progress(step: &'static str, states: usize, bytes: usize) -> Result<(), LimitReached> {
    if let Some(observer) = CURRENT.with_borrow(|budget| budget.observer.clone()) {
        observer(Progress { step, states });
    }
    reserve(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_budget_tightens_and_then_ends() {
        Budget::current().with_memory(100).run(|| {
            Budget::current().with_memory(1000).with_time(Duration::ZERO).run(|| {
                assert_eq!(reserve(500), Err(LimitReached::Memory));
                assert_eq!(check(), Err(LimitReached::Time));
            });
            assert_eq!(reserve(100), Ok(()));
        });
        assert_eq!(reserve(usize::MAX), Ok(()));
    }

    #[test]
    fn an_alarm_stops_work_until_it_is_reset() {
        let alarm = Alarm::default();
        Budget::current().with_alarm(alarm.clone()).run(|| {
            alarm.interrupt();
            assert_eq!(check(), Err(LimitReached::Interrupted));
            alarm.reset();
            assert_eq!(check(), Ok(()));
        });
    }
}
