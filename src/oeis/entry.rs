//! Entries in the OEIS's internal format, after <https://oeis.org/eishelp1.html>.
//!
//! An [`Entry`] keeps the lines that Pinyon uses, and [`Entry::to_text`] writes them so that they read back the same.

use std::fmt::Write;

use dashu::integer::IBig;

use super::fields::{MAX_INDEX, parse_integer};
use super::{ANumber, ReadError};
use crate::support::text::plain;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    pub id: ANumber,
    pub name: String,
    /// Reserved numbers have no offset and no terms.
    pub offset: Option<i64>,
    pub terms: Vec<IBig>,
    pub comments: Vec<String>,
    pub formulas: Vec<String>,
}

impl Entry {
    pub fn new(id: ANumber) -> Self {
        Self { id, name: String::new(), offset: None, terms: Vec::new(), comments: Vec::new(), formulas: Vec::new() }
    }

    /// Whether `text` is in the internal format, as a `.seq` file or a `fmt=text` reply is.
    pub fn is_in(text: &str) -> bool {
        text.lines().take(20).any(|line| split_line(line).is_some())
    }

    /// Reads every entry in `text`. `name` names it in errors.
    pub fn read_all(name: &str, text: &str) -> Result<Vec<Self>, ReadError> {
        let mut entries: Vec<Reading> = Vec::new();
        for (line, number) in text.lines().zip(1..) {
            let failed = |problem: String| ReadError::at(name, number, problem);
            let Some((code, id, rest)) = split_line(line) else {
                if line.starts_with('%') {
                    return Err(failed("expected a line such as `%S A000045 0,1,1`; is the file cut off?".into()));
                }
                continue;
            };
            if entries.last().is_none_or(|last| last.entry.id != id || code == 'I') {
                entries.push(Reading { entry: Entry::new(id), signed: Vec::new(), open_line: None });
            }
            if let Some(reading) = entries.last_mut() {
                reading.take(code, rest, number).map_err(failed)?;
            }
        }
        if entries.is_empty() {
            return Err(ReadError::whole(
                name,
                "found no entry; expected lines such as `%N A000045 Fibonacci numbers`",
            ));
        }
        entries.into_iter().map(|reading| reading.finish(name)).collect()
    }

    pub fn to_text(&self) -> String {
        let mut text = String::new();
        let mut put = |code: char, rest: &str| {
            // Writing to a string cannot fail.
            let _ = writeln!(text, "%{code} {} {}", self.id, rest.replace(['\n', '\r'], " "));
        };
        put('S', &join_terms(&self.terms));
        put('N', &self.name);
        self.comments.iter().for_each(|line| put('C', line));
        self.formulas.iter().for_each(|line| put('F', line));
        self.offset.iter().for_each(|offset| put('O', &offset.to_string()));
        text
    }
}

/// An entry whose lines are still coming.
struct Reading {
    entry: Entry,
    /// Old entries have absolute values in `%S %T %U` and the true terms in `%V %W %X`.
    signed: Vec<IBig>,
    /// The last line read, if it ends in a comma and so promises more terms.
    open_line: Option<usize>,
}

impl Reading {
    fn take(&mut self, code: char, rest: &str, line: usize) -> Result<(), String> {
        self.open_line = (matches!(code, 'S'..='X') && rest.ends_with(',')).then_some(line);
        match code {
            'S' | 'T' | 'U' => self.entry.terms.extend(parse_data(rest)?),
            'V' | 'W' | 'X' => self.signed.extend(parse_data(rest)?),
            'N' => self.entry.name = rest.to_owned(),
            'C' => self.entry.comments.push(rest.to_owned()),
            'F' => self.entry.formulas.push(rest.to_owned()),
            'O' => self.entry.offset = Some(parse_offset(rest)?),
            _ => {}
        }
        Ok(())
    }

    fn finish(mut self, name: &str) -> Result<Entry, ReadError> {
        if let Some(line) = self.open_line {
            return Err(ReadError::at(name, line, "the entry ends within its terms; is the file cut off?"));
        }
        if !self.signed.is_empty() {
            self.entry.terms = self.signed;
        }
        Ok(self.entry)
    }
}

fn split_line(line: &str) -> Option<(char, ANumber, &str)> {
    let mut characters = line.trim_start().strip_prefix('%')?.chars();
    let code = characters.next().filter(char::is_ascii_alphabetic)?;
    let rest = characters.as_str().strip_prefix(char::is_whitespace)?.trim_start();
    let (id, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    Some((code, ANumber::parse(id).filter(|_| id.len() >= 7)?, rest.trim()))
}

/// Reads a data line such as `0,1,1,2,`.
pub(super) fn parse_data(data: &str) -> Result<Vec<IBig>, String> {
    plain(data).split(',').map(str::trim).filter(|field| !field.is_empty()).map(parse_integer).collect()
}

/// Reads an offset such as `0,4`, of which only the first number is an index.
pub(super) fn parse_offset(text: &str) -> Result<i64, String> {
    let offset = plain(text).split(',').next().and_then(|first| first.trim().parse().ok());
    offset.filter(|offset| (-MAX_INDEX..=MAX_INDEX).contains(offset)).ok_or_else(|| {
        format!("`{}` is not an offset; write one such as 0 or 1,2", text.chars().take(40).collect::<String>())
    })
}

pub(super) fn join_terms(terms: &[IBig]) -> String {
    terms.iter().map(IBig::to_string).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    const TWO: &str = "# Greetings\n\nShowing 1-2 of 2\n\n%I A900001 #3\n%S A900001 1,2,\n%T A900001 3\n\
        %V A900001 1,-2,3\n%N A900001 Zigzag.\n%F A900001 a(n) = n.\n%O A900001 -1,2\n\n%I A900002\n%S A900002\n";

    #[test]
    fn entries_are_read_with_their_signs_and_survive_writing() {
        let entries = Entry::read_all("in", TWO).unwrap();
        assert_eq!(join_terms(&entries[0].terms), "1,-2,3");
        assert_eq!((entries[0].offset, entries[0].name.as_str()), (Some(-1), "Zigzag."));
        assert_eq!(entries[0].formulas, ["a(n) = n."]);
        assert_eq!(entries[1], Entry::new(ANumber::new(900002).unwrap()));
        assert_eq!(Entry::read_all("in", &entries[0].to_text()).unwrap(), entries[..1]);
    }

    #[test]
    fn damage_is_named_with_its_line() {
        let error = |text: &str| Entry::read_all("in", text).unwrap_err().to_string();
        assert!(error(&TWO.replace("1,2,", "1,x,")).starts_with("in:6: `x` is not an integer"));
        assert!(error("%S A900001 1,2,").starts_with("in:1: the entry ends within its terms"));
    }
}
