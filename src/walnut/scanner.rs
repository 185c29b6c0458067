//! A cursor over a stretch of text. Offsets count from the start of the whole text, so errors can point into it.

use std::ops::Range;
use std::str::FromStr;

use super::error::{Result, WalnutError, fail};

/// Short enough to be a file name everywhere.
const MAX_NAME_BYTES: usize = 200;

/// A piece of the text and its offset.
#[derive(Debug, Clone, Copy)]
pub struct Span<'a> {
    pub text: &'a str,
    pub at: usize,
}

#[derive(Debug, Clone)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub fn is_name(text: &str) -> bool {
    Scanner::new(text).name("a name").is_ok_and(|name| name.text == text)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn over(text: &'a str, range: Range<usize>) -> Self {
        Self { text: &text[..range.end], at: range.start }
    }

    /// What is left, after white space.
    pub fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    /// The offset of the next thing that is not white space.
    pub fn offset(&mut self) -> usize {
        self.rest();
        self.at
    }

    pub fn peek(&mut self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> Span<'a> {
        let rest = self.rest();
        let span = Span { text: &rest[..rest.find(|c| !test(c)).unwrap_or(rest.len())], at: self.at };
        self.at += span.text.len();
        span
    }

    pub fn unexpected(&mut self, wanted: &str) -> WalnutError {
        let word = self.clone().take_while(is_name_character).text;
        let found = match self.peek() {
            None => "nothing".to_owned(),
            Some(character) if word.is_empty() => format!("`{character}`"),
            Some(_) => format!("`{word:.40}`"),
        };
        WalnutError::invalid(format!("expected {wanted}, but found {found}")).at(self.at)
    }

    pub fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.unexpected(&format!("`{wanted}`"))) }
    }

    pub fn at_name(&mut self) -> bool {
        self.peek().is_some_and(|first| first.is_ascii_alphabetic())
    }

    pub fn name(&mut self, what: &str) -> Result<Span<'a>> {
        if !self.at_name() {
            return Err(self.unexpected(what));
        }
        let name = self.take_while(is_name_character);
        if name.text.len() > MAX_NAME_BYTES {
            return fail(name.at, format!("this name has more than {MAX_NAME_BYTES} characters; shorten it"));
        }
        Ok(name)
    }

    /// An integer, whose sign may stand apart from its digits.
    pub fn integer<T: FromStr>(&mut self, what: &str) -> Result<T> {
        let start = self.offset();
        let negative = !self.eat("+") && self.eat("-");
        let digits = self.take_while(|c| c.is_ascii_digit()).text;
        if digits.is_empty() {
            return Err(self.unexpected(what));
        }
        let parsed = if negative { format!("-{digits}").parse() } else { digits.parse() };
        parsed.or_else(|_| fail(start, format!("this number is out of range for {what}")))
    }

    pub fn quoted(&mut self, what: &str) -> Result<Span<'a>> {
        if !self.eat("\"") {
            return Err(self.unexpected(&format!("{what} in double quotes")));
        }
        let Some((inside, _)) = self.text[self.at..].split_once('"') else {
            return fail(self.at - 1, "this quotation mark is never closed; add a `\"`");
        };
        let span = Span { text: inside, at: self.at };
        self.at += inside.len() + 1;
        Ok(span)
    }

    pub fn end(&mut self, what: &str) -> Result<()> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.unexpected(what)) }
    }
}

/// The lines of a library file that are neither blank nor comments.
pub fn content_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).filter_map(move |end| {
        let line = std::mem::replace(&mut start, end + 1)..end;
        text.as_bytes()[line.clone()].trim_ascii_start().first().is_some_and(|&first| first != b'#').then_some(line)
    })
}
