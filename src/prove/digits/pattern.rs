//! Claims such as `digits(L(2*i), phi) = 1 0^(2i) . 0^(2i-1) 1 for i >= 1`.
//!
//! Representations are unique, so the claim holds if the pattern always is a valid one and has the right value. Each
//! end of each piece lies at a position that is affine in i, so the value satisfies a recurrence of bounded order.

use dashu::integer::IBig;
use rustc_hash::FxHashSet;

use super::family::Family;
use super::numbers::element;
use super::{DigitsError, Scope, length, spelled, without_leading_zeros};
use crate::automata::{Acceptor, StateId};
use crate::notation::{Expr, Quadratic};
use crate::numeration::beta::{Beta, Expansion};
use crate::numeration::{Definition, System};
use crate::prove::Verdict;
use crate::support::limits::{self, LimitReached};

/// The longest string that a refutation prints in full.
const MAX_SHOWN: usize = 120;

#[derive(Debug, Clone)]
pub enum Base {
    Real(Beta),
    /// Most significant digit first.
    Integer(System),
}

#[derive(Debug, Clone)]
pub struct Piece {
    pub block: Vec<i32>,
    pub exponent: Expr,
}

#[derive(Debug, Clone)]
pub struct PatternClaim {
    pub number: Expr,
    pub base: Base,
    pub pieces: Vec<Piece>,
    /// How many pieces stand before the point.
    pub point: usize,
    pub family: Family,
}

/// A block that stands `first + slope·step` times.
struct Run<'a> {
    block: &'a [i32],
    first: usize,
    slope: usize,
}

impl PatternClaim {
    pub fn settle(&self, scope: &Scope) -> Result<Verdict, DigitsError> {
        let mut runs = Vec::new();
        for piece in &self.pieces {
            let (first, slope) = self.family.progression(&piece.exponent, scope)?;
            runs.push(Run { block: &piece.block, first, slope });
        }
        // Refuses a pattern that is too long before any work is spent on it.
        written(&runs, 1)?;
        let order = self.family.order(&self.number).zip(self.value_order(&runs)).map(|(left, right)| left + right);
        let shapes = match &self.base {
            // Validity concerns only neighbouring digits, and by the third case every block that grows stands twice.
            Base::Real(_) => 3,
            Base::Integer(system) => {
                system.validity()?.map_or(Ok(1), |validity| cases_until_repeat(&runs, &validity))?
            }
        };
        let argument = format!(
            "The value of the pattern and {} satisfy a common recurrence of order at most {}, and the first {shapes} \
             cases decide whether the pattern is always a canonical representation.",
            self.number,
            order.unwrap_or(0)
        );
        self.family.settle(order.map(|order| order.max(shapes)), argument, |at, step| {
            let (left, right) = (written(&runs[..self.point], step)?, written(&runs[self.point..], step)?);
            let stated = match self.base {
                Base::Real(_) => Expansion::new(&left, &right).to_string(),
                Base::Integer(_) => spelled(without_leading_zeros(&left)),
            };
            let number = self.family.value(&self.number, at, scope)?;
            Ok(match self.representation(&number)? {
                Some(actual) if actual == stated => None,
                Some(actual) => {
                    Some(format!("the digits are {}, and the pattern gives {}", shown(&actual), shown(&stated)))
                }
                None => Some(format!("{number} has no finite representation in this base")),
            })
        })
    }

    fn representation(&self, number: &Quadratic) -> Result<Option<String>, DigitsError> {
        Ok(match &self.base {
            Base::Real(beta) => match element(number, *beta).filter(|_| number.sign().is_ge()) {
                Some(element) => Some(beta.canonical(&element)?.to_string()),
                None => None,
            },
            Base::Integer(system) => match number.to_integer().filter(|n| system.is_signed() || *n >= IBig::ZERO) {
                Some(integer) => Some(spelled(&system.encode(&integer)?)),
                None => None,
            },
        })
    }

    /// The value of a run is a difference of two sums of every `block.len()`-th place value, one for each of its ends.
    fn value_order(&self, runs: &[Run]) -> Option<usize> {
        let places = match &self.base {
            Base::Real(_) => 1,
            Base::Integer(system) => match system.definition()? {
                Definition::Base(_) | Definition::NegativeBase(_) => 1,
                Definition::NegativeFibonacci => 2,
                Definition::Greedy { recurrence, initial } => recurrence.len().max(initial.len()),
                Definition::Ostrowski { preperiod, period } => preperiod.len() + 2 * period.len() + 2,
            },
        };
        Some(runs.iter().map(|run| if run.slope == 0 { places } else { 2 * (places + run.block.len()) }).sum())
    }
}

fn written(runs: &[Run], step: usize) -> Result<Vec<i32>, LimitReached> {
    let mut digits = Vec::new();
    for run in runs {
        let times = run.first + run.slope * step;
        length(&(IBig::from(times) * run.block.len() + digits.len()))?;
        digits.extend(run.block.repeat(times));
    }
    Ok(digits)
}

/// After this many cases, the runs act on the states of `validity` as they did in an earlier one.
fn cases_until_repeat(runs: &[Run], validity: &Acceptor) -> Result<usize, LimitReached> {
    let after = |states: &[Option<StateId>], run: &Run, times: usize| -> Vec<Option<StateId>> {
        let digits = || run.block.iter().cycle().take(run.block.len() * times);
        states.iter().map(|&state| digits().try_fold(state?, |state, &digit| validity.step(state, &[digit]))).collect()
    };
    let all: Vec<_> = validity.states().map(Some).collect();
    let mut actions: Vec<_> = runs.iter().map(|run| after(&all, run, run.first)).collect();
    let mut seen = FxHashSet::default();
    while seen.insert(actions.clone()) {
        limits::check()?;
        actions = runs.iter().zip(&actions).map(|(run, action)| after(action, run, run.slope)).collect();
    }
    Ok(seen.len())
}

fn shown(digits: &str) -> String {
    match digits.len() {
        0 => "0".to_owned(),
        1..=MAX_SHOWN => digits.to_owned(),
        length => format!("{}... ({length} characters)", &digits[..MAX_SHOWN]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Digits;
    use crate::linear::Recurrent;

    #[test]
    fn the_bound_on_the_order_of_a_value_is_never_below_the_true_one() {
        let run = |block, first, slope| Run { block, first, slope };
        let patterns = [
            vec![run(&[1], 1, 0), run(&[0], 0, 1)],
            vec![run(&[1, 0, 0, 0, 0], 0, 1)],
            vec![run(&[1, 0], 1, 1), run(&[0, 1, 0], 0, 1), run(&[1], 1, 0), run(&[0], 0, 2)],
        ];
        for name in ["3", "neg_fib", "trib", "ost_2_3_4_5_6_7_8_9_per_2", "ost_per_2_3_4_5_6_7_8"] {
            let system = System::named(name).unwrap();
            let family = Family { variable: None, start: IBig::ZERO };
            let base = Base::Integer(system.clone());
            let claim = PatternClaim { number: Expr::integer(0), base, pieces: Vec::new(), point: 0, family };
            for runs in &patterns {
                let worth = |digits: Vec<i32>| {
                    system.place_values().zip(digits.iter().rev()).map(|(place, digit)| place * digit).sum::<IBig>()
                };
                let values: Vec<_> = (0..70).map(|step| worth(written(runs, step).unwrap()).into()).collect();
                assert!(claim.value_order(runs).unwrap() >= Recurrent::fit(&values).unwrap().order(), "{name}");
            }
        }
    }

    #[test]
    fn cases_are_checked_until_the_runs_act_as_they_did_before() {
        let step = |&length: &usize, _: &[i32]| Some((length + 1) % 12);
        let clock = Acceptor::explore(vec![Digits::below(2)], 0, step, |_| true).unwrap();
        let cases = |block, slope| cases_until_repeat(&[Run { block, first: 1, slope }], &clock).unwrap();
        assert_eq!([cases(&[0], 1), cases(&[0, 1], 3), cases(&[0], 0)], [12, 2, 1]);
    }
}
