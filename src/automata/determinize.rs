//! From a nondeterministic acceptor to the minimal deterministic one.

use super::Acceptor;
use super::nfa::Nfa;
use super::subsets::Subsets;
use crate::support::limits::LimitReached;

impl Nfa {
    pub fn determinized(&self) -> Result<Acceptor, LimitReached> {
        self.determinized_forward()
    }

    pub fn determinized_forward(&self) -> Result<Acceptor, LimitReached> {
        Subsets::run(self)?.minimized()
    }
}
