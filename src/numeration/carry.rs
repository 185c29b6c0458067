//! The carries of a linear constraint that is read from its most significant digit (after Frougny and Solomyak).
//!
//! With `r` digits to come, the digits so far are worth `carry · window(r)`. As `r` is not known, a state has one
//! entry for each lane of positions. Valid digits to come are worth less than `U(r)` on each track. Where that
//! decides the constraint for every `r` of a lane, the carry is replaced by the outcome; for a Pisot recurrence
//! finitely many carries remain. Keeping a carry is always right, and dropping one rests on integer inequalities.

use std::hash::{BuildHasher, Hash};

use dashu::base::Abs;
use dashu::integer::IBig;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Comparison;
use super::places::Places;

/// How many positions of a lane are tried before a carry that is not yet monotone is kept.
const LOOKAHEAD: usize = 24;
/// The tables reach this many bits beyond the constant.
const MARGIN_BITS: usize = 12;
pub(super) const ALL_LANES: u64 = u64::MAX;
const KEPT: i64 = 0;
const UNKNOWN: u32 = u32::MAX;
const REJECTED: u32 = u32::MAX - 1;

/// Machine integers that report overflow, or big ones.
pub(super) trait Integer: Clone + Ord + Hash + From<i64> + TryFrom<IBig> {
    /// `self + left·right`
    fn plus_product(&self, left: &Self, right: &Self) -> Option<Self>;
    fn small(&self) -> i64;
}

impl Integer for i64 {
    #[inline]
    fn plus_product(&self, left: &Self, right: &Self) -> Option<Self> {
        self.checked_add(left.checked_mul(*right)?)
    }

    fn small(&self) -> i64 {
        *self
    }
}

impl Integer for IBig {
    fn plus_product(&self, left: &Self, right: &Self) -> Option<Self> {
        Some(self + left * right)
    }

    fn small(&self) -> i64 {
        i64::try_from(self).unwrap_or(KEPT)
    }
}

/// A constraint in normal form, as the carries see it. Vectors are combinations of a window.
pub(super) struct Problem<'a> {
    pub places: &'a Places,
    /// What each class of letters adds to the carry, in an even lane and in an odd one.
    pub additions: Vec<[Vec<IBig>; 2]>,
    /// The digits to come are worth at least `low.0 · window + low.1`, and at most the same with `high`.
    pub low: (Vec<IBig>, IBig),
    pub high: (Vec<IBig>, IBig),
    pub comparison: Comparison,
    pub constant: &'a IBig,
}

/// The outcome at the `k`-th position of a lane is `eventually` from `k = switch` on, and the opposite before.
#[derive(Clone, Copy)]
struct Outcome {
    switch: usize,
    eventually: bool,
}

impl Outcome {
    fn always(accepted: bool) -> Self {
        Self { switch: 0, eventually: accepted }
    }

    fn from_tag(tag: i64) -> Option<Self> {
        (tag != KEPT).then(|| Self { switch: (tag as usize - 1) / 2, eventually: tag % 2 == 0 })
    }

    fn tag(self) -> i64 {
        1 + 2 * self.switch as i64 + i64::from(self.eventually)
    }

    fn at_first(self) -> bool {
        self.eventually == (self.switch == 0)
    }

    /// Adds that the outcome is `accepted` from position `k` on. There is room for one switch only.
    fn then(self, k: usize, accepted: bool) -> Option<Self> {
        match accepted == self.eventually {
            true => Some(self),
            false => (self.switch == 0).then_some(Self { switch: k, eventually: accepted }),
        }
    }
}

/// The forms of the cone at one position, applied to a window; the first is the window itself.
struct Position<N> {
    forms: Vec<N>,
    /// What the least and the greatest digits to come add under each form.
    low: Vec<N>,
    high: Vec<N>,
}

/// A deterministic automaton over classes of letters, built as it is asked. Its states are numbered from 0.
pub(super) struct Carries<N> {
    degree: usize,
    preperiod: usize,
    rules: Vec<Vec<N>>,
    lanes: Vec<Vec<Position<N>>>,
    additions: Vec<[Vec<N>; 2]>,
    /// The sum is certainly too large if its low estimate exceeds `above`, and small if the high one is at most `below`.
    above: N,
    below: N,
    comparison: Comparison,
    constant: N,
    /// For each state and lane, a tag and then the carry, which is zero unless the tag is `KEPT`.
    cells: Vec<N>,
    ids: HashTable<u32>,
    targets: Vec<u32>,
    accepting: Vec<bool>,
    open_lanes: Vec<u64>,
    scratch: Vec<N>,
}

/// An integer did not fit; start again with big ones.
#[derive(Debug, Clone, Copy)]
pub(super) struct Overflow;

#[inline]
fn dot<N: Integer>(start: &N, left: &[N], right: &[N]) -> Result<N, Overflow> {
    left.iter().zip(right).try_fold(start.clone(), |sum, (left, right)| sum.plus_product(left, right)).ok_or(Overflow)
}

fn narrowed<N: Integer>(values: impl IntoIterator<Item = IBig>) -> Result<Vec<N>, Overflow> {
    values.into_iter().map(|value| N::try_from(value).map_err(|_| Overflow)).collect()
}

fn tabulate<N: Integer>(problem: &Problem) -> Result<Vec<Vec<Position<N>>>, Overflow> {
    let places = problem.places;
    let degree = places.degree();
    let reach = degree + places.cone.iter().map(Vec::len).max().unwrap_or(1) * places.cone_step;
    let far = (problem.constant.abs() + IBig::ONE) << MARGIN_BITS;
    let mut source = places.values();
    let mut values = Vec::new();
    let mut lanes = Vec::new();
    for lane in 0..places.rules.len() {
        let mut positions = Vec::new();
        for r in (lane..).step_by(places.period()) {
            values.extend(source.by_ref().take((r + reach).saturating_sub(values.len())));
            let apply = |form: &[i64], at: usize| -> IBig {
                form.iter().enumerate().map(|(j, &weight)| &values[at + j * places.cone_step] * weight).sum()
            };
            let forms: Vec<IBig> =
                places.cone.iter().flat_map(|form| (r..r + degree).map(|at| apply(form, at))).collect();
            let under_forms = |vector: &[IBig]| {
                narrowed(forms.chunks(degree).map(|form| form.iter().zip(vector).map(|(a, b)| a * b).sum()))
            };
            let (low, high) = (under_forms(&problem.low.0)?, under_forms(&problem.high.0)?);
            positions.push(Position { forms: narrowed(forms)?, low, high });
            if lane < places.preperiod || (positions.len() >= degree && values[r] > far) {
                break;
            }
        }
        lanes.push(positions);
    }
    Ok(lanes)
}

impl<N: Integer> Carries<N> {
    pub fn new(problem: &Problem) -> Result<Self, Overflow> {
        let narrow = |value: IBig| N::try_from(value).map_err(|_| Overflow);
        let strict = i32::from(problem.comparison != Comparison::AtMost);
        let both = |[even, odd]: &[Vec<IBig>; 2]| Ok([narrowed(even.clone())?, narrowed(odd.clone())?]);
        let places = problem.places;
        Ok(Self {
            degree: places.degree(),
            preperiod: places.preperiod,
            rules: places.rules.iter().map(|rule| rule.iter().map(|&entry| entry.into()).collect()).collect(),
            lanes: tabulate(problem)?,
            additions: problem.additions.iter().map(both).collect::<Result<_, _>>()?,
            above: narrow(problem.constant - &problem.low.1)?,
            below: narrow(problem.constant - &problem.high.1 - strict)?,
            comparison: problem.comparison,
            constant: narrow(problem.constant.clone())?,
            cells: Vec::new(),
            ids: HashTable::new(),
            targets: Vec::new(),
            accepting: Vec::new(),
            open_lanes: Vec::new(),
            scratch: vec![N::from(0); places.rules.len() * (places.degree() + 1)],
        })
    }

    /// The state in which the digits so far are worth `multiple·U(r)`.
    pub fn start(&mut self, multiple: i64) -> Result<u32, Overflow> {
        for entry in self.scratch.chunks_mut(self.degree + 1) {
            entry.fill(N::from(0));
            entry[1] = N::from(multiple);
        }
        self.intern_scratch(ALL_LANES)
    }

    pub fn accepts(&self, state: u32) -> bool {
        self.accepting[state as usize]
    }

    /// A bit for each lane in which the state may still accept.
    pub fn open_lanes(&self, state: u32) -> u64 {
        self.open_lanes[state as usize]
    }

    /// `None` if no valid digits to come can satisfy the constraint. `lanes` has a bit for each lane in which the
    /// number of digits to come may lie.
    #[inline]
    pub fn step(&mut self, state: u32, class: usize, lanes: u64) -> Result<Option<u32>, Overflow> {
        if lanes != ALL_LANES {
            return Ok(Some(self.find_target(state, class, lanes)?).filter(|&target| target != REJECTED));
        }
        let at = state as usize * self.additions.len() + class;
        if self.targets[at] == UNKNOWN {
            self.targets[at] = self.find_target(state, class, lanes)?;
        }
        Ok(Some(self.targets[at]).filter(|&target| target != REJECTED))
    }

    fn find_target(&mut self, state: u32, class: usize, lanes: u64) -> Result<u32, Overflow> {
        let mut next = std::mem::take(&mut self.scratch);
        let (degree, zero, one) = (self.degree, N::from(0), N::from(1));
        let mut open = 0;
        for (lane, entry) in next.chunks_mut(degree + 1).enumerate() {
            let wraps = lane + 1 == self.lanes.len();
            let source = if wraps { self.preperiod } else { lane + 1 };
            let old = &self.cells[(state as usize * self.lanes.len() + source) * (degree + 1)..][..=degree];
            let outcome = match Outcome::from_tag(old[0].small()) {
                _ if lanes >> lane & 1 == 0 => Some(Outcome::always(false)),
                Some(outcome) if lane < self.preperiod => Some(Outcome::always(outcome.at_first())),
                Some(outcome) => Some(Outcome { switch: outcome.switch.saturating_sub(wraps.into()), ..outcome }),
                None => {
                    // The old window is one place higher, and the rule brings its last value down.
                    let (rule, added) = (&self.rules[lane], &self.additions[class][lane % 2]);
                    for j in 0..degree {
                        let shifted = added[j].plus_product(if j == 0 { &zero } else { &old[j] }, &one);
                        entry[j + 1] =
                            shifted.and_then(|sum| sum.plus_product(&old[degree], &rule[j])).ok_or(Overflow)?;
                    }
                    self.settle(lane, &entry[1..])?
                }
            };
            if outcome.is_some() {
                entry.fill(zero.clone());
            }
            entry[0] = N::from(outcome.map_or(KEPT, Outcome::tag));
            open |= u64::from(outcome.is_none_or(|outcome| outcome.eventually || outcome.switch > 0)) << lane;
        }
        self.scratch = next;
        if open != 0 { self.intern_scratch(open) } else { Ok(REJECTED) }
    }

    /// The outcome at every position of the lane, if the digits to come cannot change it.
    fn settle(&self, lane: usize, carry: &[N]) -> Result<Option<Outcome>, Overflow> {
        let positions = &self.lanes[lane];
        let zero = N::from(0);
        // `Some(true)` if the sum is certainly too large, `Some(false)` if it is certainly small.
        let side = |position: &Position<N>| -> Result<Option<bool>, Overflow> {
            if dot(&position.low[0], carry, &position.forms)? > self.above {
                return Ok(Some(true));
            }
            Ok((dot(&position.high[0], carry, &position.forms)? <= self.below).then_some(false))
        };
        let in_cone = |position: &Position<N>, rising: bool| -> Result<bool, Overflow> {
            let estimates = if rising { &position.low } else { &position.high };
            for (form, estimate) in position.forms.chunks(self.degree).zip(estimates) {
                let value = dot(estimate, carry, form)?;
                if if rising { value < zero } else { value > zero } {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        let accepted = |large: bool| match self.comparison {
            Comparison::AtMost => !large,
            other => other == Comparison::NotEqual,
        };
        let mut outcome = Outcome::always(false);
        for (k, position) in positions.iter().enumerate().take(LOOKAHEAD) {
            let Some(large) = side(position)? else { return Ok(None) };
            let Some(so_far) = outcome.then(k, accepted(large)) else { return Ok(None) };
            outcome = so_far;
            if lane < self.preperiod || in_cone(position, large)? {
                return Ok(Some(outcome));
            }
            if in_cone(position, !large)? {
                // Both estimates head for the other side, and never turn back. They must arrive together.
                let (mut stays, mut leaves) = (k, positions.len() - 1);
                while stays + 1 < leaves {
                    let middle = stays.midpoint(leaves);
                    if side(&positions[middle])? == Some(large) { stays = middle } else { leaves = middle }
                }
                let arrives = side(&positions[leaves])? == Some(!large);
                return Ok(outcome.then(leaves, accepted(!large)).filter(|_| arrives));
            }
        }
        Ok(None)
    }

    fn intern_scratch(&mut self, open_lanes: u64) -> Result<u32, Overflow> {
        let (row, cells) = (&self.scratch[..], &self.cells);
        let stored = |id: u32| &cells[id as usize * row.len()..][..row.len()];
        let hash = |row: &[N]| FxBuildHasher.hash_one(row);
        if let Some(&id) = self.ids.find(hash(row), |&id| stored(id).iter().eq(row)) {
            return Ok(id);
        }
        let accepts = match Outcome::from_tag(row[0].small()) {
            Some(outcome) => outcome.at_first(),
            None => {
                let value = dot(&N::from(0), &row[1..=self.degree], &self.lanes[0][0].forms)?;
                self.comparison.holds(value.cmp(&self.constant))
            }
        };
        let id = self.accepting.len() as u32;
        self.ids.insert_unique(hash(row), id, |&id| hash(stored(id)));
        self.accepting.push(accepts);
        self.open_lanes.push(open_lanes);
        self.cells.extend_from_slice(row);
        self.targets.resize(self.targets.len() + self.additions.len(), UNKNOWN);
        Ok(id)
    }
}
