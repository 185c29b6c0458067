//! The transforms that a look-up tries, after those of the OEIS's Superseeker.
//!
//! From the first terms of a sequence, a transform gives only terms that later ones cannot change.

use std::collections::BTreeSet;

use dashu::base::{Abs, BitTest, Gcd, RemEuclid};
use dashu::integer::IBig;

/// The most letters of which positions and relabellings are tried.
const SMALL_ALPHABET: usize = 4;
/// A complement or a characteristic function stops at this number.
const MAX_SPAN: i64 = 1 << 18;
const MODULI: [u8; 8] = [2, 3, 4, 5, 6, 7, 8, 10];
/// How many values along F(k), L(k) or 2^k are taken.
const SAMPLES: usize = 40;
/// The values end with one of this size. In a thin set each is twice as long as the one before, and as slow to find.
const LAST_SAMPLE_BITS: usize = 256;

/// Consecutive terms, and the index of the first.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Run {
    pub offset: i64,
    pub terms: Vec<IBig>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Along {
    Fibonacci,
    Lucas,
    PowersOfTwo,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Transform {
    Differences,
    PartialSums,
    /// The terms whose index has this parity.
    Bisection(i64),
    Plus(i64),
    /// Adds this multiple of the index.
    PlusIndex(i64),
    Over(IBig),
    Modulo(u8),
    Abs,
    Complement,
    Characteristic,
    Positions(IBig),
    RunLengths,
    Records,
    RecordPositions,
    Relabel(Vec<(IBig, IBig)>),
    ValuesAt(Along),
    /// Counts from 1, for a list that came without indices.
    Reindex,
}

impl Transform {
    /// The transforms that make sense for these terms.
    pub fn all_for(terms: &[IBig]) -> Vec<Self> {
        use Transform::*;
        let mut all = vec![Differences, PartialSums, Bisection(0), Bisection(1), RunLengths];
        all.extend([Plus(1), Plus(-1), PlusIndex(1), PlusIndex(-1)]);
        all.extend([Along::Fibonacci, Along::Lucas, Along::PowersOfTwo].map(ValuesAt));
        let divisor = terms.iter().filter(|term| !term.is_zero()).cloned().reduce(|gcd, term| gcd.gcd(term).into());
        all.extend(divisor.filter(|divisor| *divisor > IBig::ONE).map(Over));
        if terms.iter().any(|term| *term < IBig::ZERO) {
            all.push(Abs);
        }
        if terms.is_sorted() {
            all.extend([Complement, Characteristic]);
        } else {
            all.extend([Records, RecordPositions]);
        }
        let letters: Vec<&IBig> = terms.iter().collect::<BTreeSet<_>>().into_iter().collect();
        if letters.len() > 2 {
            all.extend(MODULI.map(Modulo));
        }
        let recurs = |letter: &IBig| terms.iter().filter(|term| *term == letter).count() >= 4;
        all.extend(letters.iter().take(2 * SMALL_ALPHABET).filter(|l| recurs(l)).map(|&l| Positions(l.clone())));
        if (2..=SMALL_ALPHABET).contains(&letters.len()) {
            all.extend(relabellings(&letters).into_iter().map(Relabel));
        }
        all
    }

    pub fn apply(&self, run: &Run) -> Run {
        let Run { offset, terms } = run;
        let indexed = || (*offset..).zip(terms);
        let each = |map: &dyn Fn(i64, &IBig) -> IBig| (*offset, indexed().map(|(n, term)| map(n, term)).collect());
        let records = || {
            let mut best = None;
            indexed().filter(move |&(_, term)| best < Some(term) && best.replace(term) != Some(term))
        };
        let (offset, terms) = match self {
            Self::Differences => (*offset, terms.windows(2).map(|pair| &pair[1] - &pair[0]).collect()),
            Self::PartialSums => {
                let add = |sum: &mut IBig, term: &IBig| {
                    *sum += term;
                    Some(sum.clone())
                };
                (*offset, terms.iter().scan(IBig::ZERO, add).collect())
            }
            Self::Bisection(parity) => {
                let kept = indexed().filter(|(n, _)| n.rem_euclid(2) == *parity);
                ((offset - parity + 1).div_euclid(2), kept.map(|(_, term)| term.clone()).collect())
            }
            Self::Plus(constant) => each(&|_, term| term + constant),
            Self::PlusIndex(slope) => each(&|n, term| term + slope * n),
            Self::Over(divisor) => {
                (*offset, terms.iter().take_while(|term| (*term % divisor).is_zero()).map(|t| t / divisor).collect())
            }
            Self::Modulo(modulus) => each(&|_, term| term.rem_euclid(IBig::from(*modulus)).into()),
            Self::Abs => each(&|_, term| term.abs()),
            Self::Complement => (1, membership(terms).filter(|&(n, is)| n > 0 && !is).map(|(n, _)| n.into()).collect()),
            Self::Characteristic => (0, membership(terms).map(|(_, is)| u8::from(is).into()).collect()),
            Self::Positions(value) => {
                (1, indexed().filter(|(_, term)| *term == value).map(|(n, _)| n.into()).collect())
            }
            Self::RunLengths => {
                let mut lengths: Vec<IBig> = terms.chunk_by(IBig::eq).map(|block| block.len().into()).collect();
                lengths.pop();
                (1, lengths)
            }
            Self::Records => (1, records().map(|(_, term)| term.clone()).collect()),
            Self::RecordPositions => (1, records().map(|(n, _)| n.into()).collect()),
            Self::Relabel(pairs) => {
                let image = |term| pairs.iter().find(|(from, _)| from == term).map(|(_, to)| to.clone());
                (*offset, terms.iter().map_while(image).collect())
            }
            Self::ValuesAt(along) => {
                return along.values(*offset, |n| terms.get(usize::try_from(n - offset).ok()?).cloned());
            }
            Self::Reindex => (offset + 1, terms.clone()),
        };
        Run { offset, terms }
    }

    /// How many bits of agreement it takes to make up for having tried this transform.
    pub fn cost(&self) -> f32 {
        match self {
            Self::Reindex => 0.5,
            Self::Abs | Self::Plus(_) | Self::Over(_) => 3.0,
            Self::Modulo(_) | Self::Records | Self::RecordPositions | Self::ValuesAt(_) => 6.0,
            Self::Relabel(pairs) => 2.0 + pairs.len() as f32,
            _ => 4.0,
        }
    }

    /// Whether it leaves the shape alone, so that the index finds its matches without it.
    pub fn is_linear(&self) -> bool {
        matches!(self, Self::Plus(_) | Self::PlusIndex(_) | Self::Over(_) | Self::Reindex)
    }

    /// Whether the terms can mostly be had back from the result.
    pub fn loses_little(&self) -> bool {
        !matches!(
            self,
            Self::Bisection(_) | Self::Modulo(_) | Self::Records | Self::RecordPositions | Self::ValuesAt(_)
        )
    }

    pub fn name(&self) -> String {
        match self {
            Self::Differences => "differences".into(),
            Self::PartialSums => "partial sums".into(),
            Self::Bisection(parity) => format!("{} bisection", if *parity == 0 { "even" } else { "odd" }),
            Self::Plus(constant) => format!("{constant:+}"),
            Self::PlusIndex(slope) => if *slope > 0 { "+n" } else { "-n" }.into(),
            Self::Over(divisor) => format!("scaling by 1/{divisor}"),
            Self::Modulo(modulus) => format!("mod {modulus}"),
            Self::Abs => "signs dropped".into(),
            Self::Complement => "complement".into(),
            Self::Characteristic => "characteristic function".into(),
            Self::Positions(value) => format!("positions of {value}"),
            Self::RunLengths => "run lengths".into(),
            Self::Records => "records".into(),
            Self::RecordPositions => "positions of records".into(),
            Self::Relabel(pairs) => format!("relabelling {}", arrows(pairs)),
            Self::ValuesAt(along) => format!("values at {}", along.formula("k")),
            Self::Reindex => "counting from 1".into(),
        }
    }

    /// Defines `new` from `old` in the notation; the offsets are theirs.
    pub fn definition(&self, (old, old_offset): (&str, i64), (new, offset): (&str, i64)) -> String {
        let rule = |body: String| format!("{new}(n) = {body} for n >= {offset}");
        let form = |name: &str, more: String| format!("{new} = {name}({old}{more})");
        let records = format!("{{n >= {old_offset} : for all {old_offset} <= k < n: {old}(k) < {old}(n)}}");
        let sign = |number: i64| if number < 0 { '-' } else { '+' };
        match self {
            Self::Differences => form("differences", String::new()),
            Self::PartialSums => form("partial_sums", String::new()),
            Self::Bisection(0) => rule(format!("{old}(2*n)")),
            Self::Bisection(_) => rule(format!("{old}(2*n+1)")),
            Self::Plus(constant) => rule(format!("{old}(n) {} {}", sign(*constant), constant.abs())),
            Self::PlusIndex(slope) => rule(format!("{old}(n) {} n", sign(*slope))),
            Self::Over(divisor) => rule(format!("{old}(n)/{divisor}")),
            Self::Modulo(modulus) => rule(format!("{old}(n) mod {modulus}")),
            Self::Abs => rule(format!("abs({old}(n))")),
            Self::Complement => form("complement", String::new()),
            Self::Characteristic => form("characteristic", String::new()),
            Self::Positions(value) => form("positions", format!(", {value}")),
            Self::RunLengths => form("run_lengths", ", offset=1".into()),
            Self::Records => format!("{new}_at = {records}; {}", rule(format!("{old}({new}_at(n))"))),
            Self::RecordPositions => format!("{new} = {records}"),
            Self::Relabel(pairs) => form("image", format!(", {}", arrows(pairs))),
            Self::ValuesAt(along) => rule(format!("{old}({})", along.formula("n"))),
            Self::Reindex => rule(format!("{old}(n-1)")),
        }
    }
}

impl Along {
    /// The values at F(k), L(k) or 2^k, from the first k past which all are at least `offset`.
    pub fn values(self, offset: i64, mut term: impl FnMut(i64) -> Option<IBig>) -> Run {
        let first = match self {
            Self::Fibonacci => (0, 1),
            Self::Lucas => (2, 1),
            Self::PowersOfTwo => (1, 2),
        };
        let next =
            |&(this, next): &(i64, i64)| Some((next, next + if self == Self::PowersOfTwo { next } else { this }));
        let indices: Vec<i64> = std::iter::successors(Some(first), next).take(SAMPLES).map(|(n, _)| n).collect();
        let start = indices.iter().rposition(|&n| n < offset).map_or(0, |below| below + 1);
        let mut bits = 0;
        let sample = |&n: &i64| (bits < LAST_SAMPLE_BITS).then(|| term(n))?.inspect(|value| bits = value.bit_len());
        Run { offset: start as i64, terms: indices[start..].iter().map_while(sample).collect() }
    }

    fn formula(self, k: &str) -> String {
        match self {
            Self::Fibonacci => format!("F({k})"),
            Self::Lucas => format!("L({k})"),
            Self::PowersOfTwo => format!("2^{k}"),
        }
    }
}

/// For each number from 0 to the last of the terms that do not fall, whether it is one of them.
fn membership(terms: &[IBig]) -> impl Iterator<Item = (i64, bool)> {
    let rising = terms.chunk_by(|one, next| one <= next).next().unwrap_or(&[]);
    // Sparse terms would give long stretches that say nothing.
    let span = MAX_SPAN.min(64 * rising.len() as i64);
    let last = rising.last().map_or(-1, |last| i64::try_from(last.min(&span.into())).unwrap_or(-1));
    (0..=last).map(move |n| (n, rising.binary_search(&n.into()).is_ok()))
}

/// Every way to number the letters from 0. Other labels in equal steps have the same shape as one of these.
fn relabellings(letters: &[&IBig]) -> Vec<Vec<(IBig, IBig)>> {
    let size = letters.len();
    let digits = |code: usize| (0..size as u32).map(move |place| code / size.pow(place) % size);
    let orders = (0..size.pow(size as u32)).filter(|&code| digits(code).collect::<BTreeSet<_>>().len() == size);
    orders.map(|code| letters.iter().zip(digits(code)).map(|(&from, to)| (from.clone(), to.into())).collect()).collect()
}

fn arrows(pairs: &[(IBig, IBig)]) -> String {
    pairs.iter().map(|(from, to)| format!("{from}->{to}")).collect::<Vec<_>>().join(", ")
}
