//! One result of Walnut, read from its own file together with what its home says about it.

use std::path::{Path, PathBuf};

use super::error::Result;
use super::files::{READS_COMMENT, read_maple, read_relation, read_word, scan_tracks};
use super::home::{Home, RESULTS, parse_file};
use super::library::{CUSTOM_BASES, Function, Library, Shelved};
use super::scanner::{Scanner, content_lines};
use super::tracks::outputs;
use crate::linear::LinearRepresentation;
use crate::logic::{Relation, Word};
use crate::numeration::{System, Track};

pub enum Stored {
    Acceptor(Relation),
    Word(Word),
    /// The tracks are those that the matrices may read: one if the file says, else those of the automaton beside it.
    Matrices(LinearRepresentation, Vec<Track>),
}

pub struct StoredFile {
    pub path: PathBuf,
    library: Library,
}

impl StoredFile {
    /// Takes a file, or `HOME/name` for the matrices, the word or the acceptor of that name, in this order.
    pub fn find(path: &Path) -> Option<Self> {
        let (folder, name) = (path.parent()?, path.file_name()?.to_str()?);
        let places = [(RESULTS, "mpl"), (Word::SHELF, "txt"), (Function::SHELF, "txt"), (RESULTS, "txt")];
        let in_home =
            places.into_iter().map(|(shelf, extension)| folder.join(shelf).join(format!("{name}.{extension}")));
        let named_home = !folder.as_os_str().is_empty();
        let path =
            std::iter::once(path.to_owned()).chain(in_home.filter(|_| named_home)).find(|path| path.is_file())?;
        // A library lies in the home, or in `Session/<time>` below it.
        let absolute = std::path::absolute(&path).ok()?;
        let home = absolute.ancestors().skip(1).take(4).find(|folder| folder.join(CUSTOM_BASES).is_dir());
        let library = home.map_or_else(Library::default, |home| Library::with_home(Home::new(home.to_owned())));
        Some(Self { path, library })
    }

    /// Whether a text begins as an automaton or a Maple file does, unlike a list of terms or a TOML file.
    pub fn is_format_of(text: &str) -> bool {
        let mut lines = content_lines(text).map(|line| text[line].trim());
        let first = lines.next().unwrap_or_default();
        let is_header = first.starts_with('{') || first.starts_with("msd") || first.starts_with("lsd");
        let is_state = |line: &str| line.split_whitespace().count() == 2 && !line.contains([',', '=']);
        let is_maple = first.starts_with("with(") || first.contains(":= Vector") || first.contains(":= Matrix");
        is_maple || (is_header && !first.contains('=') && lines.next().is_some_and(is_state))
    }

    pub fn system(&self, name: &str) -> Result<System> {
        self.library.system(name)
    }

    /// The file of the same name on another shelf of the home, or else beside this one.
    fn relative(&self, shelf: &str, extension: &str) -> Option<PathBuf> {
        let beside = self.path.with_extension(extension);
        let shelved = self.path.parent()?.join("..").join(shelf).join(beside.file_name()?);
        [beside, shelved].into_iter().find(|path| path.is_file())
    }

    /// The Maple file that was written with this acceptor, if `def` listed a variable.
    pub fn matrices_of(&self, relation: &Relation) -> Option<Stored> {
        let maple = Self { path: self.relative(RESULTS, "mpl")?, library: self.library.clone() };
        let is_current = |stored: &Stored| matches!(stored, Stored::Matrices(matrices, _) if matrices.rank() == relation.acceptor.state_count());
        maple.read().ok().filter(is_current)
    }

    pub fn read(&self) -> Result<Stored> {
        parse_file(&self.path, |text| {
            if text.contains(":=") && content_lines(text).any(|line| text[line].contains(":=")) {
                return Ok(Stored::Matrices(read_maple(text)?, self.tracks_of_matrices(text)?));
            }
            let shelf = self.path.parent().and_then(Path::file_name).and_then(|name| name.to_str());
            match read_word(text, &self.library) {
                word if shelf == Some(Word::SHELF) => word.map(Stored::Word),
                // Elsewhere only the outputs tell a word from an acceptor.
                Ok(word)
                    if shelf != Some(Function::SHELF)
                        && outputs(&word.automaton).iter().any(|o| !(0..=1).contains(o)) =>
                {
                    Ok(Stored::Word(word))
                }
                _ => read_relation(text, &self.library).map(Stored::Acceptor),
            }
        })
    }

    fn tracks_of_matrices(&self, text: &str) -> Result<Vec<Track>> {
        let tracks = |text: &str, line| scan_tracks(&mut Scanner::over(text, line), &self.library, str::is_empty);
        if let Some(start) = text.find(READS_COMMENT).map(|at| at + READS_COMMENT.len()) {
            return tracks(text, start..text[start..].find('\n').map_or(text.len(), |length| start + length));
        }
        let Some(automaton) = self.relative(Function::SHELF, "txt") else { return Ok(Vec::new()) };
        parse_file(&automaton, |text| tracks(text, content_lines(text).next().unwrap_or(0..0)))
    }
}
