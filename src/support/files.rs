//! Reading files within a size limit, and writing them whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::text;

/// The largest text file that is read into memory.
pub const MAX_TEXT_BYTES: u64 = 1 << 30;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    #[error("cannot read {}: {source}; check the path and its permissions", path.display())]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {}: {source}; choose a folder that can be written to and has room", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error("{} is larger than {MAX_TEXT_BYTES} bytes, the limit for a text file; split it", path.display())]
    TooLarge { path: PathBuf },
}

/// Reads a text file in any encoding that [`text::decode`] knows.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    Ok(text::decode(&read_bytes(path)?))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let failed = |source| FileError::Read { path: path.to_owned(), source };
    let file = fs::File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > MAX_TEXT_BYTES {
        return Err(FileError::TooLarge { path: path.to_owned() });
    }
    bytes_of(file, path)
}

/// Reads a stream such as standard input; `path` names it in errors.
pub fn read_stream(stream: impl Read, path: &Path) -> Result<String, FileError> {
    Ok(text::decode(&bytes_of(stream, path)?))
}

fn bytes_of(stream: impl Read, path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    let read = stream.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes);
    if read.map_err(|source| FileError::Read { path: path.to_owned(), source })? as u64 > MAX_TEXT_BYTES {
        return Err(FileError::TooLarge { path: path.to_owned() });
    }
    Ok(bytes)
}

/// Replaces `path` with `contents`, creating its folder if need be.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
    write_with(path, |out| out.write_all(contents.as_ref()).map_err(|source| write_error(path, source)))
}

/// Replaces `path` with what `fill` writes. If `fill` fails or the process dies, the old file stays.
pub fn write_with<T, E: From<FileError>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let failed = |source| write_error(path, source);
    // A device or a pipe must be written to, not replaced.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fill_file(&fs::OpenOptions::new().write(true).open(path).map_err(failed)?, path, fill);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(failed)?;
    let create = |name: &Path| fs::OpenOptions::new().write(true).create_new(true).open(name);
    let draft = tempfile::Builder::new().prefix(".pinyon-").suffix(".tmp").make_in(folder, create).map_err(failed)?;
    let result = fill_file(draft.as_file(), path, fill)?;
    draft.persist(path).map_err(|error| failed(error.error))?;
    Ok(result)
}

pub fn write_error(path: &Path, source: io::Error) -> FileError {
    FileError::Write { path: path.to_owned(), source }
}

fn fill_file<T, E: From<FileError>>(
    file: &fs::File,
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    let result = fill(&mut out)?;
    out.flush().map_err(|source| write_error(path, source))?;
    Ok(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("terms.txt");
        write(&path, "old").unwrap();
        let result: Result<(), FileError> = write_with(&path, |out| {
            out.write_all(b"half").unwrap();
            Err(write_error(&path, io::ErrorKind::StorageFull.into()))
        });
        assert!(result.is_err());
        assert_eq!(read_text(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
