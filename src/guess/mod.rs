//! Automata and linear representations from terms.
