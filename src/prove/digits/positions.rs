//! Claims over digit positions, such as `run(position(i)) = L(i-1) + (-1)^i for i >= 1`.
//!
//! `position(p)` is the string 1 followed by p zeros. The claim says that the relation pairs it with one number only,
//! the one stated. How many numbers it is paired with, and their sum, both have linear representations, so along these
//! strings they satisfy recurrences whose orders are at most the ranks.

use dashu::integer::IBig;

use super::family::Family;
use super::{DigitsError, Scope, length};
use crate::automata::Acceptor;
use crate::linear::{LinearError, Regular};
use crate::notation::Expr;
use crate::numeration::{Comparison, Order, System};
use crate::prove::Verdict;

#[derive(Debug, Clone)]
pub struct PositionClaim {
    pub relation: String,
    pub position: Expr,
    pub value: Expr,
    pub family: Family,
}

/// Valid pairs of a marker and a number, with any padding.
struct Pairs {
    markers: System,
    numbers: System,
    acceptor: Acceptor,
}

impl PositionClaim {
    pub fn settle(&self, scope: &Scope) -> Result<Verdict, DigitsError> {
        let (first, slope) = self.family.progression(&self.position, scope)?;
        let pairs = self.pairs(scope)?.at_positions(first, slope)?;
        let enough = match pairs.ranks() {
            Ok((count, sum)) => self.family.order(&self.value).map(|order| (count + 1).max(sum + order)),
            Err(LinearError::Infinite { .. }) => None,
            Err(other) => return Err(other.into()),
        };
        let argument = format!(
            "At position({}), the number of values of {} is 1 and their sum is {}: the two sides of each equation \
             satisfy a common recurrence of order at most {}.",
            self.position,
            self.relation,
            self.value,
            enough.unwrap_or(0)
        );
        self.family.settle(enough, argument, |at, step| {
            let stated = self.family.value(&self.value, at, scope)?;
            let position = length(&(first + slope * step).into())?;
            let name = format!("{}(position({position}))", self.relation);
            Ok(match &pairs.at_positions(position, 0)?.two_numbers()?[..] {
                [] => Some(format!("{name} has no value")),
                [value] if stated.to_integer().as_ref() == Some(value) => None,
                [value] => Some(format!("{name} is {value}, not {stated}")),
                [one, other, ..] => Some(format!("{name} has more than one value: {one} and {other}")),
            })
        })
    }

    fn pairs(&self, scope: &Scope) -> Result<Pairs, DigitsError> {
        let relation = scope.session.relation(&self.relation)?;
        let systems: Vec<_> = relation.tracks.iter().map(|t| t.system().filter(|s| s.order() == Order::Msd)).collect();
        let [Some(markers), Some(numbers)] = systems[..] else {
            return Err(DigitsError::Invalid(format!(
                "`{}` must have two tracks in msd systems: first the position, then the value",
                self.relation
            )));
        };
        let mut acceptor = relation.acceptor.with_leading_zeros()?;
        for (track, system) in [markers, numbers].into_iter().enumerate() {
            acceptor = system.valid_on(acceptor, track)?;
        }
        Ok(Pairs { markers: markers.clone(), numbers: numbers.clone(), acceptor })
    }
}

impl Pairs {
    /// Only the positions `first`, `first + slope`, and so on.
    fn at_positions(&self, first: usize, slope: usize) -> Result<Self, DigitsError> {
        // The state is the number of zeros after the 1, reduced once it has gone round.
        let step = |zeros: &Option<usize>, letter: &[i32]| match (*zeros, letter[0]) {
            (None, 0) => Some(None),
            (None, 1) => Some(Some(0)),
            (Some(zeros), 0) if zeros + 1 < first + slope.max(1) => Some(Some(zeros + 1)),
            (Some(_), 0) if slope > 0 => Some(Some(first)),
            _ => None,
        };
        let markers =
            Acceptor::explore(vec![self.markers.digits().clone()], None, step, |&zeros| zeros == Some(first))?;
        let acceptor = self.acceptor.and(&markers.arranged(&[0], self.acceptor.alphabets().to_vec())?)?;
        Ok(Self { markers: self.markers.clone(), numbers: self.numbers.clone(), acceptor })
    }

    /// Of the count and of the sum of the numbers, as functions of the marker.
    fn ranks(&self) -> Result<(usize, usize), LinearError> {
        let count = Regular::count(&self.markers, &self.acceptor, 0)?;
        let value = Regular::identity(&self.numbers)?;
        let sum = Regular::weighted_sum(&self.markers, &self.acceptor, 0, &[(1, value.representation())])?;
        Ok((count.rank(), sum.rank()))
    }

    /// The first numbers that occur, two at most.
    fn two_numbers(&self) -> Result<Vec<IBig>, DigitsError> {
        let mut rest = self.acceptor.without_tracks_padded(&[0])?;
        let mut found = Vec::new();
        while let Some(word) = rest.shortest_word().filter(|_| found.len() < 2) {
            let number = self.numbers.decode(&word.concat())?;
            rest = rest.minus(&*self.numbers.constraint(&[IBig::ONE], Comparison::Equal, &number)?)?;
            found.push(number);
        }
        Ok(found)
    }
}
