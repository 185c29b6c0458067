//! Linear terms over numbered variables.

use dashu::integer::IBig;

use crate::logic::workspace::{Var, Workspace};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Term {
    /// In ascending order of variable, and never zero.
    pub coefficients: Vec<(Var, IBig)>,
    pub constant: IBig,
}

impl Term {
    pub fn variable(variable: Var) -> Self {
        Self { coefficients: vec![(variable, IBig::ONE)], constant: IBig::ZERO }
    }

    pub fn as_variable(&self) -> Option<Var> {
        match &self.coefficients[..] {
            [(variable, coefficient)] if coefficient.is_one() && self.constant.is_zero() => Some(*variable),
            _ => None,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.coefficients.iter().map(|&(variable, _)| variable)
    }

    pub fn coefficient(&self, variable: Var) -> IBig {
        self.coefficients.iter().find(|entry| entry.0 == variable).map_or(IBig::ZERO, |entry| entry.1.clone())
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: impl Into<IBig>, other: &Self) -> Self {
        let factor = factor.into();
        let mut coefficients = self.coefficients.clone();
        for (variable, coefficient) in &other.coefficients {
            match coefficients.binary_search_by_key(variable, |entry| entry.0) {
                Ok(at) => coefficients[at].1 += &factor * coefficient,
                Err(at) => coefficients.insert(at, (*variable, &factor * coefficient)),
            }
        }
        coefficients.retain(|entry| !entry.1.is_zero());
        Self { coefficients, constant: &self.constant + factor * &other.constant }
    }

    pub fn shifted(mut self, by: impl Into<IBig>) -> Self {
        self.constant += by.into();
        self
    }

    pub fn negative(&self) -> Self {
        Self::default().plus(-1, self)
    }

    /// The term that is at least 0 exactly when this one is below 0.
    pub fn opposite(&self) -> Self {
        self.negative().shifted(-1)
    }

    pub fn without(&self, variable: Var) -> Self {
        self.plus(-self.coefficient(variable), &Self::variable(variable))
    }

    pub fn substitute(&mut self, variable: Var, value: &Self) {
        let coefficient = self.coefficient(variable);
        if !coefficient.is_zero() {
            *self = self.without(variable).plus(coefficient, value);
        }
    }

    /// Whether the term is at least 0 whatever its variables are.
    pub fn is_nonnegative(&self, workspace: &Workspace) -> bool {
        let grows =
            |(variable, coefficient): &(Var, IBig)| *coefficient > IBig::ZERO && workspace.is_natural(*variable);
        self.constant >= IBig::ZERO && self.coefficients.iter().all(grows)
    }

    /// Whether being at least 0 follows from at most two of the `known` terms being so. It may miss, but never errs.
    pub fn follows_from(&self, known: &[Self], workspace: &Workspace) -> bool {
        const MOST_FACTS: usize = 10;
        let known = &known[known.len().saturating_sub(MOST_FACTS)..];
        let helps =
            |term: &Self, fact: &Self| fact.variables().any(|variable| term.variables().any(|own| own == variable));
        let by_one = |term: &Self, facts: &[Self]| {
            facts.iter().any(|fact| helps(term, fact) && term.plus(-1, fact).is_nonnegative(workspace))
        };
        self.is_nonnegative(workspace)
            || by_one(self, known)
            || known.iter().any(|fact| helps(self, fact) && by_one(&self.plus(-1, fact), known))
    }
}

impl Workspace {
    pub fn is_natural(&self, variable: Var) -> bool {
        self.tracks[variable].system().is_some_and(|system| !system.is_signed())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeration::{System, Track};

    #[test]
    fn what_is_said_to_follow_does_follow() {
        // x and y are natural numbers, and z is any integer.
        let tracks = ["2", "2", "neg_2"].map(|name| Track::Number(System::named(name).unwrap()));
        let workspace = Workspace { tracks: tracks.to_vec(), padding: None };
        let term = |[x, y, z, one]: [i64; 4]| {
            [x, y, z]
                .into_iter()
                .zip(0..)
                .fold(Term::default(), |sum, (by, at)| sum.plus(by, &Term::variable(at)))
                .shifted(one)
        };
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let [goal, first, second] = [(); 3].map(|()| [(); 4].map(|()| random.i64(-1..=1)));
            if term(goal).follows_from(&[term(first), term(second)], &workspace) {
                for point in (0..80).map(|code| [code % 4, code / 4 % 4, code / 16 - 2, 1]) {
                    let holds = |form: [i64; 4]| form.iter().zip(point).map(|(by, value)| by * value).sum::<i64>() >= 0;
                    assert!(holds(goal) || !holds(first) || !holds(second), "{goal:?} from {first:?} and {second:?}");
                }
            }
        }
        let (x_over_y, y_over_z) = (term([1, -1, 0, 0]), term([0, 1, -1, 0]));
        assert!(term([1, 0, 0, 0]).follows_from(&[], &workspace));
        assert!(term([1, -1, 0, 1]).follows_from(std::slice::from_ref(&x_over_y), &workspace));
        assert!(term([1, 0, -1, 0]).follows_from(&[x_over_y, y_over_z], &workspace));
        assert_eq!(term([2, 1, 0, 3]).without(0), term([0, 1, 0, 3]));
        assert_eq!(
            [[0, 1, 0, 0], [0, 2, 0, 0], [0, 1, 0, 1]].map(|form| term(form).as_variable()),
            [Some(1), None, None]
        );
    }
}
