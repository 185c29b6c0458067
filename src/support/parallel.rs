//! Work on several cores, under the caller's budget. Threads start only when there is work for them.

use std::num::NonZeroUsize;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::limits::Budget;

const STACK_BYTES: usize = 32 << 20;

static THREADS: OnceLock<NonZeroUsize> = OnceLock::new();

/// Sets the number of threads. Only a call before the first parallel work counts.
pub fn set_threads(threads: NonZeroUsize) {
    THREADS.get_or_init(|| threads);
}

pub fn threads() -> usize {
    THREADS.get_or_init(|| std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)).get()
}

/// Applies `work` to each item and keeps their order.
pub fn map<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync) -> Vec<U> {
    static POOL: OnceLock<Option<rayon::ThreadPool>> = OnceLock::new();
    let start = || rayon::ThreadPoolBuilder::new().num_threads(threads()).stack_size(STACK_BYTES).build().ok();
    let wanted = threads() > 1 && items.len() > 1;
    let Some(pool) = wanted.then(|| POOL.get_or_init(start).as_ref()).flatten() else {
        return items.iter().map(work).collect();
    };
    let budget = Budget::current();
    pool.install(|| items.par_iter().with_max_len(1).map(|item| budget.run(|| work(item))).collect())
}
