//! First-order formulas to automata.
