//! The subject's terms, and the ways of looking at them.

use std::collections::{BTreeMap, BTreeSet};

use crate::linear::sum_text;

/// Terms beyond this size are left out, so that no sum of a few of them overflows.
pub const MAX_TERM: i64 = 1 << 56;
/// A statement may leave out this many first terms.
pub const MAX_EXCEPTIONS: usize = 4;
const MAX_FEW_VALUES: usize = 8;
/// Of a sequence with many values, only the level sets of so many of the least are looked at.
const LOW_LEVELS: usize = 3;
const MAX_INDICATOR_LENGTH: i64 = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lens {
    Plain,
    /// `a(n+1) - a(n)`
    Steps,
    Sums,
    Parity,
    /// 1 at the terms of an increasing sequence.
    Member,
}

#[derive(Debug, Clone)]
pub struct View {
    pub lens: Lens,
    /// The sequence that is looked at.
    pub name: String,
    pub offset: i64,
    pub terms: Vec<i64>,
}

impl View {
    pub fn plain(name: &str, offset: i64, terms: Vec<i64>) -> Self {
        Self { lens: Lens::Plain, name: name.to_owned(), offset, terms }
    }

    /// Of a plain view. `None` where the lens does not suit it.
    pub fn through(&self, lens: Lens) -> Option<Self> {
        let mut offset = self.offset;
        let terms = match lens {
            Lens::Plain => self.terms.clone(),
            Lens::Steps => self.terms.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            Lens::Parity => self.terms.iter().map(|term| term.rem_euclid(2)).collect(),
            Lens::Sums => {
                let add = |sum: &mut i64, term: &i64| {
                    *sum += term;
                    Some(*sum).filter(|sum| sum.abs() < MAX_TERM)
                };
                self.terms.iter().scan(0, add).collect()
            }
            Lens::Member if self.increases() && *self.terms.first()? >= 0 => {
                let mut marks = vec![0; MAX_INDICATOR_LENGTH.min(*self.terms.last()? + 1) as usize];
                for &term in self.terms.iter().take_while(|&&term| term < MAX_INDICATOR_LENGTH) {
                    marks[term as usize] = 1;
                }
                offset = 0;
                marks
            }
            Lens::Member => return None,
        };
        Some(Self { lens, name: self.name.clone(), offset, terms })
    }

    pub fn increases(&self) -> bool {
        self.terms.len() > 1 && self.terms.is_sorted_by(|x, y| x < y)
    }

    pub fn get(&self, n: i64) -> Option<i64> {
        self.terms.get(usize::try_from(n.checked_sub(self.offset)?).ok()?).copied()
    }

    /// One past the last index.
    pub fn end(&self) -> i64 {
        self.offset + self.terms.len() as i64
    }

    /// The pairs `(n, term)`.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = (i64, i64)> + Clone {
        self.terms.iter().enumerate().map(|(at, &term)| (self.offset + at as i64, term))
    }

    /// Each value with how often it occurs, if there are few and the later terms bring no new one.
    pub fn few_values(&self) -> Option<BTreeMap<i64, usize>> {
        let mut counts = BTreeMap::new();
        for (at, &term) in self.terms.iter().enumerate() {
            let count = counts.entry(term).or_insert(0);
            *count += 1;
            if (*count == 1 && at > self.terms.len() / 16) || counts.len() > MAX_FEW_VALUES {
                return None;
            }
        }
        Some(counts)
    }

    /// The values whose level sets say something: of two values the rarer, and of many the least.
    pub fn notable_values(&self) -> Vec<i64> {
        let Some(counts) = self.few_values() else {
            let least: BTreeSet<i64> = self.terms[self.terms.len() / 16..].iter().copied().collect();
            return least.into_iter().take(if self.lens == Lens::Plain { LOW_LEVELS } else { 0 }).collect();
        };
        let mut recurring: Vec<(i64, usize)> =
            counts.into_iter().filter(|&(_, count)| count > MAX_EXCEPTIONS).collect();
        recurring.sort_by_key(|&(value, count)| (count, -value));
        if recurring.len() <= 2 {
            recurring.pop();
        }
        recurring.into_iter().map(|(value, _)| value).collect()
    }

    /// The term at `n + shift`, in the notation.
    pub fn at(&self, shift: i64) -> String {
        self.at_index(&line([(1, "n")], shift), &line([(1, "n")], shift + 1))
    }

    /// The term at an index, given that index and the next.
    pub fn at_index(&self, index: &str, next: &str) -> String {
        let name = &self.name;
        match self.lens {
            Lens::Plain => format!("{name}({index})"),
            Lens::Steps => format!("{name}({next}) - {name}({index})"),
            Lens::Sums => format!("sum({name}(i), i = {}..{index})", self.offset),
            Lens::Parity => format!("{name}({index}) mod 2"),
            Lens::Member => format!("[{index} in {name}]"),
        }
    }

    /// Says that the term at `n + shift` is `value`.
    pub fn is(&self, shift: i64, value: i64) -> String {
        match self.lens {
            Lens::Member => {
                format!("{} {}in {}", line([(1, "n")], shift), if value == 0 { "not " } else { "" }, self.name)
            }
            _ => format!("{} = {value}", self.at(shift)),
        }
    }

    /// What a statement loses in interest by this lens.
    pub fn cost(&self) -> f64 {
        match self.lens {
            Lens::Plain | Lens::Member => 0.0,
            Lens::Steps => 0.5,
            Lens::Sums => 1.0,
            Lens::Parity => 2.0,
        }
    }
}

/// A sum of multiples of named things, and a constant.
pub fn line<'a>(parts: impl IntoIterator<Item = (i64, &'a str)>, constant: i64) -> String {
    let mut terms: Vec<(i64, &str)> = parts.into_iter().chain([(constant, "")]).filter(|term| term.0 != 0).collect();
    // It begins with a plus if it can.
    let first_positive = terms.iter().position(|term| term.0 > 0).unwrap_or(0);
    if let Some(front) = terms.get_mut(..=first_positive) {
        front.rotate_right(1);
    }
    sum_text(terms.into_iter().map(|(factor, name)| (factor.into(), name.to_owned())))
}

/// The least `n` of the range from which on the test holds, if at most the first few fail. It asks from the top
/// down, as that is where a wrong guess fails soonest.
pub fn holds_from(range: std::ops::Range<i64>, mut test: impl FnMut(i64) -> bool) -> Option<i64> {
    let first = range.start;
    match range.rev().find(|&n| !test(n)) {
        None => Some(first),
        Some(last_failure) => (last_failure - first < MAX_EXCEPTIONS as i64).then_some(last_failure + 1),
    }
}

pub fn set_text(values: impl IntoIterator<Item = i64>) -> String {
    format!("{{{}}}", values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", "))
}
