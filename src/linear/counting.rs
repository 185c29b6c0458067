//! Counting the words of an acceptor, with weights.
//!
//! One construction gives counts, products, compositions and sums: for a string x, add up, over the accepted words
//! that have x on a given track, the product of the weights of their tracks. Follows Charlier, Rampersad and Shallit,
//! "Enumeration and decidable properties of automatic sequences" (2012).

use dashu::rational::RBig;

use super::matrix::multiply;
use super::numbering::Numbering;
use super::{LinearRepresentation, Matrix, Vector};
use crate::automata::{Acceptor, StateId};
use crate::support::limits::{self, LimitReached};

/// The most rows of a representation before it is minimized.
const MAX_RANK: usize = 1 << 20;

/// A track, and the representation that weighs its digits.
pub type Weight<'a> = (usize, &'a LinearRepresentation);

/// A state of the acceptor, then a row of each weight.
type Place = (StateId, Vec<usize>);

impl LinearRepresentation {
    /// The weighted count over words as long as the string itself. Longer witnesses need [`Self::padded`].
    pub fn weighted_count(acceptor: &Acceptor, track: usize, weights: &[Weight]) -> Result<Self, LimitReached> {
        let digits = acceptor.alphabets()[track].clone();
        let mut places = Numbering::<Place>::default();
        let mut entries = Vec::new();
        spread(StateId::START, weights.iter().map(|weight| Some(weight.1.initial())), &mut places, &mut entries);
        let initial = Vector::from_entries(entries);
        let mut rows = vec![Vec::new(); digits.len()];
        let mut terminal = Vec::new();
        while let Some((state, indices)) = places.get(terminal.len()).cloned() {
            if places.len() > MAX_RANK {
                return Err(LimitReached::Size { what: "rows in a linear representation", limit: MAX_RANK as u64 });
            }
            limits::check()?;
            let mut entries = vec![Vec::new(); digits.len()];
            acceptor.for_each_transition(state, |letter: &[i32], target| {
                let factors = weights.iter().zip(&indices);
                let factors = factors.map(|((read, weight), &row)| Some(&weight.matrix(letter[*read])?.rows()[row]));
                if let Some(digit) = digits.index_of(letter[track]) {
                    spread(target, factors, &mut places, &mut entries[digit]);
                }
            });
            rows.iter_mut().zip(entries).for_each(|(rows, entries)| rows.push(Vector::from_entries(entries)));
            let mut ends = weights.iter().zip(&indices).map(|(weight, &row)| weight.1.terminal().get(row));
            let product = ends.try_fold(RBig::ONE, |product, end| Some(multiply(&product, end?)));
            terminal.push(product.filter(|_| acceptor.output(state)).unwrap_or_default());
        }
        Ok(Self::new(digits, initial, rows.into_iter().map(Matrix::new).collect(), Vector::from_dense(terminal)))
    }

    /// The limit of the values under ever more leading zeros: v becomes the limit of v·M(0)ᵏ. If there is none, the
    /// error is a representation that is not 0 where a count grows for ever.
    pub fn padded(self) -> Result<Result<Self, Self>, LimitReached> {
        let Some(zero) = self.matrix(0) else { return Ok(Ok(self)) };
        // A sequence v·Mᵏ that comes to rest does so within as many steps as the rank.
        let mut vector = self.initial().clone();
        let mut after_rank_steps = Vector::default();
        for step in 0..=2 * self.rank() {
            limits::check()?;
            let next = vector.times(zero);
            if next == vector {
                return Ok(Ok(self.with_initial(vector)));
            }
            if step == self.rank() {
                after_rank_steps = vector;
            }
            vector = next;
        }
        Ok(Err(self.with_initial(vector.plus(&RBig::NEG_ONE, &after_rank_steps))))
    }
}

/// Appends the Kronecker product of the factors, as entries in the places of `state`.
fn spread<'a>(
    state: StateId,
    factors: impl Iterator<Item = Option<&'a Vector>>,
    places: &mut Numbering<Place>,
    entries: &mut Vec<(usize, RBig)>,
) {
    let mut products = vec![(Vec::new(), RBig::ONE)];
    for factor in factors {
        let Some(factor) = factor else { return };
        let extend = |(indices, product): &(Vec<usize>, RBig)| {
            let extended =
                |(index, entry): &(usize, RBig)| ([indices, &[*index][..]].concat(), multiply(product, entry));
            factor.entries().iter().map(extended).collect::<Vec<_>>()
        };
        products = products.iter().flat_map(extend).collect();
    }
    entries.extend(products.into_iter().map(|(indices, product)| (places.number((state, indices)), product)));
}
