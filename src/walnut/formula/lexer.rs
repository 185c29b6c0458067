//! Cuts a formula into tokens, and marks each with the number system in force where it stands.
//!
//! An annotation holds until the end of the enclosing parenthesis, index or argument, or until the next annotation.

use std::ops::Range;

use dashu::integer::IBig;

use crate::logic::Connective;
use crate::numeration::{Comparison, System};
use crate::walnut::error::{Result, fail};
use crate::walnut::library::Library;
use crate::walnut::scanner::{Scanner, Span, is_name_character};

const MAX_LITERAL_DIGITS: usize = 10_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Infix {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    Connective(Connective),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Minus,
    Not,
    Reverse,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    Forall,
    Infinitely,
}

#[derive(Debug, Clone)]
pub enum Kind<'a> {
    Number(IBig),
    Variable(&'a str),
    Word(&'a str),
    Call(&'a str),
    Quantifier(Quantifier, Vec<Span<'a>>),
    Prefix(Prefix),
    Infix(Infix),
    /// A bracket or a comma.
    Mark(char),
    End,
}

#[derive(Debug, Clone)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub range: Range<usize>,
    pub system: System,
}

/// Longer spellings come before their beginnings.
const OPERATORS: &[(&str, Kind)] = &[
    ("<=>", Kind::Infix(Infix::Connective(Connective::Iff))),
    ("=>", Kind::Infix(Infix::Connective(Connective::Implies))),
    ("&", Kind::Infix(Infix::Connective(Connective::And))),
    ("∧", Kind::Infix(Infix::Connective(Connective::And))),
    ("|", Kind::Infix(Infix::Connective(Connective::Or))),
    ("∨", Kind::Infix(Infix::Connective(Connective::Or))),
    ("^", Kind::Infix(Infix::Connective(Connective::Xor))),
    ("<=", Kind::Infix(Infix::Comparison(Comparison::AtMost))),
    (">=", Kind::Infix(Infix::Comparison(Comparison::AtLeast))),
    ("!=", Kind::Infix(Infix::Comparison(Comparison::NotEqual))),
    ("=", Kind::Infix(Infix::Comparison(Comparison::Equal))),
    ("<", Kind::Infix(Infix::Comparison(Comparison::Less))),
    (">", Kind::Infix(Infix::Comparison(Comparison::Greater))),
    ("+", Kind::Infix(Infix::Arithmetic(Arithmetic::Add))),
    ("-", Kind::Infix(Infix::Arithmetic(Arithmetic::Subtract))),
    ("*", Kind::Infix(Infix::Arithmetic(Arithmetic::Multiply))),
    ("/", Kind::Infix(Infix::Arithmetic(Arithmetic::Divide))),
    ("_", Kind::Prefix(Prefix::Minus)),
    ("~", Kind::Prefix(Prefix::Not)),
    ("¬", Kind::Prefix(Prefix::Not)),
    ("`", Kind::Prefix(Prefix::Reverse)),
    // Typesetting turns a backtick into an opening quote, which reaches us as an apostrophe.
    ("'", Kind::Prefix(Prefix::Reverse)),
    ("(", Kind::Mark('(')),
    (")", Kind::Mark(')')),
    ("[", Kind::Mark('[')),
    ("]", Kind::Mark(']')),
    (",", Kind::Mark(',')),
];

const QUANTIFIERS: [(&str, Quantifier); 5] = [
    ("E", Quantifier::Exists),
    ("∃", Quantifier::Exists),
    ("A", Quantifier::Forall),
    ("∀", Quantifier::Forall),
    ("I", Quantifier::Infinitely),
];

/// The last token is always [`Kind::End`].
pub fn tokens<'a>(text: &'a str, library: &Library) -> Result<Vec<Token<'a>>> {
    let mut scanner = Scanner::new(text);
    let mut system = library.system("msd_2")?;
    let mut outer_systems = Vec::new();
    let mut tokens = Vec::new();
    loop {
        let start = scanner.offset();
        if scanner.eat("?") {
            system = library.scan_system(&mut scanner)?;
            continue;
        }
        let kind = kind(&mut scanner)?;
        match kind {
            Kind::Mark('(' | '[') => outer_systems.push(system.clone()),
            Kind::Mark(')' | ']') => system = outer_systems.pop().unwrap_or(system),
            Kind::Mark(_) => system = outer_systems.last().cloned().unwrap_or(system),
            _ => {}
        }
        let ended = matches!(kind, Kind::End);
        let length = text[start..scanner.offset()].trim_end().len();
        tokens.push(Token { kind, range: start..start + length, system: system.clone() });
        if ended {
            return Ok(tokens);
        }
    }
}

fn kind<'a>(scanner: &mut Scanner<'a>) -> Result<Kind<'a>> {
    let Some(first) = scanner.peek() else { return Ok(Kind::End) };
    if first.is_ascii_digit() || scanner.eat("@") {
        return literal(scanner);
    }
    if scanner.eat("$") {
        return Ok(Kind::Call(scanner.name("the name of an automaton")?.text));
    }
    if scanner.eat(".") || is_word(scanner.clone()) {
        return Ok(Kind::Word(scanner.name("the name of a word")?.text));
    }
    if let Some(&(letter, quantifier)) = QUANTIFIERS.iter().find(|(letter, _)| scanner.eat(letter)) {
        let wanted = format!("a variable after the quantifier {letter} (no variable can begin with A, E or I)");
        let mut variables = vec![scanner.name(&wanted)?];
        while scanner.eat(",") {
            variables.push(scanner.name(&wanted)?);
        }
        return Ok(Kind::Quantifier(quantifier, variables));
    }
    if scanner.at_name() {
        return Ok(Kind::Variable(scanner.name("a variable")?.text));
    }
    match OPERATORS.iter().find(|(spelling, _)| scanner.eat(spelling)) {
        Some((_, kind)) => Ok(kind.clone()),
        None if first == '%' => fail(scanner.offset(), "there is no remainder operator; write x-k*(x/k) for x mod k"),
        None if first == '!' => fail(scanner.offset(), "`!` is no operator; write `~` for not"),
        None => fail(scanner.offset(), format!("`{first}` has no meaning in a formula; see `help formulas`")),
    }
}

fn is_word(mut ahead: Scanner) -> bool {
    ahead.at_name() && !ahead.take_while(is_name_character).text.is_empty() && ahead.eat("[")
}

fn literal<'a>(scanner: &mut Scanner<'a>) -> Result<Kind<'a>> {
    let mut ahead = scanner.clone();
    let _sign = ahead.eat("-") || ahead.eat("+");
    let digits = ahead.take_while(|c| c.is_ascii_digit());
    if digits.text.len() > MAX_LITERAL_DIGITS {
        return fail(digits.at, format!("this number has more than {MAX_LITERAL_DIGITS} digits; use a smaller one"));
    }
    Ok(Kind::Number(scanner.integer("a number")?))
}
