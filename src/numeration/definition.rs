//! What defines a constructed system, and the name from which it can be rebuilt.

use super::ostrowski;

pub(super) const MAX_BASE: u32 = 1_000_000;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Definition {
    Base(u32),
    /// Base `-k`, with the digits `0..k`.
    NegativeBase(u32),
    /// Place values 1, -1, 2, -3, 5, …
    NegativeFibonacci,
    /// `U(n) = recurrence[0]·U(n-1) + recurrence[1]·U(n-2) + …`, after the `initial` place values.
    Greedy {
        recurrence: Vec<i64>,
        initial: Vec<i64>,
    },
    /// The continued fraction `[0; preperiod, period, period, …]`.
    Ostrowski {
        preperiod: Vec<u32>,
        period: Vec<u32>,
    },
}

const USUAL_NAMES: [&str; 10] = ["fib", "neg_fib", "pell", "trib", "tetra", "nara", "kim", "pisot4", "ns", "tib"];

impl Definition {
    fn usual(name: &str) -> Option<Self> {
        let greedy = |recurrence: &[i64], initial: &[i64]| Self::Greedy {
            recurrence: recurrence.to_vec(),
            initial: initial.to_vec(),
        };
        Some(match name {
            "fib" => greedy(&[1, 1], &[1, 2]),
            "neg_fib" => Self::NegativeFibonacci,
            "pell" => greedy(&[2, 1], &[1, 2]),
            "trib" => greedy(&[1, 1, 1], &[1, 2, 4]),
            "tetra" => greedy(&[1, 1, 1, 1], &[1, 2, 4, 8]),
            "nara" => greedy(&[1, 0, 1], &[1, 2, 3]),
            "kim" => greedy(&[2, 2], &[1, 3]),
            "pisot4" => greedy(&[2, -1, 1], &[1, 2, 4]),
            "ns" => Self::Ostrowski { preperiod: vec![4, 1], period: vec![2] },
            "tib" => Self::Ostrowski { preperiod: vec![2], period: vec![3] },
            _ => return None,
        })
    }

    /// Reads a name without its `msd_` or `lsd_`: `10`, `neg_2`, `fib`, `ost_3_1_per_1_2` or `rec_3_m1_from_1_3`.
    pub(super) fn parse(name: &str) -> Option<Self> {
        fn natural(text: &str) -> Option<u32> {
            // A number that is too large is refused later, with the limit.
            (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
                .then(|| text.parse().unwrap_or(u32::MAX))
        }
        fn integer(text: &str) -> Option<i64> {
            text.strip_prefix('m').map_or_else(|| natural(text).map(i64::from), |rest| Some(-i64::from(natural(rest)?)))
        }
        fn lists<T>(text: &str, separator: &str, read: fn(&str) -> Option<T>) -> Option<(Vec<T>, Vec<T>)> {
            let list = |text: &str| text.split('_').filter(|item| !item.is_empty()).map(read).collect::<Option<_>>();
            let (first, second) = text.split_once(separator)?;
            Some((list(first)?, list(second)?))
        }
        Self::usual(name).or_else(|| match name.split_once('_') {
            None => natural(name).map(Self::Base),
            Some(("neg", base)) => natural(base).map(Self::NegativeBase),
            Some(("ost", rest)) => {
                lists(rest, "per_", natural).map(|(preperiod, period)| Self::Ostrowski { preperiod, period })
            }
            Some(("rec", rest)) => {
                lists(rest, "from_", integer).map(|(recurrence, initial)| Self::Greedy { recurrence, initial })
            }
            Some(_) => None,
        })
    }

    /// Whether the tests verify this system's adder, so that no run has to.
    pub(super) fn is_usual(&self) -> bool {
        matches!(self, Self::Base(_) | Self::NegativeBase(_)) || self.usual_name().is_some()
    }

    fn usual_name(&self) -> Option<&'static str> {
        USUAL_NAMES.into_iter().find(|name| Self::usual(name).as_ref() == Some(self))
    }

    pub(super) fn name(&self) -> String {
        fn list<T: ToString>(numbers: &[T]) -> String {
            numbers.iter().map(|number| format!("_{}", number.to_string().replace('-', "m"))).collect()
        }
        self.usual_name().map(String::from).unwrap_or_else(|| match self {
            Self::Base(base) => base.to_string(),
            Self::NegativeBase(base) => format!("neg_{base}"),
            Self::NegativeFibonacci => "neg_fib".into(),
            Self::Greedy { recurrence, initial } => format!("rec{}_from{}", list(recurrence), list(initial)),
            Self::Ostrowski { preperiod, period } => format!("ost{}_per{}", list(preperiod), list(period)),
        })
    }

    /// The usual definition of the same system, or why this is none.
    pub(super) fn normalized(self) -> Result<Self, String> {
        match self {
            Self::Base(base) | Self::NegativeBase(base) if !(2..=MAX_BASE).contains(&base) => {
                Err(format!("a base must be from 2 to {MAX_BASE}"))
            }
            Self::Ostrowski { preperiod, period } => {
                let (preperiod, period) = ostrowski::normalized(&preperiod, &period)?;
                let usual = match (&preperiod[..], &period[..]) {
                    ([2], [1]) => Self::usual("fib"),
                    ([], [2]) => Self::usual("pell"),
                    _ => None,
                };
                Ok(usual.unwrap_or(Self::Ostrowski { preperiod, period }))
            }
            Self::Greedy { ref recurrence, ref initial } if recurrence.len() == 1 && *initial == [1] => {
                Self::Base(u32::try_from(recurrence[0]).unwrap_or(0)).normalized()
            }
            other => Ok(other),
        }
    }

    /// The system of the natural numbers whose digits and validity a signed one shares.
    pub(super) fn unsigned(&self) -> Self {
        match self {
            Self::NegativeBase(base) => Self::Base(*base),
            Self::NegativeFibonacci => Self::Greedy { recurrence: vec![1, 1], initial: vec![1, 2] },
            other => other.clone(),
        }
    }

    /// For a signed system, `|place value|` as a combination of the unsigned system's window; else empty.
    pub(super) fn magnitude(&self) -> &'static [i64] {
        match self {
            Self::NegativeBase(_) => &[1],
            Self::NegativeFibonacci => &[-1, 1],
            _ => &[],
        }
    }
}
