//! Counting the different blocks of a finite word, with its suffix automaton (Blumer and others, 1985).

use crate::support::limits::{self, LimitReached};

#[derive(Clone)]
struct State {
    /// The state stands for one block of each length above its link's `longest`, up to its own.
    longest: usize,
    link: Option<usize>,
    edges: Vec<(i64, usize)>,
}

impl State {
    fn edge(&mut self, letter: i64) -> Option<&mut usize> {
        self.edges.iter_mut().find(|(on, _)| *on == letter).map(|(_, target)| target)
    }
}

/// The number of different blocks of each length below `lengths`.
pub fn factor_counts(word: &[i64], lengths: usize) -> Result<Vec<i64>, LimitReached> {
    let mut states = vec![State { longest: 0, link: None, edges: Vec::new() }];
    let mut last = 0;
    for (read, &letter) in word.iter().enumerate() {
        if read % 1024 == 0 {
            limits::check()?;
        }
        let new = states.len();
        states.push(State { longest: read + 1, link: Some(0), edges: Vec::new() });
        let mut suffix = Some(std::mem::replace(&mut last, new));
        while let Some(at) = suffix {
            let Some(&mut known) = states[at].edge(letter) else {
                states[at].edges.push((letter, new));
                suffix = states[at].link;
                continue;
            };
            states[new].link = Some(known);
            if states[known].longest > states[at].longest + 1 {
                let copy = states.len();
                states.push(State { longest: states[at].longest + 1, ..states[known].clone() });
                (states[known].link, states[new].link) = (Some(copy), Some(copy));
                while let Some(at) = suffix
                    && let Some(target) = states[at].edge(letter).filter(|target| **target == known)
                {
                    *target = copy;
                    suffix = states[at].link;
                }
            }
            break;
        }
    }
    let mut changes = vec![0; lengths + 1];
    for state in &states {
        changes[state.link.map_or(0, |link| states[link].longest + 1).min(lengths)] += 1;
        changes[(state.longest + 1).min(lengths)] -= 1;
    }
    let totals = changes[..lengths].iter().scan(0, |total, change| {
        *total += change;
        Some(*total)
    });
    Ok(totals.collect())
}
