//! The ways in which OEIS contributors spell formulas, turned into the notation.
//!
//! This only rewrites text. Whoever calls it parses the result, and tests it against published terms.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::support::text::plain;

/// A regular expression that is compiled on first use.
macro_rules! pattern {
    ($text:expr) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($text).expect("the tests compile every pattern"));
        &*PATTERN
    }};
}
pub(super) use pattern;

/// Applied in this order.
const SPELLINGS: [(&str, &str); 13] = [
    (r"(?:,? and|[,;])? *(?:\[ *[.x]? *\] *(?:=|denotes|is|represents) *(?:the )?floor(?: function|\(x\))?)", ""),
    (
        r"(?:,? and|[,;])? *\{ *[.x]? *\} *(?::?=|denotes|is) *(?:(?:the )?fractional part(?: of x)?|x *- *\[ *x *\])",
        "",
    ),
    (r"\bwhere *(?:,|and\b)", "where"),
    (r",? *\bwhere *([;.]|$)", "$1"),
    (r"\b(?:Floor|FLOOR)\b", "floor"),
    (r"\bCeiling\b", "ceil"),
    (r"\bSqrt\b", "sqrt"),
    (r"\b([a-z]+) (?:is|denotes) the golden", "$1 = golden"),
    (
        r"(?i)\((?:the )?golden (?:ratio|mean|section)\.?\)|(?:the )?\bgolden ?(?:ratio|mean|section)(?: phi\b| tau\b)?",
        " phi",
    ),
    (r"(?:,| =)? *\(?\bA001622\b\)?", " = phi"),
    (r"\b(?:Phi|tau)\b([^(]|$)", "phi$1"),
    (r"(\d|\)) +phi *([,;.]|$)", "$1$2"),
    (r"\b(\d+)\^\(1/2\)", "sqrt($1)"),
];

/// The text with the notation's spelling of floors, fractional parts, the golden ratio, constants and products.
pub fn spelled(text: &str) -> String {
    static RULES: LazyLock<Vec<(Regex, &str)>> =
        LazyLock::new(|| SPELLINGS.iter().filter_map(|&(from, to)| Some((Regex::new(from).ok()?, to))).collect());
    let mut text = plain(text).into_owned();
    for (from, to) in RULES.iter() {
        if from.is_match(&text) {
            text = from.replace_all(&text, *to).into_owned();
        }
    }
    with_products(&with_functions(&without_tuples(&text)))
}

/// `(r,b) = (sqrt(2),3)` becomes `r = sqrt(2), b = 3`.
fn without_tuples(text: &str) -> String {
    let Some(found) = pattern!(r"(?:^| )\(((?:[a-z] *, *)+[a-z])\) *= *\(").captures(text) else { return text.into() };
    let whole = found.get_match();
    let rest = &text[whole.end()..];
    let Some((end, _)) = depths(rest).find(|&(_, depth)| depth < 0) else { return text.into() };
    let values = pieces(&rest[..end]);
    let each: Vec<String> =
        found[1].split(',').zip(values).map(|(name, value)| format!("{} = {}", name.trim(), value.text)).collect();
    format!("{} {}{}", &text[..whole.start()], each.join(", "), &rest[end + 1..])
}

/// `[x]` becomes `floor(x)`, `{x}` becomes `frac(x)` and `f[x]` becomes `f(x)`. Conditions and lists stay.
fn with_functions(text: &str) -> String {
    let mut result = String::new();
    let mut closers = Vec::new();
    for (at, character) in text.char_indices() {
        let (before, rest) = (text[..at].trim_end(), &text[at..]);
        match character {
            '[' | '{' => {
                let inside = depths(&rest[1..]).find(|&(_, depth)| depth < 0).map(|(end, _)| &rest[1..=end]);
                let is_number = inside
                    .is_some_and(|inside| !inside.contains(['=', '<', '>', ':', '|']) && pieces(inside).len() == 1);
                let converts = is_number && !before.ends_with(['_', '#', '^', '>']) && !before.ends_with(" in");
                let is_call =
                    ["floor", "ceil", "ceiling", "sqrt", "round", "frac"].iter().any(|name| before.ends_with(name));
                if converts && !is_call {
                    let touches =
                        text[..at].ends_with(|last: char| last.is_ascii_alphanumeric() || ")]}".contains(last));
                    result += if touches { "*" } else { "" };
                    result += if character == '[' { "floor" } else { "frac" };
                }
                result.push(if converts { '(' } else { character });
                closers.push(converts);
            }
            ']' | '}' => result.push(if closers.pop() == Some(true) { ')' } else { character }),
            _ => result.push(character),
        }
    }
    result
}

/// `nr` becomes `n*r`, and `r(n+1)` becomes `r*(n+1)`, where the text gives `r` a value.
fn with_products(text: &str) -> String {
    let constants: String =
        pattern!(r"(?:^|[ ,;])([b-z]) *=").captures_iter(text).map(|found| found[1].to_owned()).collect();
    let spread = |found: &Captures| {
        let word = &found[1];
        let is_product = word.chars().all(|letter| letter == 'n' || constants.contains(letter));
        if !is_product || ["if", "in", "is", "or", "of", "to", "for", "the", "sum", "mod", "ln"].contains(&word) {
            return found[0].to_owned();
        }
        let letters: Vec<String> = word.chars().map(String::from).collect();
        letters.join("*") + if found[2].is_empty() { "" } else { "*(" }
    };
    pattern!(r"([A-Za-z_]+)(\(?)").replace_all(text, spread).into_owned()
}

/// Each byte offset with the depth of brackets after its character.
fn depths(text: &str) -> impl Iterator<Item = (usize, i32)> {
    text.char_indices().scan(0, |depth, (at, character)| {
        *depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        Some((at, *depth))
    })
}

/// A stretch of text between separators that lie outside all brackets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Piece<'a> {
    pub text: &'a str,
    /// Whether it comes first, or after `;`, `:` or a full stop, and not after a comma or a word such as `where`.
    pub opens_sentence: bool,
}

pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let separator = pattern!(r"^(?:([;:]|\.(?: |$))|,| (?i:and|where|with|then|thereafter|starting with|given)\b)");
    let (mut found, mut start, mut opens_sentence) = (Vec::new(), 0, true);
    for (at, depth) in depths(text).chain([(text.len(), 0)]) {
        let may_split = depth == 0
            && at >= start
            && !text[..at].ends_with('.')
            && text[at..].starts_with([';', ':', '.', ',', ' ']);
        let split = may_split.then(|| separator.captures(&text[at..])).flatten();
        if split.is_some() || at == text.len() {
            let piece = text[start.min(at)..at].trim();
            if !piece.is_empty() {
                found.push(Piece { text: piece, opens_sentence: std::mem::take(&mut opens_sentence) });
            }
            start = at + split.as_ref().map_or(0, |split| split[0].len());
            opens_sentence |= split.is_some_and(|split| split.get(1).is_some());
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_a_regular_expression() {
        assert!(SPELLINGS.iter().all(|(from, _)| Regex::new(from).is_ok()));
    }

    #[test]
    fn brackets_tuples_and_products_are_spelled_out() {
        assert_eq!(
            spelled("[(bn+c)r]-b[nr], where (r,b,c)=(sqrt(2),3,0) and [ ]=floor."),
            "floor((b*n+c)r)-b*floor(n*r), where r = sqrt(2), b = 3, c = 0."
        );
        assert_eq!(
            spelled("Floor[n*tau] + [n > 1] + Sum_{k=1..n} {k/3}"),
            "floor(n*phi) + [n > 1] + Sum_{k=1..n} frac(k/3)"
        );
    }

    #[test]
    fn pieces_end_outside_brackets() {
        let found: Vec<_> = pieces("G: a(0) = 0; a(n) = min(n, 2), where r = 1.5 and k = 1..3.")
            .into_iter()
            .map(|piece| (piece.text, piece.opens_sentence))
            .collect();
        let expected =
            [("G", true), ("a(0) = 0", true), ("a(n) = min(n, 2)", true), ("r = 1.5", false), ("k = 1..3", false)];
        assert_eq!(found, expected);
    }
}
