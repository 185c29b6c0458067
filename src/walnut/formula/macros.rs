//! Replaces each `#name(arguments)` by the macro's text. The replacement is purely textual.

use std::ops::Range;

use crate::walnut::error::{Result, fail};
use crate::walnut::library::{Library, Template};
use crate::walnut::scanner::Scanner;

const MAX_DEPTH: usize = 32;
const MAX_CALLS: usize = 10_000;
const MAX_BYTES: usize = 1 << 22;

pub struct Expansion {
    pub text: String,
    /// For each call, where its replacement lies in `text` and where the call lay in the source.
    calls: Vec<(Range<usize>, Range<usize>)>,
}

impl Expansion {
    /// An offset inside a replacement becomes that of its call.
    pub fn written_offset(&self, offset: usize) -> usize {
        match self.calls.iter().rev().find(|(replacement, _)| replacement.start <= offset) {
            None => offset,
            Some((replacement, call)) => offset.checked_sub(replacement.end).map_or(call.start, |past| call.end + past),
        }
    }
}

pub fn expand(source: &str, library: &Library) -> Result<Expansion> {
    expand_within(source, library, 0, &mut 0)
}

fn expand_within(source: &str, library: &Library, depth: usize, count: &mut usize) -> Result<Expansion> {
    let mut expansion = Expansion { text: String::new(), calls: Vec::new() };
    let mut done = 0;
    while let Some(start) = source[done..].find('#').map(|at| done + at) {
        expansion.text.push_str(&source[done..start]);
        let mut scanner = Scanner::over(source, start + 1..source.len());
        let name = scanner.name("the name of a macro")?;
        scanner.expect("(")?;
        let inside = scanner.offset();
        let Some((arguments, length)) = arguments(&source[inside..]) else {
            return fail(start, "the `(` of this macro call is never closed; add a `)`");
        };
        let template = &library.get::<Template>(name.text).map_err(|error| error.at(start))?.0;
        *count += 1;
        let room = MAX_BYTES.saturating_sub(expansion.text.len());
        let size = template.len().saturating_add(template.matches('%').count().saturating_mul(length));
        if depth == MAX_DEPTH || *count > MAX_CALLS || size > room {
            return fail(
                start,
                format!("the expansion of #{} is too long; check that it does not call itself", name.text),
            );
        }
        let filled = (arguments.iter().enumerate().rev())
            .fold(template.to_string(), |text, (index, argument)| text.replace(&format!("%{index}"), argument));
        if filled.contains('%') {
            return fail(start, format!("#{} needs more than the {} argument(s) given", name.text, arguments.len()));
        }
        let inner = expand_within(&filled, library, depth + 1, count).map_err(|error| error.moved(|_| start))?;
        done = inside + length;
        expansion.calls.push((expansion.text.len()..expansion.text.len() + inner.text.len(), start..done));
        expansion.text.push_str(&inner.text);
    }
    expansion.text.push_str(&source[done..]);
    Ok(expansion)
}

/// Splits at the commas outside brackets. Also gives the length up to and including the closing parenthesis.
fn arguments(text: &str) -> Option<(Vec<&str>, usize)> {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, character) in text.char_indices() {
        match (character, depth) {
            (',' | ')', 0) => {
                arguments.push(&text[start..at]);
                start = at + 1;
                if character == ')' {
                    return Some((arguments, start));
                }
            }
            ('(', _) => depth += 1,
            (')', _) => depth -= 1,
            // An argument that holds a placeholder would be substituted into again, and could grow without bound.
            ('%', _) => return None,
            _ => {}
        }
    }
    None
}
