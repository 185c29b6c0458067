//! From an expression to its acceptor, through Glushkov's position automaton, which has no empty moves.
//!
//! Intersection and complement have no such automaton. They are determinized on their own and then spliced in.

use super::Regex;
use crate::automata::{Acceptor, Digits, StateId};
use crate::support::limits::{self, LimitReached};

const MAX_EDGES: usize = 1 << 22;

type Pattern = Vec<Option<i32>>;

impl Regex {
    /// The minimal acceptor. The expression must have been parsed for as many tracks as there are alphabets.
    pub fn acceptor(&self, alphabets: &[Digits]) -> Result<Acceptor, LimitReached> {
        match self {
            Self::Complement(body) => body.acceptor(alphabets)?.complement(),
            Self::Intersection(parts) => {
                let everything = Acceptor::universal(alphabets.to_vec());
                parts.iter().try_fold(everything, |common, part| common.and(&part.acceptor(alphabets)?))
            }
            _ => {
                let mut builder = Builder { alphabets, states: 1, edges: Vec::new() };
                let whole = builder.fragment(self)?;
                builder.link(&[0], &whole.first)?;
                let mut accepting = vec![false; builder.states];
                accepting[0] = whole.nullable;
                whole.last.iter().for_each(|&state| accepting[state] = true);
                Acceptor::from_patterns(alphabets.to_vec(), &[0], &accepting, &builder.edges)
            }
        }
    }
}

/// A piece of the automaton: the moves that enter it, the states where it may end, and whether it may be skipped.
#[derive(Default)]
struct Fragment {
    first: Vec<(Pattern, usize)>,
    last: Vec<usize>,
    nullable: bool,
}

struct Builder<'a> {
    alphabets: &'a [Digits],
    states: usize,
    edges: Vec<(usize, Pattern, usize)>,
}

impl Builder<'_> {
    fn link(&mut self, sources: &[usize], moves: &[(Pattern, usize)]) -> Result<(), LimitReached> {
        if self.edges.len().saturating_add(sources.len().saturating_mul(moves.len())) > MAX_EDGES {
            return Err(LimitReached::Size { what: "transitions for a regular expression", limit: MAX_EDGES as u64 });
        }
        for &source in sources {
            self.edges.extend(moves.iter().map(|(pattern, target)| (source, pattern.clone(), *target)));
        }
        limits::check()
    }

    /// A new state, entered by those of the patterns that lie in the alphabet.
    fn position(&mut self, patterns: impl Iterator<Item = Pattern>) -> Fragment {
        let state = self.states;
        self.states += 1;
        let known = |(digit, digits): (&Option<i32>, &Digits)| digit.is_none_or(|d| digits.index_of(d).is_some());
        let possible = patterns.filter(|pattern| pattern.iter().zip(self.alphabets).all(known));
        Fragment { first: possible.map(|pattern| (pattern, state)).collect(), last: vec![state], nullable: false }
    }

    fn fragment(&mut self, regex: &Regex) -> Result<Fragment, LimitReached> {
        Ok(match regex {
            Regex::Letter(pattern) => self.position(std::iter::once(pattern.clone())),
            Regex::Range(low, high) => {
                let digits = self.alphabets.iter().flat_map(Digits::as_slice);
                self.position(digits.filter(|digit| (low..=high).contains(digit)).map(|&digit| vec![Some(digit)]))
            }
            Regex::Sequence(parts) => {
                let mut whole = Fragment { nullable: true, ..Fragment::default() };
                for part in parts {
                    let next = self.fragment(part)?;
                    self.link(&whole.last, &next.first)?;
                    if whole.nullable {
                        whole.first.extend(next.first);
                    }
                    if !next.nullable {
                        whole.last.clear();
                    }
                    whole.last.extend(next.last);
                    whole.nullable &= next.nullable;
                }
                whole
            }
            Regex::Union(parts) => {
                let mut whole = Fragment::default();
                for part in parts {
                    let next = self.fragment(part)?;
                    whole.first.extend(next.first);
                    whole.last.extend(next.last);
                    whole.nullable |= next.nullable;
                }
                whole
            }
            Regex::Repeat { body, optional, unbounded } => {
                let body = self.fragment(body)?;
                if *unbounded {
                    self.link(&body.last, &body.first)?;
                }
                Fragment { nullable: body.nullable || *optional, ..body }
            }
            Regex::Intersection(_) | Regex::Complement(_) => self.splice(&regex.acceptor(self.alphabets)?)?,
        })
    }

    fn splice(&mut self, acceptor: &Acceptor) -> Result<Fragment, LimitReached> {
        let base = self.states;
        self.states += acceptor.state_count();
        let mut fragment = Fragment { nullable: acceptor.output(StateId::START), ..Fragment::default() };
        for state in acceptor.states() {
            let mut moves = Vec::new();
            acceptor.for_each_pattern(state, |pattern, target| moves.push((pattern.to_vec(), base + target.index())));
            self.link(&[base + state.index()], &moves)?;
            if acceptor.output(state) {
                fragment.last.push(base + state.index());
            }
            if state == StateId::START {
                fragment.first = moves;
            }
        }
        Ok(fragment)
    }
}
