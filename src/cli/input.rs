//! Turns a SEQ argument into a sequence.
