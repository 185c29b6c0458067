//! A short regular expression for an acceptor, by state elimination (Brzozowski and McCluskey).
//!
//! The state that adds the least text goes first (Delgado and Morais). The acceptor and its reversal often give
//! very different expressions, so both are tried.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

use crate::automata::{Acceptor, StateId, WordAutomaton};
use crate::support::limits::{self, Budget, LimitReached};

const MAX_STATES: usize = 500;
const MAX_LETTERS: usize = 20_000;
/// The reversal is only a second opinion, so it must stay small.
const REVERSAL_BYTES: usize = 1 << 20;

/// An expression that `reg` reads back as the same language.
pub fn describe(acceptor: &Acceptor) -> Result<String, LimitReached> {
    let too_long = LimitReached::Size { what: "letters in a regular expression", limit: MAX_LETTERS as u64 };
    if acceptor.is_empty() {
        return Ok("#".to_owned());
    }
    let mut candidates = Vec::from_iter(eliminate(acceptor, false)?);
    if let Ok(reversal) = Budget::current().with_memory(REVERSAL_BYTES).run(|| acceptor.reversed()) {
        candidates.extend(eliminate(&reversal, true)?);
    }
    // A star within a star is hard to read, so each level counts as twice the length.
    let effort = |term: &&Term| term.to_string().len() << term.star_height().min(32);
    candidates.iter().min_by_key(effort).map(Term::to_string).ok_or(too_long)
}

/// A line for each output of a word automaton, with the expression for the words that have it.
pub fn describe_outputs(word: &WordAutomaton) -> Result<String, LimitReached> {
    let outputs: BTreeSet<i64> = word.states().map(|state| word.output(state)).collect();
    let line = |output| Ok(format!("{output}: {}", describe(&word.where_output(|other| other == output)?)?));
    Ok(outputs.into_iter().map(line).collect::<Result<Vec<_>, _>>()?.join("\n"))
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Sequence(Rc<[Term]>),
    Letter(Rc<[i32]>),
    Star(Rc<Term>),
    Union(Rc<[Term]>),
}

impl Term {
    fn sequence(parts: &[Term]) -> Self {
        match &parts.iter().flat_map(Term::factors).cloned().collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            factors => Self::Sequence(factors.into()),
        }
    }

    fn factors(&self) -> &[Term] {
        if let Self::Sequence(factors) = self { factors } else { std::slice::from_ref(self) }
    }

    fn choices(&self) -> &[Term] {
        if let Self::Union(choices) = self { choices } else { std::slice::from_ref(self) }
    }

    /// The union, with a common beginning and end written once, and `()|xx*` as `x*`.
    fn or(&self, other: &Term) -> Self {
        let (left, right) = (self.factors(), other.factors());
        let head = left.iter().zip(right).take_while(|(a, b)| a == b).count();
        let tail = left[head..].iter().rev().zip(right[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        let middle = |factors: &[Term]| Self::sequence(&factors[head..factors.len() - tail]);
        let mut choices = [middle(left).choices(), middle(right).choices()].concat();
        choices.sort();
        choices.dedup();
        if choices[0].factors().is_empty()
            && let Some((at, star)) = choices.iter().enumerate().find_map(|(at, term)| Some((at, term.as_star()?)))
        {
            choices[at] = star;
            choices.remove(0);
        }
        let union = if choices.len() == 1 { choices.remove(0) } else { Self::Union(choices.into()) };
        Self::sequence(&[&left[..head], &[union], &left[left.len() - tail..]].concat())
    }

    /// `x*`, if this is `x*`, `xx*` or `x*x`.
    fn as_star(&self) -> Option<Term> {
        let ends = [self.factors().split_first(), self.factors().split_last()];
        let repeats = |(end, rest): &(&Term, &[Term])| matches!(end, Self::Star(body) if rest.is_empty() || body.factors() == *rest);
        ends.into_iter().flatten().find(repeats).map(|(star, _)| star.clone())
    }

    fn star_height(&self) -> u32 {
        match self {
            Self::Letter(_) => 0,
            Self::Star(body) => body.star_height() + 1,
            Self::Sequence(parts) | Self::Union(parts) => parts.iter().map(Term::star_height).max().unwrap_or(0),
        }
    }

    fn letters(&self) -> usize {
        match self {
            Self::Letter(_) => 1,
            Self::Star(body) => body.letters(),
            Self::Sequence(parts) | Self::Union(parts) => parts.iter().map(Term::letters).sum(),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(digits) => match digits[..] {
                [digit @ 0..=9] => write!(f, "{digit}"),
                _ => write!(f, "[{}]", digits.iter().map(i32::to_string).collect::<Vec<_>>().join(",")),
            },
            Self::Star(body) if matches!(**body, Self::Letter(_)) => write!(f, "{body}*"),
            Self::Star(body) => write!(f, "({body})*"),
            Self::Sequence(factors) if factors.is_empty() => f.write_str("()"),
            Self::Sequence(factors) => factors.iter().try_for_each(|factor| match factor {
                Self::Union(choices) if choices[0].factors().is_empty() => match &choices[1..] {
                    [letter @ Self::Letter(_)] => write!(f, "{letter}?"),
                    others => write!(f, "({})?", Self::Union(others.into())),
                },
                Self::Union(_) => write!(f, "({factor})"),
                _ => write!(f, "{factor}"),
            }),
            Self::Union(choices) => f.write_str(&choices.iter().map(Term::to_string).collect::<Vec<_>>().join("|")),
        }
    }
}

/// Edges labelled with expressions, each kept with its number of letters.
#[derive(Default)]
struct Graph(BTreeMap<(usize, usize), (Term, usize)>);

impl Graph {
    fn add(&mut self, from: usize, to: usize, term: Term) {
        let term = self.0.get(&(from, to)).map_or_else(|| term.clone(), |(old, _)| old.or(&term));
        let letters = term.letters();
        self.0.insert((from, to), (term, letters));
    }

    /// For each state, how many letters its removal adds.
    fn costs(&self, states: usize) -> Vec<i64> {
        // Edges and letters coming in, edges and letters going out, letters on the loop.
        let mut sums = vec![[0i64; 5]; states];
        for (&(from, to), &(_, letters)) in &self.0 {
            if from == to {
                sums[from][4] = letters as i64;
                continue;
            }
            for (state, column) in [(to, 0), (from, 2)] {
                sums[state][column] += 1;
                sums[state][column + 1] += letters as i64;
            }
        }
        let cost = |[ins, before, outs, after, around]: [i64; 5]| {
            before * (outs - 1) + after * (ins - 1) + around * (ins * outs - 1)
        };
        sums.into_iter().map(cost).collect()
    }

    fn bypass(&mut self, state: usize) {
        let around = Vec::from_iter(self.0.remove(&(state, state)).map(|(term, _)| Term::Star(Rc::new(term))));
        let touching: Vec<_> = self.0.keys().filter(|&&(from, to)| from == state || to == state).copied().collect();
        let edges = touching.into_iter().filter_map(|ends| Some((ends, self.0.remove(&ends)?.0)));
        let (ins, outs): (Vec<_>, Vec<_>) = edges.partition(|((_, to), _)| *to == state);
        for ((from, _), before) in &ins {
            for ((_, to), after) in &outs {
                self.add(*from, *to, Term::sequence(&[before.factors(), &around, after.factors()].concat()));
            }
        }
    }
}

/// The expression, unless it grows too long. With `backwards`, it is for the reversal of the language.
fn eliminate(acceptor: &Acceptor, backwards: bool) -> Result<Option<Term>, LimitReached> {
    let (entry, exit) = (acceptor.state_count(), acceptor.state_count() + 1);
    let letters = acceptor.letter_count();
    if entry > MAX_STATES || letters > MAX_STATES {
        return Ok(None);
    }
    let mut graph = Graph::default();
    let mut add = |from, to, term| if backwards { graph.add(to, from, term) } else { graph.add(from, to, term) };
    add(entry, StateId::START.index(), Term::sequence(&[]));
    for state in acceptor.states() {
        limits::check()?;
        acceptor.for_each_transition(state, |letter, to| add(state.index(), to.index(), Term::Letter(letter.into())));
        if acceptor.output(state) {
            add(state.index(), exit, Term::sequence(&[]));
        }
    }
    let mut left: Vec<usize> = (0..entry).collect();
    loop {
        limits::check()?;
        let costs = graph.costs(exit + 1);
        let Some(cheapest) = (0..left.len()).min_by_key(|&at| costs[left[at]]) else { break };
        let size: usize = graph.0.values().map(|(_, letters)| letters).sum();
        if size as i64 + costs[left[cheapest]] > MAX_LETTERS as i64 {
            return Ok(None);
        }
        graph.bypass(left.remove(cheapest));
    }
    Ok(graph.0.into_values().next().map(|(term, _)| term))
}
