//! Expansions of single numbers, by exact arithmetic and with no automaton.

use std::fmt;

use dashu::base::BitTest;

use super::{Beta, BetaError, Element};
use crate::support::limits;

/// The greedy algorithm takes about cubic time in this.
pub const MAX_DECIMAL_DIGITS: usize = 5000;

/// A finite string of digits with a point, without leading zeros on the left or trailing zeros on the right.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Expansion {
    /// Most significant first.
    digits: Vec<i32>,
    /// How many digits stand to the left of the point.
    point: usize,
}

impl Expansion {
    pub fn new(left: &[i32], right: &[i32]) -> Self {
        let left = &left[left.iter().take_while(|&&digit| digit == 0).count()..];
        let right = &right[..right.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1)];
        Self { digits: [left, right].concat(), point: left.len() }
    }

    /// Reads text such as `1011.1101`.
    pub fn parse(text: &str, beta: Beta) -> Option<Self> {
        let digits = |part: &str| -> Option<Vec<i32>> {
            part.chars().map(|c| c.to_digit(10).map(|digit| digit as i32).filter(|&digit| digit <= beta.a)).collect()
        };
        let (left, right) = text.split_once('.').unwrap_or((text, ""));
        Some(Self::new(&digits(left)?, &digits(right)?))
    }

    pub(super) fn split_at(digits: &[i32], point: usize) -> Self {
        Self::new(&digits[..point], &digits[point..])
    }

    pub fn left(&self) -> &[i32] {
        &self.digits[..self.point]
    }

    pub fn right(&self) -> &[i32] {
        &self.digits[self.point..]
    }
}

impl fmt::Display for Expansion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |digits: &[i32]| digits.iter().map(i32::to_string).collect::<String>();
        let left = if self.point == 0 { "0".to_owned() } else { text(self.left()) };
        write!(f, "{left}.{}", text(self.right()))
    }
}

impl Beta {
    pub fn value(self, expansion: &Expansion) -> Element {
        let horner = |step: i32| move |sum: Element, &digit: &i32| self.shifted(&sum, step) + &Element::new(digit, 0);
        let left = expansion.left().iter().fold(Element::default(), horner(1));
        let right = expansion.right().iter().rev().fold(Element::default(), horner(-1));
        left + &self.shifted(&right, -1)
    }

    /// The greedy expansion: the only one in which the largest digit is always followed by 0.
    pub fn canonical(self, number: &Element) -> Result<Expansion, BetaError> {
        if number.whole.bit_len().max(number.betas.bit_len()) > MAX_DECIMAL_DIGITS * 3322 / 1000 + 1 {
            return Err(BetaError::TooLarge);
        }
        if self.compare(number, &Element::default()).is_lt() {
            return Err(BetaError::Negative);
        }
        let one = Element::new(1, 0);
        let (mut rest, mut point) = (number.clone(), 0);
        while self.compare(&rest, &one).is_ge() {
            limits::check()?;
            (rest, point) = (self.shifted(&rest, -1), point + 1);
        }
        let mut digits = Vec::new();
        while digits.len() < point || !rest.is_zero() {
            limits::check()?;
            rest = self.shifted(&rest, 1);
            let digit = (1..=self.a).take_while(|&d| self.compare(&rest, &Element::new(d, 0)).is_ge()).last();
            rest.whole -= digit.unwrap_or(0);
            digits.push(digit.unwrap_or(0));
        }
        Ok(Expansion::split_at(&digits, point))
    }

    /// Dekking and Van Loon's choice: the expansion whose only 11 ends its left part, or else the canonical one.
    pub fn dvl(self, number: &Element) -> Result<Expansion, BetaError> {
        self.require_phi("DVL expansions")?;
        let Expansion { mut digits, point } = self.canonical(number)?;
        let lowest_one = digits[..point].iter().rposition(|&digit| digit == 1);
        if let Some(lowest) = lowest_one.filter(|lowest| (point - lowest) % 2 == 1 && digits.get(point) != Some(&1)) {
            for at in (lowest..point - 1).step_by(2) {
                digits[at..at + 3].copy_from_slice(&[0, 1, 1]);
            }
        }
        Ok(Expansion::split_at(&digits, point))
    }

    /// The expansion without 100 that reaches no further to the right than the canonical one.
    pub fn maximal(self, number: &Element) -> Result<Expansion, BetaError> {
        self.require_phi("maximal expansions")?;
        let Expansion { mut digits, point } = self.canonical(number)?;
        let mut at = 0;
        while at + 3 <= digits.len() {
            if digits[at..at + 3] == [1, 0, 0] {
                digits[at..at + 3].copy_from_slice(&[0, 1, 1]);
                at = at.saturating_sub(2);
            } else {
                at += 1;
            }
        }
        Ok(Expansion::split_at(&digits, point))
    }
}
