//! Lets processes take turns. The operating system holds the lock, so a killed process cannot leave one behind.

use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::Duration;

use super::files::{FileError, write_error};
use super::limits::{self, LimitReached};

/// Opens `path` and waits until no other process holds it. Dropping the file ends the turn.
pub fn exclusive<E: From<FileError> + From<LimitReached>>(path: &Path) -> Result<File, E> {
    let failed = |source| write_error(path, source);
    path.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(failed)?;
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::Error(error)) => return Err(failed(error).into()),
            // Polling, unlike blocking, honours the time limit.
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(20)),
        }
        limits::check()?;
    }
}
