//! A custom base, known only by its automata. Constants and multiples come from the adder by doubling.
//!
//! All acceptors here read the most significant digit first, accept valid words only and ignore leading zeros.

use std::cmp::Ordering;

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::{IBig, UBig};

use super::comparison::Linear;
use super::induction::{Atom, conjunction, padded_word, radix_order};
use super::{Comparison, NumerationError, System};
use crate::automata::{Acceptor, Digits, StateId};
use crate::support::limits::LimitReached;

#[derive(PartialEq)]
pub(super) struct Custom {
    pub adder: Acceptor,
    pub validity: Option<Acceptor>,
    /// `None` is the radix order.
    pub less_than: Option<Acceptor>,
    pub signed: bool,
}

impl Custom {
    pub fn new(
        name: &str,
        adder: Acceptor,
        validity: Option<Acceptor>,
        less_than: Option<Acceptor>,
    ) -> Result<Self, NumerationError> {
        let bad = |reason: &str| NumerationError::BadDefinition { name: name.into(), reason: reason.into() };
        let digits = adder.alphabets().first().cloned().unwrap_or_else(|| Digits::below(0));
        let reads = |acceptor: &Acceptor, tracks: usize| acceptor.alphabets() == vec![digits.clone(); tracks];
        if !reads(&adder, 3) || digits.index_of(0).is_none() || digits.index_of(1).is_none() {
            return Err(bad("its adder needs three tracks with the same digits, 0 and 1 among them"));
        }
        if validity.as_ref().is_some_and(|validity| !reads(validity, 1)) {
            return Err(bad("the automaton of its representations needs one track, with the adder's digits"));
        }
        if less_than.as_ref().is_some_and(|less_than| !reads(less_than, 2)) {
            return Err(bad("its less-than automaton needs two tracks, with the adder's digits"));
        }
        let validity = validity.map(|validity| validity.minimized()?.with_leading_zeros()).transpose()?;
        let on_valid_words = |acceptor: Acceptor| {
            let tracks = &[0, 1, 2][..acceptor.alphabets().len()];
            let mut atoms: Vec<Atom> = vec![(&acceptor, tracks)];
            atoms.extend(validity.iter().flat_map(|validity| tracks.chunks(1).map(move |track| (validity, track))));
            conjunction(&digits, tracks.len(), &atoms, &[])?.with_leading_zeros()
        };
        let (adder, less_than) = (on_valid_words(adder)?, less_than.map(on_valid_words).transpose()?);
        Ok(Self { adder, validity, less_than, signed: format!("_{name}").contains("_neg_") })
    }

    pub fn digits(&self) -> &Digits {
        &self.adder.alphabets()[0]
    }

    fn valid(&self) -> Acceptor {
        self.validity.clone().unwrap_or_else(|| Acceptor::universal(vec![self.digits().clone()]))
    }

    fn less(&self) -> Result<Acceptor, LimitReached> {
        self.less_than.clone().map_or_else(|| radix_order(&self.valid(), Ordering::Less, false), Ok)
    }

    /// Whether a constructed system, most significant digit first, has the same automata.
    pub fn agrees_with(&self, system: &System) -> Result<bool, NumerationError> {
        if system.digits() != self.digits() {
            return Ok(false);
        }
        let universal = || Acceptor::universal(vec![self.digits().clone()]);
        if !self.valid().same_language(&system.validity()?.as_deref().cloned().unwrap_or_else(universal))? {
            return Ok(false);
        }
        let less = || system.constraint(&[IBig::ONE, IBig::NEG_ONE], Comparison::Less, &IBig::ZERO);
        let same_order = match &self.less_than {
            Some(less_than) => less_than.same_language(&*less()?)?,
            None => !system.is_signed(),
        };
        Ok(same_order && self.adder.same_language(&*system.adder()?)?)
    }

    fn join(&self, count: usize, atoms: &[Atom], hidden: &[usize]) -> Result<Acceptor, LimitReached> {
        conjunction(self.digits(), count, atoms, hidden)
    }

    /// Given a relation whose last track is a function of the others, the one with `factor` times that function.
    fn times(&self, function: &Acceptor, factor: &UBig) -> Result<Acceptor, LimitReached> {
        let last = function.alphabets().len() - 1;
        let mut product = function.clone();
        for bit in (0..factor.bit_len().saturating_sub(1)).rev() {
            let half: Vec<usize> = (0..last).chain([last + 1]).collect();
            product =
                self.join(last + 2, &[(&product, &half), (&self.adder, &[last + 1, last + 1, last])], &[last + 1])?;
            if factor.bit(bit) {
                let inputs: Vec<usize> = (0..last).collect();
                product = self.plus(last, (&product, &inputs), (function, &inputs))?;
            }
        }
        Ok(product)
    }

    /// The sum of two functions of some of the variables `0..count`, as a relation with one more track.
    fn plus(&self, count: usize, left: Atom, right: Atom) -> Result<Acceptor, LimitReached> {
        let (first, second) = ([left.1, &[count + 1]].concat(), [right.1, &[count + 2]].concat());
        let atoms = [(left.0, &first[..]), (right.0, &second[..]), (&self.adder, &[count + 1, count + 2, count][..])];
        self.join(count + 3, &atoms, &[count + 1, count + 2])
    }

    fn natural(&self, value: &UBig) -> Result<Acceptor, LimitReached> {
        if value.is_zero() {
            padded_word(self.digits(), &[])
        } else {
            self.times(&padded_word(self.digits(), &[1])?, value)
        }
    }

    /// The terms of one sign, in absolute value, summed on a last track.
    fn side(&self, linear: &Linear, positive: bool) -> Result<Acceptor, LimitReached> {
        let count = linear.coefficients.len();
        let belongs = |number: &IBig| !number.is_zero() && (*number > IBig::ZERO) == positive;
        let constant = Some(-&linear.constant).filter(belongs).unwrap_or_default().unsigned_abs();
        let mut sum = self.join(count + 1, &[(&self.natural(&constant)?, &[count])], &[])?;
        let identity = radix_order(&self.valid(), Ordering::Equal, false)?;
        let all: Vec<usize> = (0..count).collect();
        for (variable, coefficient) in linear.coefficients.iter().enumerate().filter(|(_, number)| belongs(number)) {
            let multiple = self.times(&identity, &coefficient.unsigned_abs())?;
            sum = self.plus(count, (&sum, &all), (&multiple, &[variable]))?;
        }
        Ok(sum)
    }

    pub fn constraint(&self, linear: &Linear) -> Result<Acceptor, LimitReached> {
        let count = linear.coefficients.len();
        let valid = self.valid();
        let equal = radix_order(&valid, Ordering::Equal, false)?;
        let relation = match linear.comparison {
            Comparison::Equal => equal,
            Comparison::NotEqual => self.join(2, &[(&valid, &[0]), (&valid, &[1])], &[])?.minus(&equal)?,
            _ => self.less()?.or(&equal)?,
        };
        let tracks: Vec<usize> = (0..count + 2).collect();
        let (variables, sums) = tracks.split_at(count);
        let (left, right) = (self.side(linear, true)?, self.side(linear, false)?);
        let right_tracks = [variables, &sums[1..]].concat();
        let mut atoms = vec![(&left, &tracks[..=count]), (&right, &right_tracks[..]), (&relation, sums)];
        atoms.extend(variables.chunks(1).map(|variable| (&valid, variable)));
        self.join(count + 2, &atoms, sums)
    }

    /// The digits of a number, if the adder gives it any.
    pub fn encode(&self, value: &IBig) -> Result<Option<Vec<i32>>, LimitReached> {
        let mut number = self.natural(&value.unsigned_abs())?;
        if *value < IBig::ZERO {
            let zero = self.natural(&UBig::ZERO)?;
            number = self.join(3, &[(&self.adder, &[0, 1, 2]), (&number, &[1]), (&zero, &[2])], &[1, 2])?;
        }
        Ok(number.shortest_word().map(|letters| letters.concat()))
    }

    /// For each length in turn, the number of valid words from each state.
    pub fn counts(&self) -> impl Iterator<Item = Vec<IBig>> + '_ {
        let valid = self.valid();
        let empty: Vec<IBig> = valid.states().map(|state| u8::from(valid.output(state)).into()).collect();
        std::iter::successors(Some(empty), move |shorter| {
            let targets = |state| self.digits().as_slice().iter().map(move |&digit| (state, digit));
            let count = |(state, digit)| valid.step(state, &[digit]).map(|target| &shorter[target.index()]);
            Some(valid.states().map(|state| targets(state).filter_map(count).sum()).collect())
        })
    }

    /// The number of valid words that come before this valid one, whose least significant digit is first.
    pub fn rank(&self, ascending: &[i32]) -> IBig {
        let valid = self.valid();
        let mut states = vec![StateId::START];
        for &digit in ascending.iter().rev() {
            states.extend(valid.step(states[states.len() - 1], &[digit]));
        }
        let mut rank = IBig::ZERO;
        for ((&digit, &state), counts) in ascending.iter().zip(states.iter().rev().skip(1)).zip(self.counts()) {
            let smaller = self.digits().as_slice().iter().take_while(|&&other| other < digit);
            smaller.filter_map(|&other| valid.step(state, &[other])).for_each(|to| rank += &counts[to.index()]);
        }
        rank
    }

    /// The value of a word in a signed base, by bisection with the less-than automaton.
    pub fn signed_value(&self, ascending: &[i32]) -> Result<Option<IBig>, LimitReached> {
        let less = self.less()?;
        let bound = IBig::from(self.digits().len()).pow(ascending.len());
        let (mut low, mut high) = (-&bound, bound);
        while low <= high {
            let middle: IBig = (&low + &high) >> 1;
            let Some(guess) = self.encode(&middle)? else { return Ok(None) };
            let length = guess.len().max(ascending.len());
            let pad = |digits: Vec<i32>| [vec![0; length - digits.len()], digits].concat();
            let (guess, word) = (pad(guess), pad(ascending.iter().rev().copied().collect()));
            if guess == word {
                return Ok(Some(middle));
            }
            if less.run(&[&guess, &word]) == Some(true) { low = middle + 1 } else { high = middle - 1 }
        }
        Ok(None)
    }
}
