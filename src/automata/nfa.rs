//! Nondeterministic acceptors: the step between an operation on languages and its determinization.

use std::sync::Arc;

use super::automaton::{DEAD, START, check_growth};
use super::letters::Letters;
use super::{Acceptor, Digits};
use crate::support::limits::LimitReached;

#[derive(Clone)]
pub struct Nfa {
    pub letters: Arc<Letters>,
    pub starts: Vec<u32>,
    pub accepting: Vec<bool>,
    /// The targets of `state` on `class` lie between offsets `state * classes + class` and the next.
    offsets: Vec<u32>,
    targets: Vec<u32>,
    /// The class of each edge, so that a state's edges can be followed without looking at its empty cells.
    labels: Vec<u32>,
}

/// Edges as (source, one digit or wildcard a track, target).
pub type Pattern = (usize, Vec<Option<i32>>, usize);

impl Nfa {
    /// `list(state, class, targets)` pushes the targets, in any order and with repeats.
    pub fn build(
        letters: Arc<Letters>,
        starts: Vec<u32>,
        accepting: Vec<bool>,
        mut list: impl FnMut(usize, usize, &mut Vec<u32>),
    ) -> Result<Self, LimitReached> {
        let classes = letters.classes();
        check_growth("projecting", accepting.len(), classes, 0)?;
        let mut offsets = Vec::with_capacity(accepting.len() * classes + 1);
        offsets.push(0);
        let (mut targets, mut labels) = (Vec::new(), Vec::new());
        let mut last_seen_in = vec![0; accepting.len()];
        for state in 0..accepting.len() {
            for class in 0..classes {
                let first = targets.len();
                list(state, class, &mut targets);
                let mut kept = first;
                for at in first..targets.len() {
                    let target = targets[at];
                    targets[kept] = target;
                    let cell = offsets.len() as u32;
                    kept += usize::from(std::mem::replace(&mut last_seen_in[target as usize], cell) != cell);
                }
                targets.truncate(kept);
                labels.resize(kept, class as u32);
                offsets.push(kept as u32);
            }
            if state % 4096 == 4095 {
                check_growth("projecting", targets.len(), 1, 0)?;
            }
        }
        Ok(Self { letters, starts, accepting, offsets, targets, labels })
    }

    pub fn projection(acceptor: &Acceptor, erased: &[usize]) -> Result<Self, LimitReached> {
        let (letters, origins) = acceptor.letters.without(erased)?;
        Self::build(letters.into(), vec![0], acceptor.outputs[1..].to_vec(), |state, class, targets| {
            let row = acceptor.row(state as u32 + 1);
            targets.extend(origins[class].iter().filter_map(|&origin| row[origin as usize].checked_sub(1)));
        })
    }

    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    pub fn classes(&self) -> usize {
        self.letters.classes()
    }

    pub fn edges(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub fn targets(&self, state: u32, class: usize) -> &[u32] {
        let cell = state as usize * self.classes() + class;
        &self.targets[self.offsets[cell] as usize..self.offsets[cell + 1] as usize]
    }

    #[inline]
    pub fn for_each_edge(&self, state: u32, mut visit: impl FnMut(usize, u32)) {
        let cell = state as usize * self.classes();
        let edges = self.offsets[cell] as usize..self.offsets[cell + self.classes()] as usize;
        self.labels[edges.clone()]
            .iter()
            .zip(&self.targets[edges])
            .for_each(|(&class, &target)| visit(class as usize, target));
    }

    /// Also starts wherever zero letters lead from a start.
    pub fn skipping_leading_zeros(mut self) -> Self {
        let Some(zero) = self.letters.zero_class() else { return self };
        let mut starts = std::mem::take(&mut self.starts);
        let mut seen = vec![false; self.states()];
        starts.iter().for_each(|&start| seen[start as usize] = true);
        let mut next = 0;
        while let Some(&state) = starts.get(next) {
            next += 1;
            let targets = self.targets(state, zero).iter();
            starts.extend(targets.filter(|&&target| !std::mem::replace(&mut seen[target as usize], true)));
        }
        Self { starts, ..self }
    }

    pub fn reversed(&self) -> Self {
        let classes = self.classes();
        // Counts are shifted by two, so that filling in the targets leaves the offsets behind.
        let mut offsets = vec![0u32; self.offsets.len() + 1];
        for (&class, &target) in self.labels.iter().zip(&self.targets) {
            offsets[target as usize * classes + class as usize + 2] += 1;
        }
        for cell in 1..offsets.len() {
            offsets[cell] += offsets[cell - 1];
        }
        let (mut targets, mut labels) = (vec![0; self.edges()], vec![0; self.edges()]);
        for source in 0..self.states() as u32 {
            self.for_each_edge(source, |class, target| {
                let next = &mut offsets[target as usize * classes + class + 1];
                (targets[*next as usize], labels[*next as usize]) = (source, class as u32);
                *next += 1;
            });
        }
        offsets.pop();
        let mut accepting = vec![false; self.states()];
        self.starts.iter().for_each(|&start| accepting[start as usize] = true);
        let starts = (0..self.states() as u32).filter(|&state| self.accepting[state as usize]).collect();
        Self { letters: self.letters.clone(), starts, accepting, offsets, targets, labels }
    }
}

impl Acceptor {
    /// The minimal acceptor for a nondeterministic one whose edges may have wildcards.
    pub fn from_patterns(
        alphabets: Vec<Digits>,
        starts: &[usize],
        accepting: &[bool],
        edges: &[Pattern],
    ) -> Result<Self, LimitReached> {
        let mut labels = super::interner::Interner::new();
        let mut edges_by_label: Vec<Vec<(u32, u32)>> = Vec::new();
        for (source, label, target) in edges {
            let id = labels.intern(label.as_slice()) as usize;
            edges_by_label.resize(labels.keys.len(), Vec::new());
            edges_by_label[id].push((*source as u32, *target as u32));
        }
        let every_label: Vec<u32> = (0..labels.keys.len() as u32).collect();
        let (letters, matching) = Letters::fold(alphabets.clone(), every_label, |ids, track, digit| {
            let digit = alphabets[track].as_slice()[digit];
            ids.iter().copied().filter(|&id| labels.keys[id as usize][track].is_none_or(|only| only == digit)).collect()
        })?;
        let mut cells = Vec::new();
        for (class, ids) in matching.iter().enumerate() {
            let edges = ids.iter().flat_map(|&id| &edges_by_label[id as usize]);
            cells.extend(edges.map(|&(source, target)| (source, class as u32, target)));
            check_growth("reading", cells.len(), 3, 0)?;
        }
        cells.sort_unstable();
        let mut cells = cells.into_iter().peekable();
        let starts = starts.iter().map(|&start| start as u32).collect();
        let nfa = Nfa::build(letters.into(), starts, accepting.to_vec(), |state, class, targets| {
            while let Some(cell) = cells.next_if(|cell| (cell.0 as usize, cell.1 as usize) == (state, class)) {
                targets.push(cell.2);
            }
        });
        nfa?.determinized()
    }

    pub fn reversed(&self) -> Result<Self, LimitReached> {
        Nfa::projection(self, &[])?.reversed().determinized_forward()
    }

    pub fn concat(&self, other: &Self) -> Result<Self, LimitReached> {
        let (letters, classes) = self.letters.meet(&other.letters)?;
        let split = self.state_count();
        let ends = self.outputs[1..].iter().map(|&accepts| accepts && other.outputs[START as usize]);
        let accepting = ends.chain(other.outputs[1..].iter().copied()).collect();
        let nfa = Nfa::build(letters.into(), vec![0], accepting, |state, class, targets| {
            let (left, right) = classes[class];
            let mut second = state.checked_sub(split).map_or(DEAD, |index| index as u32 + 1);
            if state < split {
                targets.extend(self.row(state as u32 + 1)[left as usize].checked_sub(1));
                second = if self.outputs[state + 1] { START } else { DEAD };
            }
            targets.extend(other.row(second)[right as usize].checked_sub(1).map(|target| target + split as u32));
        });
        nfa?.determinized()
    }

    pub fn star(&self) -> Result<Self, LimitReached> {
        // The dead state's row serves as a fresh start, which accepts the empty word.
        let mut accepting = self.outputs.to_vec();
        accepting[DEAD as usize] = true;
        let nfa = Nfa::build(self.letters.clone(), vec![DEAD], accepting.clone(), |state, class, targets| {
            let again = if accepting[state] { self.row(START)[class] } else { DEAD };
            targets.extend([self.row(state as u32)[class], again].into_iter().filter(|&target| target != DEAD));
        });
        nfa?.determinized()
    }
}
