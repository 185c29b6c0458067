//! Polynomials modulo a small odd prime, and their factors. Follows Cantor and Zassenhaus, "A new algorithm for
//! factoring polynomials over finite fields" (1981).

use dashu::base::RemEuclid;
use dashu::integer::IBig;

use crate::support::limits::{self, LimitReached};

/// The coefficients, the constant first, each below the prime and the last not 0.
pub type Residues = Vec<u64>;

/// An odd prime below 2^31.
#[derive(Clone, Copy)]
pub struct Prime(pub u64);

fn trimmed(mut residues: Residues) -> Residues {
    while residues.pop_if(|last| *last == 0).is_some() {}
    residues
}

impl Prime {
    pub fn reduce(self, coefficients: &[IBig]) -> Residues {
        let residue = |coefficient: &IBig| u64::try_from(coefficient.rem_euclid(IBig::from(self.0))).unwrap_or(0);
        trimmed(coefficients.iter().map(residue).collect())
    }

    pub fn times(self, left: &[u64], right: &[u64]) -> Residues {
        let mut product = vec![0; left.len() + right.len()];
        for (at, factor) in left.iter().enumerate() {
            product[at..].iter_mut().zip(right).for_each(|(sum, term)| *sum = (*sum + factor * term) % self.0);
        }
        trimmed(product)
    }

    fn minus(self, left: &[u64], right: &[u64]) -> Residues {
        let at = |residues: &[u64], index: usize| residues.get(index).copied().unwrap_or(0);
        trimmed((0..left.len().max(right.len())).map(|i| (at(left, i) + self.0 - at(right, i)) % self.0).collect())
    }

    fn reciprocal(self, value: u64) -> u64 {
        let exponent = self.0 - 2;
        (0..32)
            .rev()
            .fold(1, |power, bit| power * power % self.0 * (if exponent >> bit & 1 == 1 { value } else { 1 }) % self.0)
    }

    /// The quotient and the remainder.
    pub fn divided(self, dividend: &[u64], divisor: &[u64]) -> (Residues, Residues) {
        let (mut quotient, mut rest) = (vec![0; dividend.len()], dividend.to_vec());
        if let Some(&leading) = divisor.last() {
            let (reciprocal, degree) = (self.reciprocal(leading), divisor.len() - 1);
            for at in (0..dividend.len().saturating_sub(degree)).rev() {
                quotient[at] = rest[at + degree] * reciprocal % self.0;
                let factor = self.0 - quotient[at];
                rest[at..].iter_mut().zip(divisor).for_each(|(sum, term)| *sum = (*sum + factor * term) % self.0);
            }
        }
        (trimmed(quotient), trimmed(rest))
    }

    /// The monic greatest common divisor g, and the s with `s·left = g` modulo `right`.
    pub fn bezout(self, left: &[u64], right: &[u64]) -> (Residues, Residues) {
        let (mut current, mut next) = ((left.to_vec(), vec![1]), (right.to_vec(), Vec::new()));
        while !next.0.is_empty() {
            let (quotient, rest) = self.divided(&current.0, &next.0);
            let factor = self.minus(&current.1, &self.times(&quotient, &next.1));
            current = std::mem::replace(&mut next, (rest, factor));
        }
        let unit = [self.reciprocal(current.0.last().copied().unwrap_or(1))];
        (self.times(&current.0, &unit), self.times(&current.1, &unit))
    }

    fn power(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Residues {
        let product = |left: &[u64], right: &[u64]| self.divided(&self.times(left, right), modulus).1;
        (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
            let square = product(&power, &power);
            if exponent >> bit & 1 == 1 { product(&square, base) } else { square }
        })
    }

    /// The irreducible factors of a monic polynomial. `None` if one is repeated.
    pub fn factors(self, polynomial: &[u64]) -> Result<Option<Vec<Residues>>, LimitReached> {
        let derivative = polynomial.iter().zip(0..).skip(1).map(|(term, power)| term * power % self.0).collect();
        if self.bezout(polynomial, &trimmed(derivative)).0.len() > 1 {
            return Ok(None);
        }
        let (mut factors, mut rest, mut frobenius) = (Vec::new(), polynomial.to_vec(), vec![0, 1]);
        let mut degree = 1;
        while 2 * degree < rest.len() {
            limits::check()?;
            frobenius = self.power(&frobenius, self.0, &rest);
            let of_this_degree = self.bezout(&rest, &self.minus(&frobenius, &[0, 1])).0;
            rest = self.divided(&rest, &of_this_degree).0;
            self.split(of_this_degree, degree, &mut factors)?;
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(Some(factors))
    }

    /// Splits a product of distinct irreducible factors of one degree.
    fn split(self, product: Residues, degree: usize, factors: &mut Vec<Residues>) -> Result<(), LimitReached> {
        let mut random = fastrand::Rng::with_seed(self.0);
        let mut pending = vec![product];
        while let Some(product) = pending.pop() {
            limits::check()?;
            if product.len() <= degree + 1 {
                factors.extend((product.len() > 1).then_some(product));
                continue;
            }
            // The trace of a random element is a residue modulo each factor, and a square for about half of them.
            let element = trimmed((1..product.len()).map(|_| random.u64(..self.0)).collect());
            let conjugates =
                std::iter::successors(Some(element), |element| Some(self.power(element, self.0, &product)));
            let trace = conjugates.take(degree).fold(Vec::new(), |sum, conjugate| self.minus(&sum, &conjugate));
            let part = self.bezout(&product, &self.minus(&self.power(&trace, self.0 / 2, &product), &[1])).0;
            pending.push(self.divided(&product, &part).0);
            pending.push(part);
        }
        Ok(())
    }
}
