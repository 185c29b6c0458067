//! The natural density of an automatic set, exactly.
//!
//! Let T count the transitions of the set's automaton. Then Tᵏ·m counts, for each state, the members among the valid
//! suffixes of length k, and Tᵏ·a counts all of those. If one root ρ dominates, the set has the density γ exactly when
//! m − γ·a has no part in the eigenspace of ρ: the numbers below n are a few such blocks of each length. With h the
//! minimal polynomial of m and a less the factor of ρ, and γ = G(ρ), that says h(T)·m = G(T)·h(T)·a, over the rationals.
//! Follows Cobham, "Uniform tag sequences" (1972).

use dashu::rational::RBig;

use super::recurrent::GROWTH_PERIODS;
use super::{Algebraic, LinearError, Matrix, Polynomial, Regular, Span, Vector};

const MAX_STATES: usize = 20_000;

pub enum Frequency {
    Limit(Box<Density>),
    /// The share of members keeps swinging.
    NoLimit,
    Unknown,
}

/// The density is `ratio` at the root that dominates the counts of strings whose length grows by `period`.
pub struct Density {
    pub value: Algebraic,
    pub period: usize,
    /// The least polynomial of those counts.
    pub counts: Polynomial,
    pub ratio: Polynomial,
}

impl Regular {
    /// The limiting frequency of 1 in a function whose values are 0 and 1.
    pub fn frequency(&self) -> Result<Frequency, LinearError> {
        // This is 0 on invalid strings, 1 off the set and 2 on it.
        let marked = self.plus(&Self::constant(self.system(), RBig::ONE)?)?;
        let Some(orbit) = marked.representation().orbit(MAX_STATES)? else { return Ok(Frequency::Unknown) };
        let marks: Vec<RBig> = orbit.states.iter().map(|state| state.dot(marked.representation().terminal())).collect();
        let [all, members] =
            [0, 1].map(|above| Vector::from_dense(marks.iter().map(|mark| u8::from(*mark > above.into()))));
        let row = |targets: &Vec<usize>| Vector::from_entries(targets.iter().map(|&to| (to, RBig::ONE)).collect());
        let step = Matrix::new(orbit.targets.iter().map(row).collect()).transposed();
        for period in GROWTH_PERIODS {
            let counts = (1..period).fold(step.clone(), |power, _| power.times(&step));
            let minimal = Polynomial::annihilator_of_all([all.clone(), members.clone()], &counts)?;
            let Some(root) = Algebraic::dominant_root(&minimal)? else { continue };
            let others = minimal.divided(root.minimal()).0;
            if root.minimal().divides(&others) {
                break;
            }
            let (mut span, mut power) = (Span::tracked(counts.size()), others.applied(&all, &counts));
            while span.add(&power) {
                power = power.times(&counts);
            }
            let leading = others.applied(&members, &counts);
            if span.add(&leading) {
                return Ok(Frequency::NoLimit);
            }
            let ratio = Polynomial::new(span.coordinates(&leading).to_dense(span.dimension()));
            return Ok(Frequency::Limit(Box::new(Density {
                value: root.image(&ratio)?,
                period,
                counts: minimal,
                ratio,
            })));
        }
        Ok(Frequency::Unknown)
    }
}
