//! The one floor function of a quadratic field, checked by Euclid's algorithm.
//!
//! If `t = 1/(a + t')` is irrational, then `y <= x*t` holds when `y = 0`, and otherwise exactly when `a*y <= x` and not
//! `x - a*y <= y*t'`. Each step makes `x + y` smaller, and a purely periodic continued fraction leads back to `t`.
//! So only the true relation is unchanged by one period of steps.

use dashu::integer::IBig;

use super::graphs::tracks;
use super::{Loaded, Proof, at_least};
use crate::automata::Acceptor;
use crate::logic::Relation;
use crate::notation::Quadratic;
use crate::numeration::{Comparison, Track};
use crate::prove::error::Obstacle;
use crate::prove::translate::{Affine, Formula};

const MAX_PERIOD: usize = 24;
const MAX_QUOTIENT: u32 = 100;

/// The fractional part of the generator of a real quadratic field's integers.
#[derive(Debug, Clone)]
pub struct Slope {
    pub value: Quadratic,
    /// The continued fraction is `[0; period, period, ...]`.
    pub period: Vec<u32>,
}

impl Slope {
    pub fn of_field(radicand: u64) -> Result<Self, Obstacle> {
        let half = IBig::from(u8::from(radicand % 4 == 1));
        let generator = Quadratic::new(half.clone(), IBig::ONE, half + IBig::ONE, radicand);
        Self::periodic(&generator).ok_or_else(|| {
            Obstacle::Unsupported(format!(
                "the continued fractions of Q(sqrt({radicand})) have more than {MAX_PERIOD} terms in a period, \
                 or a term above {MAX_QUOTIENT}"
            ))
        })
    }

    fn periodic(number: &Quadratic) -> Option<Self> {
        let fraction = |x: &Quadratic| x.checked_sub(&x.floor().into());
        let value = fraction(number)?;
        let (mut rest, mut period) = (value.clone(), Vec::new());
        while period.len() < MAX_PERIOD {
            let inverse = rest.inverse()?;
            period.push(u32::try_from(inverse.floor()).ok().filter(|&quotient| quotient <= MAX_QUOTIENT)?);
            rest = fraction(&inverse)?;
            if rest == value {
                return Some(Self { value, period });
            }
        }
        None
    }

    /// The name of its floor function.
    pub fn name(&self) -> String {
        format!("floor_sqrt{}", self.value.radicand())
    }
}

impl Proof<'_> {
    /// Checks a guess for the graph of `floor(n*slope)`.
    pub fn floor_function(&mut self, slope: &Slope, guess: &Acceptor) -> Result<(), Obstacle> {
        let (name, ([n_name, v_name], [n, v])) = (slope.name(), tracks());
        let (file, below) = (format!("{name}_guess"), |step: usize| format!("{name}_below{step}"));
        let relation = Relation::new(vec![Track::Number(self.lemma.system.clone()); 2], guess.clone());
        self.load(&file, Loaded::Relation(relation.into()))?;

        let (top_name, last) = ("w".into(), slope.period.len());
        let top = Affine::variable(&top_name);
        let under_guess = Formula::call(&file, &[&n, &top]).and(Formula::compare(&v, Comparison::AtMost, &top));
        let quotients: Vec<String> = slope.period.iter().map(u32::to_string).collect();
        let why = format!(
            "Let t = {}, whose continued fraction repeats {}. The file holds a guess for floor(n*t).\n\
             It is to be shown that ${}(n,v) says v <= n*t.",
            slope.value,
            quotients.join(", "),
            below(last)
        );
        let pair = [&n_name, &v_name];
        self.define(&below(last), &why, &pair, &under_guess.exists(&[top_name]).and(at_least(&n, 0)))?;

        for (step, &quotient) in slope.period.iter().enumerate().rev() {
            let rest = n.minus(&v.times(&quotient.into()));
            let turned = at_least(&rest, 0).and(Formula::call(&below(step + 1), &[&v, &rest]).negated());
            let why = format!(
                "A step of Euclid's algorithm: if the relation above says v <= n*s, this says v <= n/({quotient} + s)."
            );
            self.define(&below(step), &why, &pair, &at_least(&v, 1).negated().or(turned))?;
        }
        let [before, after] = [last, 0].map(|step| Formula::call(&below(step), &[&n, &v]));
        let same = before.clone().implies(after.clone()).and(after.implies(before.clone()));
        let why = "A period leads back to t and makes n + v smaller. By induction on n + v the guess is right.";
        self.check(why, &[n_name.clone(), v_name.clone()], Formula::constant(true), same)?;

        let floor = before.and(Formula::call(&below(last), &[&n, &v.shifted(1)]).negated());
        self.define(&name, &format!("${name}(n,v) says v = floor(n*t)."), &pair, &floor)
    }
}
