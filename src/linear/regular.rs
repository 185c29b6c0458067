//! Regular functions of a number.
//!
//! Invariant: the system reads the most significant digit first, the representation is minimal, leading zeros do not
//! change a value, and an invalid string has the value 0. So equal functions are equal as data. Every constructor also
//! takes a system of the other order. Follows Allouche and Shallit, "The ring of k-regular sequences" (1992).

use std::borrow::Cow;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::{LinearError, LinearRepresentation, Weight};
use crate::automata::{Acceptor, WordAutomaton};
use crate::numeration::{Comparison, Order, System};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Regular {
    system: System,
    representation: LinearRepresentation,
}

/// The system that reads the most significant digit first.
pub fn msd_system(system: &System) -> System {
    system.in_order(Order::Msd)
}

/// An acceptor in `system`, as it is in [`msd_system`].
pub fn msd_acceptor<'a>(system: &System, acceptor: &'a Acceptor) -> Result<Cow<'a, Acceptor>, LinearError> {
    Ok(if system.order() == Order::Msd { Cow::Borrowed(acceptor) } else { Cow::Owned(acceptor.reversed()?) })
}

/// The acceptor of all valid strings.
pub fn valid_strings(system: &System) -> Result<Acceptor, LinearError> {
    Ok(match system.validity()? {
        Some(validity) => Acceptor::clone(&validity),
        None => Acceptor::universal(vec![system.digits().clone()]),
    })
}

impl Regular {
    /// The function whose value at n is that of the representation at the digits of n, without padding.
    pub fn new(system: &System, representation: &LinearRepresentation) -> Result<Self, LinearError> {
        let from_the_top = representation.most_significant_first(system.order());
        let system = msd_system(system);
        Self::weighted_sum(&system, &valid_strings(&system)?, 0, &[(0, &from_the_top)])
    }

    pub fn constant(system: &System, value: RBig) -> Result<Self, LinearError> {
        Self::new(system, &LinearRepresentation::constant(system.digits().clone(), value))
    }

    /// The function n, as the number of integers between 0 and n.
    pub fn identity(system: &System) -> Result<Self, LinearError> {
        let system = &msd_system(system);
        let compare = |n: i32, m: i32, comparison| system.constraint(&[n.into(), m.into()], comparison, &IBig::ZERO);
        let below = compare(1, -1, Comparison::Greater)?;
        if !system.is_signed() {
            return Self::count(system, &below, 0);
        }
        let between = |near, far| Ok::<_, LinearError>(compare(0, 1, near)?.and(&*compare(1, -1, far)?)?);
        let positive = Self::count(system, &between(Comparison::AtLeast, Comparison::Greater)?, 0)?;
        positive.minus(&Self::count(system, &between(Comparison::Less, Comparison::AtMost)?, 0)?)
    }

    /// The outputs of an automaton, and 0 where it has none.
    pub fn from_word(system: &System, automaton: &WordAutomaton) -> Result<Self, LinearError> {
        Self::new(system, &LinearRepresentation::from_automaton(automaton))
    }

    /// The function that an acceptor of the pairs (n, a(n)) gives, and 0 where it gives nothing.
    pub fn from_synchronized(system: &System, pairs: &Acceptor) -> Result<Self, LinearError> {
        Self::weighted_sum(system, pairs, 0, &[(1, Self::identity(system)?.representation())])
    }

    /// The number of ways to fill the other tracks, given n on `track`. With one track, 1 on a set and 0 off it.
    pub fn count(system: &System, acceptor: &Acceptor, track: usize) -> Result<Self, LinearError> {
        Self::weighted_sum(system, acceptor, track, &[])
    }

    /// The sum, over the ways to fill the other tracks, of the product of the weights. The acceptor must allow any
    /// padding. Weights read the most significant digit first, whatever the order of the system, and ignore leading zeros.
    pub fn weighted_sum(
        system: &System,
        acceptor: &Acceptor,
        track: usize,
        weights: &[Weight],
    ) -> Result<Self, LinearError> {
        let counted = LinearRepresentation::weighted_count(&*msd_acceptor(system, acceptor)?, track, weights)?;
        let system = msd_system(system);
        let valid_only = |all: &LinearRepresentation| match system.validity()? {
            Some(validity) => Ok::<_, LinearError>(LinearRepresentation::weighted_count(&validity, 0, &[(0, all)])?),
            None => Ok(all.clone()),
        };
        let unpadded = valid_only(&counted.minimized()?)?.minimized()?;
        match unpadded.padded()? {
            Ok(padded) => Ok(Self { representation: padded.minimized()?, system }),
            Err(growing) => {
                Err(LinearError::Infinite { n: system.decode(&growing.least_nonzero()?.unwrap_or_default())? })
            }
        }
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn representation(&self) -> &LinearRepresentation {
        &self.representation
    }

    pub fn rank(&self) -> usize {
        self.representation.rank()
    }

    pub fn value(&self, n: &IBig) -> Result<RBig, LinearError> {
        Ok(self.representation.value(&self.system.encode(n)?)?)
    }

    pub fn scaled(&self, factor: &RBig) -> Result<Self, LinearError> {
        self.holding(&self.representation.scaled(factor))
    }

    pub fn plus(&self, other: &Self) -> Result<Self, LinearError> {
        self.holding(&self.representation.plus(self.alike(other)?))
    }

    pub fn minus(&self, other: &Self) -> Result<Self, LinearError> {
        self.holding(&self.representation.minus(self.alike(other)?))
    }

    pub fn times(&self, other: &Self) -> Result<Self, LinearError> {
        let factors = [(0, &self.representation), (0, self.alike(other)?)];
        self.holding(&LinearRepresentation::weighted_count(&valid_strings(&self.system)?, 0, &factors)?)
    }

    /// For an acceptor of pairs (n, m) in this function's system, the sum of the values at all m that go with n. If
    /// the pairs are a function g, this is the composition n ↦ f(g(n)).
    pub fn summed_over(&self, pairs: &Acceptor) -> Result<Self, LinearError> {
        Self::weighted_sum(&self.system, pairs, 0, &[(1, &self.representation)])
    }

    /// n ↦ f(factor·n + shift), and 0 where the system has no such number.
    pub fn at_affine(&self, factor: i64, shift: i64) -> Result<Self, LinearError> {
        let pairs = self.system.constraint(&[-IBig::from(factor), IBig::ONE], Comparison::Equal, &shift.into())?;
        self.summed_over(&pairs)
    }

    /// n ↦ f(from) + … + f(n).
    pub fn partial_sums(&self, from: i64) -> Result<Self, LinearError> {
        let up_to = self.system.constraint(&[IBig::ONE, IBig::NEG_ONE], Comparison::AtLeast, &IBig::ZERO)?;
        let started = self.system.constraint(&[IBig::ZERO, IBig::ONE], Comparison::AtLeast, &from.into())?;
        self.summed_over(&up_to.and(&started)?)
    }

    /// The same values on a set in this function's system, and 0 off it.
    pub fn restricted(&self, set: &Acceptor) -> Result<Self, LinearError> {
        Self::weighted_sum(&self.system, set, 0, &[(0, &self.representation)])
    }

    /// The same values from an index on, and 0 before it.
    pub fn starting_at(&self, from: i64) -> Result<Self, LinearError> {
        self.restricted(&*self.system.constraint(&[IBig::ONE], Comparison::AtLeast, &from.into())?)
    }

    /// The least n with a value other than 0. In a signed system, the n with the least digits.
    pub fn least_nonzero(&self) -> Result<Option<IBig>, LinearError> {
        Ok(self.representation.least_nonzero()?.map(|word| self.system.decode(&word)).transpose()?)
    }

    fn holding(&self, representation: &LinearRepresentation) -> Result<Self, LinearError> {
        Ok(Self { system: self.system.clone(), representation: representation.minimized()? })
    }

    fn alike<'a>(&self, other: &'a Self) -> Result<&'a LinearRepresentation, LinearError> {
        if self.system != other.system {
            return Err(LinearError::MixedSystems(self.system.name().to_owned(), other.system.name().to_owned()));
        }
        Ok(&other.representation)
    }
}
