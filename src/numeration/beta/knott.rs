//! The Knott expansions of one number: its finite expansions in base φ that do not end in 011.
//!
//! They come from the canonical expansion by 100 -> 011, and reach at most two places further to the right. Read
//! beside it, each lags behind by one of a few amounts, so they are the paths of a narrow layered graph.

use dashu::integer::UBig;

use super::{Beta, BetaError, Element, Expansion};
use crate::support::limits;

#[derive(Clone, PartialEq, Eq)]
struct Prefix {
    /// The canonical prefix minus this one, in units of the last place read.
    lag: Element,
    last_two: [i32; 2],
    /// The digits up to the last 1 end in 011.
    forbidden: bool,
}

struct Node {
    /// By digit, the node in the next layer.
    next: [Option<usize>; 2],
    completions: UBig,
}

pub struct KnottExpansions {
    /// One layer for each number of digits read. The first has one node.
    layers: Vec<Vec<Node>>,
    point: usize,
}

impl Beta {
    pub fn knott(self, number: &Element) -> Result<KnottExpansions, BetaError> {
        self.require_phi("Knott expansions")?;
        let canonical = self.canonical(number)?;
        let digits = [canonical.left(), canonical.right(), &[0, 0]].concat();
        let mut prefixes = vec![Prefix { lag: Element::default(), last_two: [0, 0], forbidden: false }];
        let mut layers = Vec::new();
        for &canonical_digit in &digits {
            limits::check()?;
            let mut longer = Vec::new();
            let mut extend = |prefix: &Prefix, digit| {
                let next = prefix.extended(canonical_digit, digit)?;
                longer.iter().position(|known| *known == next).or_else(|| {
                    longer.push(next);
                    Some(longer.len() - 1)
                })
            };
            let node = |prefix| Node { next: [0, 1].map(|digit| extend(prefix, digit)), completions: UBig::ZERO };
            layers.push(prefixes.iter().map(node).collect::<Vec<_>>());
            prefixes = longer;
        }
        let end = |last: &Prefix| Node { next: [None; 2], completions: (last.lag.is_zero() && !last.forbidden).into() };
        layers.push(prefixes.iter().map(end).collect());
        for depth in (0..digits.len()).rev() {
            let (upper, lower) = layers.split_at_mut(depth + 1);
            for node in &mut upper[depth] {
                node.completions = node.next.iter().flatten().map(|&next| &lower[0][next].completions).sum();
            }
        }
        Ok(KnottExpansions { layers, point: canonical.left().len() })
    }
}

impl Prefix {
    fn extended(&self, canonical_digit: i32, digit: i32) -> Option<Self> {
        let phi = Beta::PHI;
        let lag = phi.shifted(&self.lag, 1) + &Element::new(canonical_digit - digit, 0);
        // What remains is worth less than 1 in the canonical expansion, and less than φ in any.
        let possible =
            phi.compare(&lag, &Element::new(-1, 0)).is_gt() && phi.compare(&lag, &Element::new(0, 1)).is_lt();
        let forbidden = if digit == 1 { self.last_two == [0, 1] } else { self.forbidden };
        possible.then_some(Self { lag, last_two: [self.last_two[1], digit], forbidden })
    }
}

impl KnottExpansions {
    pub fn count(&self) -> &UBig {
        &self.layers[0][0].completions
    }

    /// In falling lexicographic order, so the canonical expansion comes first.
    pub fn iter(&self) -> impl Iterator<Item = Expansion> {
        (0u64..).map(UBig::from).take_while(|rank| rank < self.count()).map(|rank| self.unrank(rank))
    }

    fn unrank(&self, mut rank: UBig) -> Expansion {
        let (mut node, mut digits) = (0, Vec::new());
        for pair in self.layers.windows(2) {
            let [after_zero, after_one] = pair[0][node].next;
            let with_one = after_one.map_or(UBig::ZERO, |next| pair[1][next].completions.clone());
            let takes_one = rank < with_one;
            if !takes_one {
                rank -= with_one;
            }
            digits.push(i32::from(takes_one));
            node = if takes_one { after_one } else { after_zero }.unwrap_or(0);
        }
        Expansion::split_at(&digits, self.point)
    }
}
