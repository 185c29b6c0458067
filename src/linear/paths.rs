//! A regular function that grows no faster than the number of digits, as the weights of paths in a graph.
//!
//! Let U be a subspace that every M(d) maps into itself. If the vectors v·M(x) are finitely many modulo U, and the
//! columns M(y)·w are finitely many on U, then each way to cut a string into x and y is one of finitely many nodes, and
//! the value of the string is a sum of weights along its one path. U is searched for; given U, the graph is exact.
//! With U = 0 this is the semigroup trick. The graph is a bimachine in the sense of Schützenberger, "A remark on
//! finite transducers" (1961), and its potentials are those of Johnson, "Efficient algorithms for shortest paths in
//! sparse networks" (1977).

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::orbit::Orbit;
use super::{LinearError, LinearRepresentation, Matrix, Regular, Span, Vector, common_denominator};
use crate::numeration::System;
use crate::support::limits::{self, LimitReached};

/// The most classes of prefixes, or of suffixes.
const MAX_CLASSES: usize = 1 << 14;
const MAX_NODES: usize = 1 << 20;
/// The most numbers in a table that has one for each node and length, or for each state and suffix class.
const MAX_CELLS: usize = 1 << 25;
/// The longest period of a repeated block that is recognized in the search for U.
const MAX_PERIOD: usize = 30;
const UNREACHED: i64 = i64::MAX;

/// Node `p · suffixes + q` is a prefix of class p with a suffix of class q to come. Class 0 is that of the empty string.
pub struct Paths {
    system: System,
    /// U, in reduced echelon form.
    pub subspace: Span,
    suffixes: usize,
    /// By node and digit: the edge with that digit into a node with this prefix class's target and this suffix class.
    edges: Vec<Edge>,
    /// For each suffix class, the weight of starting with it.
    starts: Vec<i64>,
    /// For each prefix class, the weight of ending after it.
    ends: Vec<i64>,
    /// The weights are the true ones times this.
    pub scale: IBig,
}

/// Weights fit in an `i32`, so no sum along a path that fits in memory overflows.
#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
    weight: i64,
}

/// For each node, the least weight of a path from there to an end.
pub struct Potential(pub Vec<i64>);

impl Paths {
    pub fn of(function: &Regular) -> Result<Option<Self>, LimitReached> {
        let representation = function.representation();
        let (base, terminal) = (representation.digits().len(), representation.terminal());
        let Some((subspace, prefixes)) = split(representation)? else { return Ok(None) };
        let on_subspace =
            |matrix| Matrix::new(subspace.rows().iter().map(|row| subspace.coordinates(&row.times(matrix))).collect());
        let backwards: Vec<Matrix> =
            representation.matrices().iter().map(|matrix| on_subspace(matrix).transposed()).collect();
        let empty = Vector::from_dense(subspace.rows().iter().map(|row| row.dot(terminal)));
        let most = MAX_CLASSES.min(MAX_NODES / prefixes.states.len());
        let Some(suffixes) = Orbit::of(empty, base, most, |column, digit| column.times(&backwards[digit]))?.complete()
        else {
            return Ok(None);
        };
        // A vector is its class plus a part in U, and the class is 0 at the pivots, where the coordinates in U are read.
        let against_suffixes = |vector: &Vector| {
            let part = subspace.coordinates(vector);
            suffixes.states.iter().map(move |column| part.dot(column))
        };
        let mut weights: Vec<RBig> = against_suffixes(representation.initial()).collect();
        weights.extend(prefixes.states.iter().map(|prefix| prefix.dot(terminal)));
        let (count, mut edges) = (suffixes.states.len(), Vec::new());
        for (from, (prefix, targets)) in prefixes.states.iter().zip(&prefixes.targets).enumerate() {
            limits::reserve(size_of_val(&weights[..]))?;
            for (digit, matrix) in representation.matrices().iter().enumerate() {
                weights.extend(against_suffixes(&prefix.times(matrix)));
                let edge = |rest: usize| (from * count + suffixes.targets[rest][digit], targets[digit] * count + rest);
                edges.extend((0..count).map(edge));
            }
        }
        let scale = common_denominator(&weights);
        let small = |weight: &RBig| i32::try_from((weight * &scale).numerator()).ok().map(i64::from);
        let Some(mut starts) = weights.iter().map(small).collect::<Option<Vec<_>>>() else { return Ok(None) };
        let mut ends = starts.split_off(count);
        let weights = ends.split_off(prefixes.states.len());
        let edges = edges.into_iter().zip(weights).map(|((from, to), weight)| Edge { from, to, weight }).collect();
        Ok(Some(Self { system: function.system().clone(), subspace, suffixes: count, edges, starts, ends, scale }))
    }

    pub fn node_count(&self) -> usize {
        self.ends.len() * self.suffixes
    }

    pub fn suffix_count(&self) -> usize {
        self.suffixes
    }

    /// Whether the function has finitely many values. Else it has infinitely many.
    pub fn is_bounded(&self) -> bool {
        self.subspace.dimension() == 0
    }

    /// The graph of the negated function.
    pub fn negated(mut self) -> Self {
        let weights = self.edges.iter_mut().map(|edge| &mut edge.weight);
        weights.chain(&mut self.starts).chain(&mut self.ends).for_each(|weight| *weight = -*weight);
        self
    }

    /// By Bellman and Ford's algorithm. `None` if a cycle is negative, so that the function has no lower bound.
    pub fn potential(&self) -> Result<Option<Potential>, LimitReached> {
        let mut least = self.ending_at_once();
        let mut next = vec![usize::MAX; least.len()];
        loop {
            limits::check()?;
            let mut changed = false;
            for edge in self.edges.iter().rev() {
                if least[edge.to] != UNREACHED && least[edge.to] + edge.weight < least[edge.from] {
                    (least[edge.from], next[edge.from], changed) = (least[edge.to] + edge.weight, edge.to, true);
                }
            }
            if !changed {
                return Ok(Some(Potential(least)));
            }
            if has_cycle(&next) {
                return Ok(None);
            }
        }
    }

    /// The least value on any string, which counts the 0 of an invalid one.
    pub fn minimum(&self, potential: &Potential) -> RBig {
        RBig::from(self.least_from_start(&potential.0)) / &self.scale
    }

    /// The sign of the function. Less the potentials, no weight is negative, so a sum that has passed 0 can be forgotten:
    /// a state is a prefix class with, for each suffix class, the least value that is still possible, up to 1.
    /// At a minimum of 0 these are the paths of tight edges. `None` if there are too many states.
    pub fn sign(&self, Potential(least): &Potential) -> Result<Option<Regular>, LinearError> {
        let start: Vec<i64> = self.starts.iter().zip(least).map(|(start, rest)| (start + rest).min(1)).collect();
        let step = |(prefix, possible): &(usize, Vec<i64>), digit: usize| {
            let edges = self.leaving(*prefix, digit);
            let after = |edge: &Edge| {
                (possible[edge.from % self.suffixes] + edge.weight + least[edge.to] - least[edge.from]).min(1)
            };
            (edges[0].to / self.suffixes, edges.iter().map(after).collect())
        };
        let most = MAX_CELLS / 8 / (self.suffixes + 8);
        let Some(orbit) = Orbit::of((0, start), self.system.digits().len(), most, step)?.complete() else {
            return Ok(None);
        };
        let sign = |(prefix, possible): &(usize, Vec<i64>)| {
            (possible[0] + self.ends[*prefix] - least[prefix * self.suffixes]).signum()
        };
        Regular::from_orbit(&self.system, &orbit, sign).map(Some)
    }

    /// The least n with a negative value. There must be one.
    pub fn least_negative(&self) -> Result<IBig, LinearError> {
        // For each length, the least weight of a path that long from each node to an end.
        let mut by_length = vec![self.ending_at_once()];
        while let Some(shorter) = by_length.last().filter(|least| self.least_from_start(least) >= 0) {
            if by_length.len() > MAX_CELLS / shorter.len() {
                return Err(
                    LimitReached::Size { what: "digits in a counterexample", limit: by_length.len() as u64 }.into()
                );
            }
            limits::reserve(by_length.len() * size_of_val(&shorter[..]))?;
            let mut least = vec![UNREACHED; shorter.len()];
            for edge in self.edges.iter().filter(|edge| shorter[edge.to] != UNREACHED) {
                least[edge.from] = least[edge.from].min(edge.weight + shorter[edge.to]);
            }
            by_length.push(least);
        }
        let (mut prefix, mut sums, mut word) = (0, self.starts.clone(), Vec::new());
        for rest in by_length.iter().rev().skip(1) {
            for (index, &digit) in self.system.digits().as_slice().iter().enumerate() {
                let edges = self.leaving(prefix, index);
                let after: Vec<i64> = edges.iter().map(|edge| sums[edge.from % self.suffixes] + edge.weight).collect();
                if edges.iter().zip(&after).any(|(edge, sum)| rest[edge.to] < -sum) {
                    (prefix, sums) = (edges[0].to / self.suffixes, after);
                    word.push(digit);
                    break;
                }
            }
        }
        Ok(self.system.decode(&word)?)
    }

    /// The edges with one digit that leave a prefix class, by the suffix class that they enter.
    fn leaving(&self, prefix: usize, digit: usize) -> &[Edge] {
        &self.edges[(prefix * self.system.digits().len() + digit) * self.suffixes..][..self.suffixes]
    }

    fn ending_at_once(&self) -> Vec<i64> {
        let mut least = vec![UNREACHED; self.node_count()];
        least.iter_mut().step_by(self.suffixes).zip(&self.ends).for_each(|(least, &end)| *least = end);
        least
    }

    fn least_from_start(&self, least: &[i64]) -> i64 {
        let reached = self.starts.iter().zip(least).filter(|(_, rest)| **rest != UNREACHED);
        reached.map(|(start, rest)| start + rest).min().unwrap_or(UNREACHED)
    }
}

/// Whether following `next` from some node comes back to it. A target out of range is an end.
fn has_cycle(next: &[usize]) -> bool {
    let mut visitor = vec![usize::MAX; next.len()];
    (0..next.len()).any(|start| {
        let mut node = start;
        while visitor.get(node) == Some(&usize::MAX) {
            visitor[node] = start;
            node = next[node];
        }
        visitor.get(node) == Some(&start)
    })
}

/// Finds U, and the classes of prefixes modulo U. U is spanned by the directions in which repeated blocks drift.
fn split(representation: &LinearRepresentation) -> Result<Option<(Span, Orbit<Vector>)>, LimitReached> {
    let mut subspace = Span::echelon(representation.rank());
    let mut most = 64;
    while most <= MAX_CLASSES {
        let step = |vector: &Vector, digit: usize| subspace.remainder(&vector.times(&representation.matrices()[digit]));
        let orbit = Orbit::of(subspace.remainder(representation.initial()), representation.digits().len(), most, step)?;
        if orbit.targets.len() == orbit.states.len() {
            return Ok(Some((subspace, orbit)));
        }
        let deepest = orbit.path_to(orbit.states.len() - 1);
        match drift(&orbit.states[0], &deepest, representation.rank(), step)? {
            Drift::None => most *= 4,
            Drift::Faster => return Ok(None),
            Drift::Linear(direction) => {
                let mut pending = vec![direction];
                while let Some(vector) = pending.pop() {
                    if subspace.add(&vector) {
                        pending.extend(representation.matrices().iter().map(|matrix| vector.times(matrix)));
                    }
                }
            }
        }
    }
    Ok(None)
}

enum Drift {
    None,
    Linear(Vector),
    Faster,
}

/// Repeats each short block of a path, after the digits before it, until one does not come back.
fn drift(
    start: &Vector,
    path: &[usize],
    rank: usize,
    step: impl Fn(&Vector, usize) -> Vector,
) -> Result<Drift, LimitReached> {
    let follow =
        |vector: &Vector, digits: &[usize]| digits.iter().fold(vector.clone(), |vector, &digit| step(&vector, digit));
    for length in 1..=path.len().min(MAX_PERIOD) {
        for (at, block) in path.windows(length).enumerate().take(2 * MAX_PERIOD) {
            let repeats =
                Orbit::of(follow(start, &path[..at]), 1, rank + 2 * MAX_PERIOD, |vector, _| follow(vector, block))?;
            if repeats.targets.len() == repeats.states.len() {
                continue;
            }
            let back = |steps: usize| &repeats.states[repeats.states.len() - 1 - steps];
            let change = |from: usize, to: usize| back(to).plus(&RBig::NEG_ONE, back(from));
            let period = (1..=MAX_PERIOD).find(|&period| change(period, 0) == change(2 * period, period));
            return Ok(period.map_or(Drift::Faster, |period| Drift::Linear(change(period, 0))));
        }
    }
    Ok(Drift::None)
}
