//! Multi-track acceptors and automata with output.
