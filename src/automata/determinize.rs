//! From a nondeterministic acceptor to the minimal deterministic one.
//!
//! Either direction can explode where the other does not, so the subset construction races against Brzozowski's
//! double reversal. Each brings in simulation once it has spent what that would cost. The result is canonical, so
//! it does not depend on the winner.

use super::Acceptor;
use super::bit_subsets::BitSubsets;
use super::bits::words_for;
use super::list_subsets::list_subsets;
use super::nfa::Nfa;
use super::simulation::simulated_by;
use crate::support::limits::LimitReached;
use crate::support::race::race;

/// Efforts are counted in operations of about half a nanosecond. Starting a race costs about this many.
const RACE_EFFORT: usize = 400_000;

/// The matrices for simulation and closed subsets must fit in this.
const MAX_MATRIX_BYTES: usize = 1 << 30;

impl Nfa {
    pub fn determinized(&self) -> Result<Acceptor, LimitReached> {
        match self.plain_subsets(RACE_EFFORT + 40 * self.edges())? {
            Some(acceptor) => acceptor.minimized(),
            None => race(&[&|| self.determinized_forward().map(Some), &|| self.determinized_by_reversal().map(Some)]),
        }
    }

    pub fn determinized_forward(&self) -> Result<Acceptor, LimitReached> {
        match self.plain_subsets(self.simulation_effort())? {
            Some(acceptor) => acceptor.minimized(),
            None => self.closed_subsets()?.minimized(),
        }
    }

    pub(super) fn determinized_by_reversal(&self) -> Result<Acceptor, LimitReached> {
        self.reversed().determinized_forward()?.reversed()
    }

    fn plain_subsets(&self, effort: usize) -> Result<Option<Acceptor>, LimitReached> {
        if self.starts.is_empty() {
            return Ok(Some(Acceptor::empty(self.letters.alphabets().to_vec())));
        }
        // Following a state costs a row of words with bit sets, and some work for each edge with lists.
        let row = words_for(self.states()) * self.classes();
        if row * self.states() <= 16 * self.edges() {
            BitSubsets::new(self, None)?.run(effort)
        } else {
            list_subsets(self, effort)
        }
    }

    pub(super) fn closed_subsets(&self) -> Result<Acceptor, LimitReached> {
        let closed = BitSubsets::new(self, Some(&simulated_by(self)?))?;
        closed.run(usize::MAX)?.ok_or(LimitReached::Memory)
    }

    fn simulation_effort(&self) -> usize {
        let matrix_words = self.states().saturating_mul(words_for(self.states())).saturating_mul(self.classes() + 4);
        if matrix_words > MAX_MATRIX_BYTES / 8 { usize::MAX } else { RACE_EFFORT + 80 * matrix_words }
    }
}
