//! A Walnut home on disk. Files are written on a second thread, in order, while the next command already runs.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread::JoinHandle;

use super::error::{Result, WalnutError};
use super::files::Sink;
use crate::support::files::{read_text, write_error, write_with};
use crate::support::text::plain;

pub const RESULTS: &str = "Result";
pub const COMMAND_FILES: &str = "Command Files";

type Job = Box<dyn FnOnce() -> Result<()> + Send>;

struct Writer {
    jobs: mpsc::Sender<Job>,
    thread: JoinHandle<Result<()>>,
}

pub struct Home {
    folder: PathBuf,
    writer: Mutex<Option<Writer>>,
}

/// Reads a file and parses it; errors then point into that file.
pub fn parse_file<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let text = read_text(path)?;
    let text = plain(&text);
    parse(&text).map_err(|error| error.within(&path.display().to_string(), &text))
}

impl Home {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, writer: Mutex::new(None) }
    }

    pub fn path(&self, shelf: &str, file: &str) -> PathBuf {
        self.folder.join(shelf).join(file)
    }

    /// The names of the `.txt` files on a shelf.
    pub fn names(&self, shelf: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.folder.join(shelf)).into_iter().flatten().flatten();
        entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".txt")?.to_owned())).collect()
    }

    /// Writes one text to a file of this name on each shelf. A failure shows at the next [`flush`](Self::flush).
    pub fn save(
        &self,
        shelves: &[&str],
        file: &str,
        write: impl FnOnce(Sink) -> Result<()> + Send + 'static,
    ) -> Result<()> {
        let paths: Vec<PathBuf> = shelves.iter().map(|shelf| self.path(shelf, file)).collect();
        let job: Job = Box::new(move || write_all(&paths, &mut |_| Ok(()), Box::new(write)));
        let mut writer = self.writer.lock().unwrap_or_else(PoisonError::into_inner);
        if writer.is_none() && crate::support::parallel::threads() > 1 {
            let (jobs, queue) = mpsc::channel::<Job>();
            // The jobs after a failed one still run.
            let work = move || queue.into_iter().map(|job| job()).reduce(Result::and).unwrap_or(Ok(()));
            *writer = std::thread::Builder::new().spawn(work).ok().map(|thread| Writer { jobs, thread });
        }
        match writer.as_ref() {
            Some(writer) => writer.jobs.send(job).or_else(|unsent| unsent.0()),
            None => job(),
        }
    }

    /// Waits until every file is written, and gives the first failure.
    pub fn flush(&self) -> Result<()> {
        let Some(Writer { jobs, thread }) = self.writer.lock().unwrap_or_else(PoisonError::into_inner).take() else {
            return Ok(());
        };
        drop(jobs);
        thread.join().unwrap_or_else(|_| Err(WalnutError::invalid("writing the results failed")))
    }
}

type Fill<'a> = Box<dyn FnOnce(Sink) -> Result<()> + 'a>;

/// Opens the files one inside the other, so that the text is made only once.
fn write_all(paths: &[PathBuf], outer: Sink, fill: Fill) -> Result<()> {
    let Some((path, others)) = paths.split_first() else { return fill(outer) };
    write_with(path, |out| {
        let mut both = |bytes: &[u8]| {
            out.write_all(bytes).map_err(|source| write_error(path, source))?;
            outer(bytes)
        };
        write_all(others, &mut both, fill)
    })
}
