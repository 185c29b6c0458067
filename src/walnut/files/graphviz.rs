//! Automata as labelled graphs, and those as Graphviz text.

use std::collections::BTreeMap;

use crate::automata::{Automaton, Output};
use crate::support::limits::{self, LimitReached};

/// Past this many letters, a track that does not matter is drawn as `*`.
const MAX_LISTED_LETTERS: usize = 64;

/// What a drawing shows. Labels hold only digits and punctuation that no format needs to escape.
#[derive(Default)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    /// The label of the arrow from one node to another.
    pub arrows: BTreeMap<(usize, usize), String>,
}

pub struct Node {
    pub label: String,
    pub accepting: bool,
    /// The label of the arrow that enters a start node from nowhere.
    pub entry: Option<String>,
}

impl Diagram {
    /// The states of a word automaton are labelled `state/output`.
    pub fn of<O: Output + Into<i64>>(automaton: &Automaton<O>) -> Result<Self, LimitReached> {
        let mut diagram = Self::default();
        for state in automaton.states() {
            let (number, output) = (state.index(), automaton.output(state).into());
            let label = if O::DEFAULT_IS_DEAD { number.to_string() } else { format!("{number}/{output}") };
            let (accepting, entry) = (O::DEFAULT_IS_DEAD && output != 0, (number == 0).then(String::new));
            diagram.nodes.push(Node { label, accepting, entry });
            if automaton.letter_count() <= MAX_LISTED_LETTERS {
                automaton.for_each_transition(state, |letter, target| {
                    write_letter(diagram.label(number, target.index()), letter.iter().copied().map(Some));
                });
            } else {
                automaton.for_each_pattern(state, |pattern, target| {
                    write_letter(diagram.label(number, target.index()), pattern.iter().copied());
                });
            }
            limits::reserve(diagram.arrows.len() * 80)?;
        }
        Ok(diagram)
    }

    /// The label of an arrow, ready for one more item.
    pub fn label(&mut self, from: usize, to: usize) -> &mut String {
        self.arrows.entry((from, to)).and_modify(|label| *label += ", ").or_default()
    }

    pub fn graphviz(&self, title: &str) -> String {
        let title = title.replace(|c: char| c == '"' || c == '\\' || c.is_control(), " ");
        let mut text = format!("digraph G {{\nlabel = \"{title}\";\nrankdir = LR;\n");
        for (number, Node { label, accepting, entry }) in self.nodes.iter().enumerate() {
            let shape = if *accepting { "doublecircle" } else { "circle" };
            text += &format!("{number} [shape = {shape}, label = \"{label}\"];\n");
            if let Some(entry) = entry {
                text += &format!("start{number} [shape = point];\nstart{number} -> {number} [label = \"{entry}\"];\n");
            }
        }
        text.extend(self.arrows.iter().map(|((from, to), label)| format!("{from} -> {to} [label = \"{label}\"];\n")));
        text + "}\n"
    }
}

fn write_letter(label: &mut String, digits: impl ExactSizeIterator<Item = Option<i32>>) {
    let (open, close) = if digits.len() > 1 { ("[", "]") } else { ("", "") };
    for (track, digit) in digits.enumerate() {
        *label += if track == 0 { open } else { "," };
        let mut buffer = itoa::Buffer::new();
        *label += digit.map_or("*", |digit| buffer.format(digit));
    }
    *label += close;
}
