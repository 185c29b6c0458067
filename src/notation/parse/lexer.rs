//! Text to tokens. Pasted symbols are spelled in ASCII first; spans still point into the text as it was given.

use super::{Fault, Parsed};
use crate::notation::Span;
use crate::support::text::ascii_spelling;

const MAX_TEXT_BYTES: usize = 1 << 20;
const MAX_DIGITS: usize = 20_000;
const MAX_NAME_LENGTH: usize = 64;

/// Longer symbols come first. The second spelling is the one that the parser sees.
const SYMBOLS: [(&str, &str); 17] = [
    ("<==>", "iff"),
    ("<=>", "iff"),
    ("==>", "implies"),
    ("...", ".."),
    ("=>", "implies"),
    ("<=", "<="),
    (">=", ">="),
    ("!=", "!="),
    ("<>", "!="),
    ("==", "="),
    (":=", "="),
    ("->", "->"),
    ("..", ".."),
    ("**", "^"),
    ("&&", "and"),
    ("&", "and"),
    ("%", "mod"),
];
const PUNCTUATION: &str = "+-*/^=<>()[]{},;:|.#";

/// Words of the grammar. They name nothing, and are read in any case.
const KEYWORDS: [&str; 27] = [
    "all",
    "and",
    "divides",
    "else",
    "even",
    "every",
    "exists",
    "for",
    "forall",
    "if",
    "iff",
    "implies",
    "in",
    "is",
    "least",
    "mod",
    "not",
    "odd",
    "or",
    "otherwise",
    "some",
    "such",
    "that",
    "then",
    "there",
    "where",
    "with",
];

/// A line that ends or begins with one of these goes on with its neighbour.
const JOINING: [&str; 23] = [
    "+", "*", "/", "^", "=", "<", ">", "<=", ">=", "!=", "->", ":", "and", "or", "iff", "implies", "then", "else",
    "for", "where", "such", "that", "if",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Decimal,
    Name,
    /// Punctuation or a keyword. A line break that ends a statement is `;`.
    Symbol,
    End,
}

#[derive(Debug, Clone)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub span: Span,
}

impl Token {
    pub fn is(&self, symbol: &str) -> bool {
        self.kind == Kind::Symbol && self.text == symbol
    }

    /// 1 for an opening bracket, -1 for a closing one.
    pub fn nesting(&self) -> i32 {
        let among = |brackets: [&str; 3]| i32::from(brackets.iter().any(|bracket| self.is(bracket)));
        among(["(", "[", "{"]) - among([")", "]", "}"])
    }
}

fn mathematical_spelling(character: char) -> Option<&'static str> {
    Some(match character {
        'φ' | 'ϕ' | '𝜑' | '𝜙' => " phi ",
        '√' => " sqrt ",
        '⌊' => " floor(",
        '⌈' => " ceil(",
        '⌋' | '⌉' => ")",
        '∈' => " in ",
        '∉' => " not in ",
        '∀' => " forall ",
        '∃' => " exists ",
        '∧' => " and ",
        '∨' => " or ",
        '¬' => " not ",
        '∑' | 'Σ' => " sum",
        '≡' => "=",
        '÷' | '∕' => "/",
        _ => return None,
    })
}

/// The text in ASCII, each byte with the offset that it came from.
fn spell(text: &str) -> Parsed<(String, Vec<usize>)> {
    let (mut spelled, mut origins) = (String::new(), Vec::new());
    let (mut in_exponent, mut in_comment) = (false, false);
    for (at, character) in text.char_indices() {
        let starts_comment = character == '#' && !text[at + 1..].starts_with('{');
        in_comment = (in_comment || starts_comment) && character != '\n';
        if in_comment {
            continue;
        }
        let exponent = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').find(|&(raised, _)| raised == character);
        match (exponent, mathematical_spelling(character).or(ascii_spelling(character))) {
            (Some((_, digit)), _) => spelled.extend((!in_exponent).then_some('^').into_iter().chain([digit])),
            (_, Some(spelling)) => spelled.push_str(spelling),
            _ if character.is_ascii() => spelled.push(character),
            _ => return Err(stray(character, at)),
        }
        in_exponent = exponent.is_some();
        origins.resize(spelled.len(), at);
    }
    origins.push(text.len());
    Ok((spelled, origins))
}

fn stray(character: char, at: usize) -> Fault {
    let shown = character.escape_debug();
    Fault::new(Span { start: at, end: at }, format!("`{shown}` has no meaning in the notation; remove or replace it"))
}

/// The tokens, the last of which is `End`.
pub fn tokens(text: &str) -> Parsed<Vec<Token>> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(Fault::new(Span::default(), format!("the text is longer than {MAX_TEXT_BYTES} bytes")));
    }
    let (spelled, origins) = spell(text)?;
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut depth, mut line_break) = (0, 0, None);
    while let Some(first) = spelled[at..].chars().next() {
        if first.is_ascii_whitespace() {
            line_break = line_break.or((first == '\n' && depth <= 0).then_some(origins[at]));
            at += 1;
            continue;
        }
        let (kind, length, text) = next_token(&spelled[at..]).ok_or_else(|| stray(first, origins[at]))?;
        let token = Token { kind, text, span: Span { start: origins[at], end: origins[at + length] } };
        let (limit, what) = if kind == Kind::Name {
            (MAX_NAME_LENGTH, "letters in a name")
        } else {
            (MAX_DIGITS, "digits in a number")
        };
        if length > limit {
            return Err(Fault::new(token.span, format!("more than {limit} {what}")));
        }
        let joins = |token: &Token| JOINING.iter().any(|symbol| token.is(symbol));
        if let (Some(start), Some(last)) = (line_break.take(), tokens.last())
            && !(joins(last) || last.is("-") || last.is(",") || joins(&token))
        {
            tokens.push(Token { kind: Kind::Symbol, text: ";".to_owned(), span: Span { start, end: start } });
        }
        depth += token.nesting();
        tokens.push(token);
        at += length;
    }
    let end = text.trim_end().len();
    tokens.push(Token { kind: Kind::End, text: String::new(), span: Span { start: end, end } });
    Ok(tokens)
}

fn next_token(rest: &str) -> Option<(Kind, usize, String)> {
    let run = |text: &str, goes_on: fn(&u8) -> bool| text.bytes().take_while(goes_on).count();
    let digits = run(rest, u8::is_ascii_digit);
    if digits > 0 {
        let places = rest[digits..].strip_prefix('.').map_or(0, |after| run(after, u8::is_ascii_digit));
        let (kind, length) = if places > 0 { (Kind::Decimal, digits + 1 + places) } else { (Kind::Integer, digits) };
        return Some((kind, length, rest[..length].to_owned()));
    }
    if rest.starts_with("log_") {
        return Some((Kind::Name, 4, "log_".to_owned()));
    }
    let length = run(rest, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if length > 0 {
        let word = &rest[..length];
        let keyword = KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
        return Some(
            keyword.map_or((Kind::Name, length, word.to_owned()), |&it| (Kind::Symbol, length, it.to_owned())),
        );
    }
    if let Some((written, read)) = SYMBOLS.iter().find(|(written, _)| rest.starts_with(written)) {
        return Some((Kind::Symbol, written.len(), (*read).to_owned()));
    }
    PUNCTUATION.contains(&rest[..1]).then(|| (Kind::Symbol, 1, rest[..1].to_owned()))
}
