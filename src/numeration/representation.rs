//! From integers to their digits and back.

use dashu::base::{DivRem, UnsignedAbs};
use dashu::integer::{IBig, UBig};

use super::places::Places;
use super::system::Kind;
use super::{Definition, NumerationError, Order, System};
use crate::support::limits::{self, LimitReached};

/// Place values are kept for so many positions at a time, since all of them together take quadratic memory.
const BLOCK: usize = 256;
const SHOWN_DIGITS: usize = 40;

impl System {
    /// The digits in reading order, without padding.
    pub fn encode(&self, value: &IBig) -> Result<Vec<i32>, NumerationError> {
        if *value < IBig::ZERO && !self.is_signed() {
            return Err(NumerationError::Negative { system: self.name().into(), value: value.to_string() });
        }
        let mut digits = match self.kind() {
            Kind::Constructed(Definition::Base(base), _) => in_base(value.unsigned_abs(), *base)?,
            Kind::Constructed(Definition::NegativeBase(base), _) => in_negative_base(value, *base)?,
            Kind::Constructed(Definition::NegativeFibonacci, _) => in_negative_fibonacci(value.clone())?,
            Kind::Constructed(_, places) => greedily(places, value.clone())?,
            Kind::Custom(custom) => custom.encode(value)?.ok_or_else(|| self.lacks("representation of that number"))?,
        };
        digits.drain(..digits.iter().take_while(|&&digit| digit == 0).count());
        if self.order() == Order::Lsd {
            digits.reverse();
        }
        Ok(digits)
    }

    /// The value of a valid representation in reading order, with any padding.
    pub fn decode(&self, digits: &[i32]) -> Result<IBig, NumerationError> {
        let valid = match self.validity()? {
            Some(validity) => validity.run(&[digits]) == Some(true),
            None => digits.iter().all(|&digit| self.digits().index_of(digit).is_some()),
        };
        if !valid {
            let shown: Vec<String> = digits.iter().take(SHOWN_DIGITS).map(i32::to_string).collect();
            return Err(NumerationError::Invalid { system: self.name().into(), digits: shown.join(" ") });
        }
        let mut ascending = digits.to_vec();
        if self.order() == Order::Msd {
            ascending.reverse();
        }
        match self.kind() {
            Kind::Custom(custom) if !custom.signed => Ok(custom.rank(&ascending)),
            Kind::Custom(custom) => {
                custom.signed_value(&ascending)?.ok_or_else(|| self.lacks("value for those digits"))
            }
            Kind::Constructed(..) => Ok(self.place_values().zip(ascending).map(|(place, digit)| place * digit).sum()),
        }
    }

    /// What a digit 1 is worth at each position, from the least significant. For a custom base, which need not be
    /// positional, these are the numbers of valid words of each length.
    pub fn place_values(&self) -> Box<dyn Iterator<Item = IBig> + '_> {
        let (definition, places) = match self.kind() {
            Kind::Constructed(definition, places) => (definition, places),
            Kind::Custom(custom) => return Box::new(custom.counts().map(|mut counts| counts.swap_remove(0))),
        };
        if !self.is_signed() {
            return Box::new(places.values());
        }
        let mut window = places.initial.clone();
        Box::new((0..).map(move |position| {
            let magnitude: IBig =
                window.iter().zip(definition.magnitude()).map(|(value, &weight)| value * weight).sum();
            places.advance(&mut window, position);
            if position % 2 == 0 { magnitude } else { -magnitude }
        }))
    }

    pub fn place_value(&self, position: usize) -> IBig {
        self.place_values().nth(position).unwrap_or_default()
    }
}

// All of these give the most significant digit first, perhaps after some zeros.

fn in_base(mut value: UBig, base: u32) -> Result<Vec<i32>, LimitReached> {
    let base = u64::from(base);
    let per_word = u64::MAX.ilog(base);
    let mut digits = Vec::new();
    while !value.is_zero() {
        let mut word;
        (value, word) = value.div_rem(base.pow(per_word));
        for _ in 0..per_word {
            digits.push((word % base) as i32);
            word /= base;
        }
        if digits.len() > BLOCK {
            limits::check()?;
        }
    }
    digits.reverse();
    Ok(digits)
}

fn in_negative_base(value: &IBig, base: u32) -> Result<Vec<i32>, LimitReached> {
    let base_digits = in_base(value.unsigned_abs(), base)?;
    let (mut sign, mut carry) = (if *value < IBig::ZERO { -1 } else { 1 }, 0);
    let mut digits = Vec::new();
    for digit in base_digits.into_iter().rev().chain([0, 0]) {
        let total = sign * digit + carry;
        digits.push(total.rem_euclid(base as i32));
        (sign, carry) = (-sign, -total.div_euclid(base as i32));
    }
    digits.reverse();
    Ok(digits)
}

/// Position `r` is worth `±F(r+1)`. The lower ones of its sign reach `F(r)` if that is plus, else `F(r) - 1`.
fn in_negative_fibonacci(mut value: IBig) -> Result<Vec<i32>, LimitReached> {
    let (mut lower, mut place, mut top) = (IBig::ZERO, IBig::ONE, 0);
    let magnitude = IBig::from((&value).unsigned_abs());
    while lower <= magnitude {
        (lower, place, top) = (place.clone(), lower + place, top + 1);
        pause(top)?;
    }
    let mut digits = Vec::new();
    for position in (0..=top).rev() {
        let positive = position % 2 == 0;
        let used = if positive { value > lower } else { -&value >= lower };
        if used {
            value = if positive { value - &place } else { value + &place };
        }
        digits.push(used.into());
        (lower, place) = (place - &lower, lower);
        pause(position)?;
    }
    Ok(digits)
}

fn pause(position: usize) -> Result<(), LimitReached> {
    if position % BLOCK == BLOCK - 1 { limits::check() } else { Ok(()) }
}

fn greedily(places: &Places, mut value: IBig) -> Result<Vec<i32>, LimitReached> {
    let (mut window, mut length) = (places.initial.clone(), 0);
    let mut block_starts = Vec::new();
    while window[0] <= value {
        if length % BLOCK == 0 {
            block_starts.push((length, window.clone()));
        }
        places.advance(&mut window, length);
        pause(length)?;
        length += 1;
    }
    let mut digits = Vec::with_capacity(length);
    for (start, mut window) in block_starts.into_iter().rev() {
        let block: Vec<IBig> = (start..length.min(start + BLOCK)).map(|at| places.advance(&mut window, at)).collect();
        for place in block.iter().rev() {
            let mut digit = 0;
            while value >= *place {
                value -= place;
                digit += 1;
            }
            digits.push(digit);
        }
        pause(start + block.len() - 1)?;
    }
    Ok(digits)
}
