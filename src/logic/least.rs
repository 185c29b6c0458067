//! The least tuple of a relation.

use super::Relation;
use crate::automata::{Acceptor, StateId};
use crate::numeration::Order;
use crate::support::limits::{self, LimitReached};

/// Above this many letters the transitions are not listed, and any shortest tuple must do.
const MAX_LISTED_LETTERS: usize = 1 << 16;

struct Edge {
    source: StateId,
    letter: Vec<i32>,
    target: StateId,
}

impl Relation {
    /// One digit string a track: a shortest tuple, and among those the least on the first track, and so on.
    pub fn least_member(&self) -> Result<Option<Vec<Vec<i32>>>, LimitReached> {
        let Some(mut word) = self.acceptor.shortest_word() else { return Ok(None) };
        if self.acceptor.letter_count() <= MAX_LISTED_LETTERS {
            let mut layers = shortest_paths(&self.acceptor, word.len())?;
            for (track, kind) in self.tracks.iter().enumerate() {
                let lsd = kind.system().is_some_and(|system| system.order() == Order::Lsd);
                for rank in 0..layers.len() {
                    let at = if lsd { layers.len() - 1 - rank } else { rank };
                    let least = layers[at].iter().map(|edge| edge.letter[track]).min();
                    let before = layers[at].len();
                    layers[at].retain(|edge| Some(edge.letter[track]) == least);
                    if layers[at].len() < before {
                        limits::check()?;
                        trim(&mut layers, &self.acceptor);
                    }
                }
            }
            word = layers.into_iter().filter_map(|mut layer| layer.pop()).map(|edge| edge.letter).collect();
        }
        Ok(Some((0..self.tracks.len()).map(|track| word.iter().map(|letter| letter[track]).collect()).collect()))
    }
}

/// The edges of the shortest accepting paths, by their distance from the start.
fn shortest_paths(acceptor: &Acceptor, length: usize) -> Result<Vec<Vec<Edge>>, LimitReached> {
    let mut distance = vec![usize::MAX; acceptor.state_count()];
    distance[StateId::START.index()] = 0;
    let mut frontier = vec![StateId::START];
    let mut layers = Vec::new();
    for depth in 1..=length {
        let mut layer = Vec::new();
        for source in std::mem::take(&mut frontier) {
            limits::reserve(layer.len() * 2 * size_of::<Edge>())?;
            acceptor.for_each_transition(source, |letter, target| {
                if distance[target.index()] > depth {
                    distance[target.index()] = depth;
                    frontier.push(target);
                }
                if distance[target.index()] == depth {
                    layer.push(Edge { source, letter: letter.to_vec(), target });
                }
            });
        }
        layers.push(layer);
    }
    trim(&mut layers, acceptor);
    Ok(layers)
}

/// Keeps the edges that lie on a path from the start to acceptance. A state belongs to one layer only.
fn trim(layers: &mut [Vec<Edge>], acceptor: &Acceptor) {
    let mut reached = vec![false; acceptor.state_count()];
    reached[StateId::START.index()] = true;
    for layer in layers.iter_mut() {
        layer.retain(|edge| reached[edge.source.index()]);
        layer.iter().for_each(|edge| reached[edge.target.index()] = true);
    }
    let mut useful: Vec<bool> = acceptor.states().map(|state| acceptor.output(state)).collect();
    for layer in layers.iter_mut().rev() {
        layer.retain(|edge| useful[edge.target.index()]);
        layer.iter().for_each(|edge| useful[edge.source.index()] = true);
    }
}
