//! Reads automaton files. The first state listed is the initial one, whatever its number.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::scan_tracks;
use crate::automata::{Acceptor, Automaton, Digits, Output};
use crate::logic::{Relation, Word};
use crate::numeration::Track;
use crate::support::limits;
use crate::walnut::error::{Result, fail};
use crate::walnut::library::Library;
use crate::walnut::scanner::{Scanner, content_lines};
use crate::walnut::tracks::alphabets;

/// An acceptor with a larger table, most of it empty, is read without listing its letters.
const SMALL_TABLE_CELLS: usize = 1 << 20;
const MAX_WORD_TABLE_CELLS: usize = 1 << 28;

const ANY: u32 = u32::MAX;
const MISSING: u32 = u32::MAX;

pub fn read_relation(text: &str, library: &Library) -> Result<Relation> {
    let mut lines = content_lines(text).map(|line| text[line].trim());
    if let (Some(only), None) = (lines.next(), lines.next())
        && let Ok(truth) = only.to_ascii_lowercase().parse()
    {
        return Ok(Relation::constant(truth));
    }
    let listing = Listing::parse(text, library)?;
    let dense = listing.cells() <= SMALL_TABLE_CELLS.max(listing.edges.len().saturating_mul(32));
    let acceptor = match dense.then(|| listing.table()).transpose()? {
        Some(Ok(table)) => listing.automaton(&table, |output| output != 0)?.minimized()?,
        _ => listing.determinized()?,
    };
    Ok(Relation::new(listing.tracks, acceptor))
}

pub fn read_word(text: &str, library: &Library) -> Result<Word> {
    let listing = Listing::parse(text, library)?;
    if listing.cells() > MAX_WORD_TABLE_CELLS {
        return fail(0, format!("this word has more than {MAX_WORD_TABLE_CELLS} pairs of a state and a letter"));
    }
    let automaton = match listing.table()? {
        Ok(table) => listing.automaton(&table, |output| output)?,
        Err(at) => return fail(at, "this letter already leads elsewhere; a word automaton must be deterministic"),
    };
    Ok(Word { tracks: listing.tracks, automaton })
}

struct Edge {
    source: u32,
    /// The number that the file uses until all states are known, and then the state's position.
    target: u32,
    at: usize,
}

struct Listing {
    tracks: Vec<Track>,
    alphabets: Vec<Digits>,
    outputs: Vec<i64>,
    edges: Vec<Edge>,
    /// For each edge and track, the position of the digit in its alphabet, or [`ANY`].
    labels: Vec<u32>,
}

impl Listing {
    fn parse(text: &str, library: &Library) -> Result<Self> {
        let mut lines = content_lines(text);
        let header = lines.next().unwrap_or(0..0);
        let tracks = scan_tracks(&mut Scanner::over(text, header.clone()), library, str::is_empty)?;
        let alphabets = alphabets(&tracks);
        let mut listing = Self { tracks, alphabets, outputs: Vec::new(), edges: Vec::new(), labels: Vec::new() };
        let mut positions = FxHashMap::default();
        for (count, line) in lines.enumerate() {
            if count % 8192 == 8191 {
                limits::reserve(listing.labels.len() * 4)?;
            }
            let mut fields = Fields::new(text, line);
            if fields.bytes[fields.at..].contains(&b'>') {
                listing.add_edges(&mut fields)?;
                continue;
            }
            let (at, name) = (fields.at, fields.number::<u32>("the number of a state")?);
            if positions.insert(name, listing.outputs.len() as u32).is_some() {
                return fail(at, format!("state {name} is declared twice; give each state its own number"));
            }
            listing.outputs.push(fields.number("the output of the state")?);
            if !fields.is_done() {
                return fail(fields.at, "a state has only a number and an output; a transition needs `->`");
            }
        }
        if listing.outputs.is_empty() {
            return fail(header.end, "the automaton has no states; declare one with a line such as `0 1`");
        }
        for edge in &mut listing.edges {
            let Some(&position) = positions.get(&edge.target) else {
                return fail(edge.at, format!("state {0} is never declared; add a line such as `{0} 0`", edge.target));
            };
            edge.target = position;
        }
        Ok(listing)
    }

    fn add_edges(&mut self, fields: &mut Fields) -> Result<()> {
        let (at, label) = (fields.at, self.labels.len());
        let Some(source) = (self.outputs.len() as u32).checked_sub(1) else {
            return fail(at, "this transition belongs to no state; declare one above it with a line such as `0 1`");
        };
        for digits in &self.alphabets {
            let at = fields.at;
            self.labels.push(if fields.eat(b"*") {
                ANY
            } else {
                let digit = fields.number("a digit for each track of the header")?;
                let unknown = || fail(at, format!("{digit} is not a digit of this track; mend it, or the header"));
                digits.index_of(digit).map_or_else(unknown, Ok)? as u32
            });
        }
        if !fields.eat(b"->") {
            return fail(fields.at, format!("expected `->`, since the header has {} track(s)", self.tracks.len()));
        }
        loop {
            self.edges.push(Edge { source, target: fields.number("the number of a state")?, at });
            if fields.is_done() {
                return Ok(());
            }
            self.labels.extend_from_within(label..label + self.tracks.len());
        }
    }

    fn cells(&self) -> usize {
        self.alphabets.iter().fold(self.outputs.len(), |cells, digits| cells.saturating_mul(digits.len()))
    }

    fn labelled_edges(&self) -> impl Iterator<Item = (&Edge, &[u32])> {
        self.edges.iter().zip(self.labels.chunks_exact(self.tracks.len()))
    }

    /// The targets by state and letter, or the offset of a line that makes the automaton nondeterministic.
    fn table(&self) -> Result<Result<Vec<u32>, usize>> {
        limits::reserve(self.cells() * 4)?;
        let mut table = vec![MISSING; self.cells()];
        let mut cells = Vec::new();
        for (edge, label) in self.labelled_edges() {
            cells.clear();
            cells.push(edge.source as usize);
            for (&digit, digits) in label.iter().zip(&self.alphabets).rev() {
                if digit == ANY {
                    limits::check()?;
                    cells = cells.iter().flat_map(|cell| cell * digits.len()..(cell + 1) * digits.len()).collect();
                } else {
                    cells.iter_mut().for_each(|cell| *cell = *cell * digits.len() + digit as usize);
                }
            }
            for &cell in &cells {
                if ![MISSING, edge.target].contains(&std::mem::replace(&mut table[cell], edge.target)) {
                    return Ok(Err(edge.at));
                }
            }
        }
        Ok(Ok(table))
    }

    fn automaton<O: Output>(&self, table: &[u32], convert: fn(i64) -> O) -> Result<Automaton<O>> {
        let letters = table.len() / self.outputs.len();
        let number = |&letter: &usize, track: usize, digit| {
            letter * self.alphabets[track].len() + self.alphabets[track].index_of(digit).unwrap_or(0)
        };
        let step = |&state: &u32, &letter: &usize| {
            Some(table[state as usize * letters + letter]).filter(|&target| target != MISSING)
        };
        let output = |&state: &u32| convert(self.outputs[state as usize]);
        Ok(Automaton::explore_grouped(self.alphabets.clone(), 0, number, 0, step, output)?)
    }

    fn determinized(&self) -> Result<Acceptor> {
        let digit = |(&digit, digits): (&u32, &Digits)| digits.as_slice().get(digit as usize).copied();
        let edges = self.labelled_edges().map(|(edge, label)| {
            (edge.source as usize, label.iter().zip(&self.alphabets).map(digit).collect(), edge.target as usize)
        });
        let accepting: Vec<bool> = self.outputs.iter().map(|&output| output != 0).collect();
        Ok(Acceptor::from_patterns(self.alphabets.clone(), &[0], &accepting, &edges.collect::<Vec<_>>())?)
    }
}

/// The fields of one line. It works on bytes, since a file can have millions of lines.
struct Fields<'a> {
    bytes: &'a [u8],
    /// Always at the start of a field, or at the end.
    at: usize,
}

impl<'a> Fields<'a> {
    fn new(text: &'a str, line: Range<usize>) -> Self {
        let comment = text.as_bytes()[line.clone()].iter().position(|&byte| byte == b'#');
        let mut fields =
            Self { bytes: &text.as_bytes()[..comment.map_or(line.end, |at| line.start + at)], at: line.start };
        fields.eat(b"");
        fields
    }

    fn is_done(&self) -> bool {
        self.at == self.bytes.len()
    }

    #[inline]
    fn eat(&mut self, wanted: &[u8]) -> bool {
        let rest = self.bytes[self.at..].strip_prefix(wanted);
        rest.inspect(|rest| self.at = self.bytes.len() - rest.trim_ascii_start().len()).is_some()
    }

    fn number<T: TryFrom<i128>>(&mut self, what: &str) -> Result<T> {
        let start = self.at;
        let sign = if !self.eat(b"+") && self.eat(b"-") { -1 } else { 1 };
        let (first, mut value) = (self.at, 0i128);
        while let Some(digit @ b'0'..=b'9') = self.bytes.get(self.at) {
            value = (value * 10 + i128::from(digit - b'0')).min(1 << 64);
            self.at += 1;
        }
        if self.at == first {
            return fail(start, format!("expected {what}"));
        }
        self.eat(b"");
        T::try_from(sign * value).or_else(|_| fail(start, format!("this number is out of range for {what}")))
    }
}
