//! Factoring over the rationals: factors modulo a prime are lifted, combined, and confirmed by exact division.
//! Follows Zassenhaus, "On Hensel factorization I" (1969).

use dashu::base::{RemEuclid, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::modular::{Prime, Residues};
use super::{Polynomial, common_denominator, power_text};
use crate::support::limits::{self, LimitReached};

/// Of this many primes, the one with the fewest factors is lifted.
const PRIMES_TRIED: usize = 4;

impl Polynomial {
    /// The monic irreducible factors, by degree, each with its multiplicity.
    pub fn factors(&self) -> Result<Vec<(Self, usize)>, LimitReached> {
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        // Scaling the roots makes the polynomial monic over the integers.
        let squarefree = self.squarefree()?;
        let scale = RBig::from(common_denominator(squarefree.coefficients()));
        let mut factors = Vec::new();
        for factor in monic_factors(squarefree.with_roots_scaled(&scale))? {
            let factor = factor.with_roots_scaled(&(RBig::ONE / &scale));
            let exact_quotient =
                |rest: &Self| Some(rest.divided(&factor)).filter(|split| split.1.is_zero()).map(|split| split.0);
            let multiplicity = std::iter::successors(exact_quotient(self), exact_quotient).count();
            factors.push((factor, multiplicity));
        }
        factors.sort_by_key(|(factor, _)| (factor.degree(), factor.zero_roots() == 0, factor.coefficients().to_vec()));
        Ok(factors)
    }

    /// The product of the irreducible factors, such as `x^3*(x - 1)^2*(x^2 + 1)`, up to a constant.
    pub fn factored_text(&self) -> Result<String, LimitReached> {
        let factors = self.factors()?;
        let text = |(factor, multiplicity): &(Self, usize)| {
            let bare = factor.zero_roots() == 1 || (factors.len() == 1 && *multiplicity == 1);
            power_text(
                &if bare { factor.integral().to_string() } else { format!("({})", factor.integral()) },
                *multiplicity,
            )
        };
        Ok(if factors.is_empty() { self.to_string() } else { factors.iter().map(text).collect::<Vec<_>>().join("*") })
    }
}

/// The factors of a squarefree monic polynomial with integer coefficients.
fn monic_factors(mut polynomial: Polynomial) -> Result<Vec<Polynomial>, LimitReached> {
    let coefficients: Vec<IBig> = polynomial.coefficients().iter().map(|entry| entry.numerator().clone()).collect();
    let mut primes = (101u64..).filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0)).map(Prime);
    let mut splittings = Vec::new();
    while let Some(prime) = primes.next().filter(|_| splittings.len() < PRIMES_TRIED) {
        limits::check()?;
        splittings.extend(prime.factors(&prime.reduce(&coefficients))?.map(|factors| (prime, factors)));
    }
    splittings.sort_by_key(|(_, factors)| factors.len());
    let (mut lifted, modulus) = lift(&coefficients, splittings[0].0, &splittings[0].1)?;
    let mut factors = Vec::new();
    let mut chosen = vec![0];
    while 2 * chosen.len() <= lifted.len() {
        limits::check()?;
        let candidate = product(chosen.iter().map(|&index| &lifted[index]), &modulus);
        let constant = polynomial.coefficients()[0].numerator();
        if candidate[0].is_zero() || (constant % &candidate[0]).is_zero() {
            let candidate = Polynomial::new(candidate);
            let (quotient, rest) = polynomial.divided(&candidate);
            if rest.is_zero() {
                chosen.iter().rev().for_each(|&index| drop(lifted.remove(index)));
                chosen = (0..chosen.len()).collect();
                factors.push(candidate);
                polynomial = quotient;
                continue;
            }
        }
        next_subset(&mut chosen, lifted.len());
    }
    factors.push(polynomial);
    Ok(factors)
}

/// The next subset of the same size, or else the first that is one larger.
fn next_subset(chosen: &mut Vec<usize>, count: usize) {
    let size = chosen.len();
    match (0..size).rfind(|&at| chosen[at] + size - at < count) {
        Some(at) => {
            let first = chosen[at] + 1;
            chosen.splice(at.., first..first + size - at);
        }
        None => *chosen = (0..=size).collect(),
    }
}

/// Lifts the factors to a power of the prime that is more than twice any coefficient of a true factor.
fn lift(target: &[IBig], prime: Prime, factors: &[Residues]) -> Result<(Vec<Vec<IBig>>, IBig), LimitReached> {
    let mignotte_bound = IBig::from(target.iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>() << target.len());
    let reduced = prime.reduce(target);
    let inverses: Vec<_> =
        factors.iter().map(|factor| prime.bezout(&prime.divided(&reduced, factor).0, factor).1).collect();
    let mut lifted: Vec<Vec<IBig>> =
        factors.iter().map(|factor| factor.iter().map(|&term| term.into()).collect()).collect();
    let mut modulus = IBig::from(prime.0);
    while modulus <= mignotte_bound {
        limits::check()?;
        let finer = &modulus * prime.0;
        let error: Vec<IBig> =
            target.iter().zip(product(&lifted, &finer)).map(|(wanted, got)| (wanted - got) / &modulus).collect();
        let error = prime.reduce(&error);
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            let correction = prime.divided(&prime.times(&error, inverse), factor).1;
            lifted.iter_mut().zip(correction).for_each(|(term, change)| *term += &modulus * change);
        }
        modulus = finer;
    }
    Ok((lifted, modulus))
}

/// The product, with the coefficients of least absolute value modulo `modulus`.
fn product<'a>(factors: impl IntoIterator<Item = &'a Vec<IBig>>, modulus: &IBig) -> Vec<IBig> {
    let half = modulus / 2u8;
    factors.into_iter().fold(vec![IBig::ONE], |known, factor| {
        let mut product = vec![IBig::ZERO; known.len() + factor.len() - 1];
        for (at, left) in known.iter().enumerate() {
            product[at..].iter_mut().zip(factor).for_each(|(sum, right)| *sum += left * right);
        }
        product.into_iter().map(|term| IBig::from((term + &half).rem_euclid(modulus)) - &half).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_of_known_irreducibles_are_taken_apart() {
        // x^4 - 10x^2 + 1 and x^4 + 1 split modulo every prime.
        let irreducible: [&[i64]; 9] = [
            &[0, 1],
            &[-1, 1],
            &[3, 2],
            &[1, 0, 1],
            &[-1, -1, 1],
            &[2, -2, -2, 1],
            &[1, 0, -10, 0, 1],
            &[1, 0, 0, 0, 1],
            &[-977, 0, 0, 0, 0, 5],
        ];
        let mut random = fastrand::Rng::with_seed(11);
        for _ in 0..30 {
            let chosen =
                irreducible.map(|coefficients| (Polynomial::new(coefficients.to_vec()).monic(), random.usize(..3)));
            let powers = chosen.iter().flat_map(|(factor, multiplicity)| std::iter::repeat_n(factor, *multiplicity));
            let found = powers.fold(Polynomial::new([7]), |product, factor| product.times(factor)).factors().unwrap();
            assert_eq!(found.len(), chosen.iter().filter(|factor| factor.1 > 0).count());
            assert!(found.iter().all(|factor| chosen.contains(factor)));
        }
    }

    #[test]
    fn factors_print_as_a_product() {
        assert_eq!(Polynomial::new([0, 0, 1, -1, -1, 1]).factored_text().unwrap(), "x^2*(x - 1)^2*(x + 1)");
    }
}
