//! The program's allocator. Where the system refuses memory, the process ends with `unknown` instead of aborting.
//!
//! The watchdog counts resident memory, so it can miss a limit on the address space, such as `ulimit -v`.

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mimalloc::MiMalloc;

use super::Exit;

const WAIT_FOR_WATCHDOG: Duration = Duration::from_secs(2);

static REFUSED: AtomicBool = AtomicBool::new(false);

pub struct Allocator;

// SAFETY: each call goes to `MiMalloc` unchanged, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

pub(super) fn was_refused() -> bool {
    REFUSED.load(Ordering::Relaxed)
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

/// The watchdog's report needs memory and the output's lock, so it may never come.
#[cold]
fn give_up() -> ! {
    REFUSED.store(true, Ordering::Relaxed);
    std::thread::sleep(WAIT_FOR_WATCHDOG);
    let _ = std::io::stderr().write_all(b"unknown: the system has no more memory to give\n");
    std::process::exit(Exit::Open as i32)
}
