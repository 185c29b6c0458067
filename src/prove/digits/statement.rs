//! Reading claims about digits. Their expressions are the notation's.

use dashu::integer::IBig;

use super::DigitsError;
use super::family::Family;
use super::numbers::parse_base;
use super::pattern::{Base, PatternClaim, Piece};
use super::positions::PositionClaim;
use super::size::{Measure, SizeClaim};
use crate::notation::{Definitions, Expr};
use crate::numeration::{Order, System};
use crate::support::text::{Place, plain};

const MAX_STATEMENTS: usize = 100;
const MAX_PIECES: usize = 100;

#[derive(Debug, Clone)]
pub struct DigitClaim {
    pub(super) statements: Vec<Statement>,
}

#[derive(Debug, Clone)]
pub(super) enum Statement {
    Pattern(PatternClaim),
    Position(PositionClaim),
    Size(SizeClaim),
}

impl DigitClaim {
    /// `None` if the text does not begin as such a claim. Statements are separated by `;` or line breaks.
    pub fn parse(text: &str, definitions: &Definitions) -> Result<Option<Self>, DigitsError> {
        let text = plain(text);
        let reader = Reader { text: &text, definitions };
        let parts: Vec<&str> = text.split([';', '\n']).map(str::trim).filter(|part| !part.is_empty()).collect();
        if parts.first().is_none_or(|first| reader.head(first).is_none()) {
            return Ok(None);
        }
        if let Some(excess) = parts.get(MAX_STATEMENTS) {
            return Err(reader.error(excess, format!("a claim has at most {MAX_STATEMENTS} statements; split it")));
        }
        Ok(Some(Self { statements: parts.iter().map(|part| reader.statement(part)).collect::<Result<_, _>>()? }))
    }

    /// The names that may stand for relations.
    pub fn relations(&self) -> impl Iterator<Item = &str> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Pattern(_) => None,
            Statement::Position(claim) => Some(claim.relation.as_str()),
            Statement::Size(claim) => Some(claim.name.as_str()),
        })
    }
}

/// Every `&str` that it handles is a part of `text`, so an error can point there.
struct Reader<'a> {
    text: &'a str,
    definitions: &'a Definitions,
}

impl<'a> Reader<'a> {
    fn error(&self, part: &str, message: impl Into<String>) -> DigitsError {
        let offset = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        DigitsError::Syntax { place: Place::new("claim", self.text, offset), message: message.into() }
    }

    /// The name that a statement of ours begins with, and what follows it.
    fn head(&self, part: &'a str) -> Option<(&'a str, &'a str)> {
        let (name, rest) = word(part);
        let ours = |name: &str| self.definitions.get(name).is_none();
        let (inner, after) = word(rest.strip_prefix('(')?);
        let at_position = inner == "position" && after.starts_with('(') && ours(inner);
        (ours(name) && (matches!(name, "digits" | "states" | "rank") || at_position)).then_some((name, rest))
    }

    /// What stands between the bracket that `part` opens with and its partner, and what follows that.
    fn bracketed(&self, part: &'a str) -> Result<(&'a str, &'a str), DigitsError> {
        let mut depth = 0;
        for (at, character) in part.char_indices() {
            depth += i64::from(matches!(character, '(' | '{')) - i64::from(matches!(character, ')' | '}'));
            if depth <= 0 && at > 0 {
                return Ok((part[1..at].trim(), part[at + 1..].trim_start()));
            }
        }
        Err(self.error(part, "this bracket is not closed"))
    }

    fn expr(&self, part: &str) -> Result<Expr, DigitsError> {
        Ok(Expr::parse(part, self.definitions)?)
    }

    fn statement(&self, part: &'a str) -> Result<Statement, DigitsError> {
        let expected = "expected digits(...), states(...), rank(...) or NAME(position(...)); put other claims apart";
        let (name, rest) = self.head(part).ok_or_else(|| self.error(part, expected))?;
        let (argument, rest) = self.bracketed(rest)?;
        let right = rest.strip_prefix('=').ok_or_else(|| self.error(rest, "expected `=`"))?;
        let (right, clause) = right.split_once(" for ").map_or((right, None), |(right, clause)| (right, Some(clause)));
        if let (("position", marker), false) = (word(argument), name == "digits")
            && marker.starts_with('(')
        {
            let (position, value) = (self.expr(marker)?, self.expr(right)?);
            let family = self.family(part, clause, [&position, &value])?;
            return Ok(Statement::Position(PositionClaim { relation: name.to_owned(), position, value, family }));
        }
        if name != "digits" {
            let size = right.trim().parse::<u64>().ok().filter(|_| clause.is_none());
            let size = size.ok_or_else(|| self.error(right, "expected a natural number and nothing more"))?.into();
            let measure = if name == "states" { Measure::States } else { Measure::Rank };
            return Ok(Statement::Size(SizeClaim { measure, name: argument.to_owned(), size }));
        }
        let (number, base) = argument
            .rsplit_once(',')
            .ok_or_else(|| self.error(argument, "expected a number and a base, as in digits(L(2*i), phi)"))?;
        let (number, base) = (self.expr(number)?, self.base(base.trim())?);
        let (pieces, point) = self.pattern(right, &base)?;
        let family = self.family(part, clause, pieces.iter().map(|piece| &piece.exponent).chain([&number]))?;
        Ok(Statement::Pattern(PatternClaim { number, base, pieces, point, family }))
    }

    fn base(&self, part: &str) -> Result<Base, DigitsError> {
        if part == "phi" || part.contains("sqrt") {
            return Ok(Base::Real(parse_base(part)?));
        }
        Ok(Base::Integer(System::named(part)?.in_order(Order::Msd)))
    }

    fn family<'e>(
        &self,
        part: &str,
        clause: Option<&'a str>,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Family, DigitsError> {
        let mut variables: Vec<String> = exprs.into_iter().flat_map(Expr::variables).collect();
        let mut start = IBig::ZERO;
        if let Some(clause) = clause {
            let (variable, rest) = word(clause);
            let bound = rest.strip_prefix(">=").map(|bound| (bound, 0)).or_else(|| Some((rest.strip_prefix('>')?, 1)));
            let least = bound.and_then(|(bound, strict)| Some(IBig::from(bound.trim().parse::<i64>().ok()?) + strict));
            start = least
                .filter(|_| !variable.is_empty())
                .ok_or_else(|| self.error(clause, "expected a bound such as i >= 1"))?;
            variables.insert(0, variable.to_owned());
        }
        if let Some(second) = variables.iter().find(|&name| *name != variables[0]) {
            return Err(self.error(part, format!("this has the variables {} and {second}; use one only", variables[0])));
        }
        Ok(Family { variable: variables.pop(), start })
    }

    /// Digits, `(block)` and one point. An exponent applies to the digit or block just before it.
    fn pattern(&self, part: &'a str, base: &Base) -> Result<(Vec<Piece>, usize), DigitsError> {
        let (mut pieces, mut point, mut rest) = (Vec::<Piece>::new(), None, part.trim_start());
        // Whether the last piece is plain digits, which more may join.
        let mut open = false;
        while !rest.is_empty() {
            if let Some(after) = rest.strip_prefix('.') {
                if matches!(base, Base::Integer(_)) || point.replace(pieces.len()).is_some() {
                    return Err(self.error(rest, "there can be one point, and only in a base such as phi"));
                }
                (rest, open) = (after.trim_start(), false);
                continue;
            }
            let (block, after) = self.block(rest, base)?;
            if let Some(power) = after.strip_prefix('^') {
                let (exponent, after) = self.exponent(power.trim_start())?;
                pieces.push(Piece { block, exponent });
                (rest, open) = (after, false);
            } else {
                match pieces.last_mut().filter(|_| open) {
                    Some(last) => last.block.extend(block),
                    None => pieces.push(Piece { block, exponent: Expr::integer(1) }),
                }
                (rest, open) = (after, true);
            }
            if pieces.len() > MAX_PIECES {
                return Err(self.error(rest, format!("a pattern has at most {MAX_PIECES} pieces")));
            }
        }
        if pieces.is_empty() {
            return Err(self.error(part, "expected a pattern such as 1 0^(2i) . 0^(2i-1) 1"));
        }
        let point = point.unwrap_or(pieces.len());
        Ok((pieces, point))
    }

    fn block(&self, part: &'a str, base: &Base) -> Result<(Vec<i32>, &'a str), DigitsError> {
        if !part.starts_with('(') {
            return self.digit(part, base).map(|(digit, after)| (vec![digit], after));
        }
        let (mut inner, after) = self.bracketed(part)?;
        let mut block = Vec::new();
        while block.is_empty() || !inner.is_empty() {
            let (digit, rest) = self.digit(inner, base)?;
            block.push(digit);
            inner = rest;
        }
        Ok((block, after))
    }

    fn digit(&self, part: &'a str, base: &Base) -> Result<(i32, &'a str), DigitsError> {
        let digits = match base {
            Base::Real(beta) => beta.digits(),
            Base::Integer(system) => system.digits().clone(),
        };
        let split = part.strip_prefix('[').map_or_else(|| part.split_at_checked(1), |inner| inner.split_once(']'));
        let read = split.and_then(|(digit, rest)| Some((digit.parse().ok()?, rest.trim_start())));
        let largest = digits.as_slice().last().copied().unwrap_or(0);
        read.filter(|&(digit, _)| digits.index_of(digit).is_some()).ok_or_else(|| {
            self.error(part, format!("expected a digit from 0 to {largest}, or such digits in brackets"))
        })
    }

    /// In brackets, or else a number, a letter, or a number and a letter.
    fn exponent(&self, part: &'a str) -> Result<(Expr, &'a str), DigitsError> {
        let (exponent, rest) = if part.starts_with(['(', '{']) {
            self.bracketed(part)?
        } else {
            let letters = part.trim_start_matches(|c: char| c.is_ascii_digit());
            part.split_at(part.len() - letters.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len())
        };
        if exponent.is_empty() {
            return Err(self.error(part, "expected an exponent such as 3, i or (2i-1)"));
        }
        Ok((self.expr(exponent)?, rest.trim_start()))
    }
}

/// The name that `text` begins with, which may be empty, and the rest. Neither begins with a space.
fn word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    (&text[..text.len() - rest.len()], rest.trim_start())
}
