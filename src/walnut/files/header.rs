//! A list of tracks, as in the first line of an automaton file or in `reg`: number systems and sets of digits.

use crate::automata::Digits;
use crate::numeration::Track;
use crate::walnut::error::{Result, fail};
use crate::walnut::library::Library;
use crate::walnut::scanner::Scanner;

pub const MAX_TRACKS: usize = 200;

pub fn track_text(track: &Track) -> String {
    match track {
        Track::Number(system) => system.name().to_owned(),
        Track::Plain(digits) => {
            format!("{{{}}}", digits.as_slice().iter().map(i32::to_string).collect::<Vec<_>>().join(", "))
        }
    }
}

pub fn header_text(tracks: &[Track]) -> String {
    tracks.iter().map(track_text).collect::<Vec<_>>().join(" ")
}

pub fn scan_digits(scanner: &mut Scanner) -> Result<Digits> {
    scanner.expect("{")?;
    let mut digits = vec![scanner.integer("a digit")?];
    while scanner.eat(",") {
        digits.push(scanner.integer("a digit")?);
    }
    scanner.expect("}")?;
    Ok(Digits::new(digits))
}

/// Reads one track, and then more until `done` says that something else comes.
pub fn scan_tracks(scanner: &mut Scanner, library: &Library, done: impl Fn(&str) -> bool) -> Result<Vec<Track>> {
    let mut tracks = Vec::new();
    while tracks.is_empty() || !done(scanner.rest()) {
        if tracks.len() == MAX_TRACKS {
            return fail(scanner.offset(), format!("an automaton can have at most {MAX_TRACKS} tracks; use fewer"));
        }
        tracks.push(match scanner.peek() {
            Some('{') => Track::Plain(scan_digits(scanner)?),
            Some(first) if first.is_ascii_alphanumeric() => Track::Number(library.scan_system(scanner)?),
            _ => return Err(scanner.unexpected("a number system such as msd_2, or a set such as {0,1}")),
        });
    }
    Ok(tracks)
}
