//! Verifying an adder by induction, from the order of the representations alone (as Hieronymi and others do).
//!
//! All acceptors here read the most significant digit first and ignore leading zeros.

use std::cmp::Ordering;

use crate::automata::{Acceptor, Digits};
use crate::support::limits::LimitReached;

/// An acceptor whose tracks stand for numbered variables.
pub(super) type Atom<'a> = (&'a Acceptor, &'a [usize]);

/// The conjunction of the atoms over the variables `0..count`, with the `hidden` ones quantified away.
pub(super) fn conjunction(
    digits: &Digits,
    count: usize,
    atoms: &[Atom],
    hidden: &[usize],
) -> Result<Acceptor, LimitReached> {
    let alphabets = vec![digits.clone(); count];
    let mut result: Option<Acceptor> = None;
    for (acceptor, variables) in atoms {
        let atom = acceptor.arranged(variables, alphabets.clone())?;
        result = Some(match result {
            Some(so_far) => so_far.and(&atom)?,
            None => atom.minimized()?,
        });
    }
    let result = result.unwrap_or_else(|| Acceptor::universal(alphabets));
    if hidden.is_empty() { Ok(result) } else { result.without_tracks_padded(hidden) }
}

/// The pairs of valid words that compare as `wanted` at their first difference. With `alternating`, a difference
/// at an odd position counts the other way.
pub(super) fn radix_order(validity: &Acceptor, wanted: Ordering, alternating: bool) -> Result<Acceptor, LimitReached> {
    let digits = &validity.alphabets()[0];
    let step = |&so_far: &Ordering, letter: &[i32]| {
        Some(if alternating { so_far.reverse() } else { so_far }.then(letter[0].cmp(&letter[1])))
    };
    let order = Acceptor::explore(vec![digits.clone(); 2], Ordering::Equal, step, |&found| found == wanted)?;
    conjunction(digits, 2, &[(&order, &[0, 1]), (validity, &[0]), (validity, &[1])], &[])
}

/// Zeros, and then the given digits.
pub(super) fn padded_word(digits: &Digits, word: &[i32]) -> Result<Acceptor, LimitReached> {
    let step = |&read: &usize, letter: &[i32]| match (read, letter[0]) {
        (0, 0) => Some(0),
        (_, digit) => (word.get(read) == Some(&digit)).then_some(read + 1),
    };
    Acceptor::explore(vec![digits.clone()], 0, step, |&read| read == word.len())
}

/// A law of addition that the adder breaks, if there is one. Otherwise it adds the ranks of words in their order,
/// which is `less_than` if given, else the radix order, alternating for a signed system.
pub(super) fn broken_law(
    adder: &Acceptor,
    validity: Option<&Acceptor>,
    less_than: Option<&Acceptor>,
    signed: bool,
) -> Result<Option<&'static str>, LimitReached> {
    let digits = &adder.alphabets()[0];
    let join = |count, atoms: &[Atom], hidden: &[usize]| conjunction(digits, count, atoms, hidden);
    let valid = validity.cloned().unwrap_or_else(|| Acceptor::universal(vec![digits.clone()]));
    let zero = padded_word(digits, &[])?;
    let less = less_than.cloned().map_or_else(|| radix_order(&valid, Ordering::Less, signed), Ok)?;
    let next = less.minus(&join(3, &[(&less, &[0, 2]), (&less, &[2, 1])], &[2])?)?;

    let successors = join(2, &[(&next, &[0, 1])], &[0])?;
    let expected = if signed { valid.clone() } else { valid.minus(&zero)? };
    if !successors.same_language(&expected)? || !join(2, &[(&next, &[0, 1])], &[1])?.same_language(&valid)? {
        return Ok(Some("counting up from 0"));
    }
    let plus_zero = join(3, &[(adder, &[0, 1, 2]), (&zero, &[1])], &[1])?;
    if !plus_zero.same_language(&radix_order(&valid, Ordering::Equal, false)?)? {
        return Ok(Some("x + 0 = x"));
    }
    // Both sides are relations of (x, y, z).
    let step_first = join(4, &[(adder, &[0, 3, 2]), (&next, &[1, 3])], &[3])?;
    let add_first = join(4, &[(adder, &[0, 1, 3]), (&next, &[3, 2])], &[3])?;
    Ok((!step_first.same_language(&add_first)?).then_some("x + (y + 1) = (x + y) + 1"))
}
