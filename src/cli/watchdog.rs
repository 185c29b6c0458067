//! Holds the process to `--timeout` and `--max-memory` in every phase.
//!
//! Work normally stops by itself through its [`Budget`] and reports what it has. If it does not within a short
//! grace, the watchdog ends the process with `unknown`. Files are written atomically, so none is left half done.

use std::time::{Duration, Instant};

use super::{Failure, allocator};
use crate::support::limits::{Alarm, Budget, LimitReached};

const TICK: Duration = Duration::from_millis(20);
const GRACE: Duration = Duration::from_millis(1500);
const MEMORY_IF_UNKNOWN: usize = 8 << 30;

/// Starts watching, and gives the budget that the work is to run under.
pub fn start(timeout: Option<Duration>, max_memory: Option<usize>, json: bool) -> Budget {
    let memory = max_memory.unwrap_or_else(default_memory);
    let alarm = Alarm::default();
    // A growing table is copied, so for a moment it needs room twice.
    let budget = Budget::current().with_memory(memory / 2).with_alarm(alarm.clone());
    let last_moment = timeout.and_then(|time| Instant::now().checked_add(time.saturating_add(GRACE)));
    let watch = move || {
        let limit = watch(&alarm, last_moment, memory);
        std::process::exit(Failure::from(limit).report(json) as i32)
    };
    // Without the thread, the budget alone still holds.
    let _ = std::thread::Builder::new().stack_size(1 << 17).spawn(watch);
    timeout.into_iter().fold(budget, Budget::with_time)
}

/// Returns when the work has overrun a limit and not stopped by itself.
fn watch(alarm: &Alarm, last_moment: Option<Instant>, memory: usize) -> LimitReached {
    let mut over_since = None;
    loop {
        std::thread::sleep(TICK);
        if last_moment.is_some_and(|moment| Instant::now() >= moment) {
            return LimitReached::Time;
        }
        if allocator::was_refused() {
            return LimitReached::Memory;
        }
        let used = resident_bytes();
        if used <= memory {
            over_since = None;
            alarm.reset();
            continue;
        }
        alarm.report_out_of_memory();
        if used - memory > memory / 4 || over_since.get_or_insert_with(Instant::now).elapsed() > 2 * GRACE {
            return LimitReached::Memory;
        }
    }
}

fn resident_bytes() -> usize {
    number_after("/proc/self/status", "VmRSS:")
        .map(|kilobytes| kilobytes << 10)
        .or_else(|| memory_stats::memory_stats().map(|usage| usage.physical_mem))
        .unwrap_or(0)
}

/// Three quarters of the least of the free memory, the container's limit and half the address-space limit.
fn default_memory() -> usize {
    let free = number_after("/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes << 10);
    let container = number_after("/sys/fs/cgroup/memory.max", "");
    let address_space = number_after("/proc/self/limits", "Max address space").map(|bytes| bytes / 2);
    [free, container, address_space].into_iter().flatten().min().map_or(MEMORY_IF_UNKNOWN, |least| least / 4 * 3)
}

fn number_after(path: &str, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
