//! Automata as Graphviz text.

use std::collections::BTreeMap;

use crate::automata::{Automaton, Output, StateId};
use crate::support::limits::{self, LimitReached};

/// Past this many letters, a track that does not matter is drawn as `*`.
const MAX_LISTED_LETTERS: usize = 64;

/// An arrow for each target of a state, with the letters that lead there.
pub fn arrows<O: Output>(automaton: &Automaton<O>, state: StateId) -> BTreeMap<StateId, String> {
    let mut arrows: BTreeMap<StateId, String> = BTreeMap::new();
    let mut add = |digits: &mut dyn ExactSizeIterator<Item = Option<i32>>, target| {
        let label = arrows.entry(target).or_default();
        let (tuple, mut buffer) = (digits.len() > 1, itoa::Buffer::new());
        label.push_str(if label.is_empty() { "" } else { ", " });
        for (track, digit) in digits.enumerate() {
            label.push_str(if track > 0 {
                ","
            } else if tuple {
                "["
            } else {
                ""
            });
            label.push_str(digit.map_or("*", |digit| buffer.format(digit)));
        }
        label.push_str(if tuple { "]" } else { "" });
    };
    let letters = automaton.alphabets().iter().fold(1usize, |count, digits| count.saturating_mul(digits.len()));
    if letters <= MAX_LISTED_LETTERS {
        automaton.for_each_transition(state, |letter, target| add(&mut letter.iter().copied().map(Some), target));
    } else {
        automaton.for_each_pattern(state, |pattern, target| add(&mut pattern.iter().copied(), target));
    }
    arrows
}

/// Accepting states get a double circle, and the states of a word automaton are labelled `state/output`.
pub fn graphviz<O: Output + Into<i64>>(title: &str, automaton: &Automaton<O>) -> Result<String, LimitReached> {
    let title = title.replace(['"', '\\', '\n'], " ");
    let mut text = format!("digraph G {{\nlabel = \"{title}\";\nrankdir = LR;\nstart [shape = point];\n");
    for state in automaton.states() {
        let (number, output) = (state.index(), automaton.output(state).into());
        text += &match (O::DEFAULT_IS_DEAD, output) {
            (true, 0) => format!("{number} [shape = circle];\n"),
            (true, _) => format!("{number} [shape = doublecircle];\n"),
            (false, _) => format!("{number} [shape = circle, label = \"{number}/{output}\"];\n"),
        };
    }
    text += "start -> 0;\n";
    for state in automaton.states() {
        for (target, label) in arrows(automaton, state) {
            text += &format!("{} -> {} [label = \"{label}\"];\n", state.index(), target.index());
        }
        limits::reserve(text.len())?;
    }
    Ok(text + "}\n")
}
