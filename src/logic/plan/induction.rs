//! Learning `E(y, n) = ∃ k < n: Q(y, k)` and verifying it by induction on `n`.
//!
//! After Khodier, Schaeffer and Shallit, "Self-verifying predicates in Büchi arithmetic". `E` is the only predicate
//! for which `E(y, 0)` is false and `E(y, n+1)` is `E(y, n) | Q(y, n)`. Checking that needs no determinization, and
//! a hypothesis is returned only after it has passed, so the learner need not be trusted.

use super::evaluate::comparison;
use super::node::Sign;
use super::term::Term;
use crate::automata::{Learner, Search};
use crate::logic::LogicError;
use crate::logic::workspace::{Part, Var, Workspace, union};

type Word = Vec<Vec<i32>>;

/// `E` over the variables of `witnesses`, with `n` on the track of `k`. `None` if learning does not apply.
pub fn witness_below(workspace: &mut Workspace, witnesses: &Part, k: Var) -> Result<Option<Part>, LogicError> {
    let variables = union([&witnesses.variables[..], &[k]]);
    let witnesses = Part { acceptor: workspace.spelled_out(witnesses, &variables)?, variables, negated: false };
    let n = workspace.add(workspace.tracks[k].clone());
    let gap = Term::variable(n).plus(-1, &Term::variable(k)).shifted(-1);
    let bounded = workspace.combine(&witnesses, &comparison(workspace, &gap, Sign::NonNegative)?, |a, b| a && b)?;
    let at_k = bounded.variables.partition_point(|&variable| variable < k);
    let Some(mut learner) = Learner::new(&bounded.acceptor, &[at_k])? else { return Ok(None) };
    let parameters: Vec<Var> = witnesses.variables.iter().copied().filter(|&variable| variable != k).collect();
    let induction = Induction {
        successor: comparison(workspace, &gap, Sign::Zero)?,
        zero: comparison(workspace, &Term::variable(k), Sign::Zero)?,
        at_k: [&parameters[..], &[k]].concat(),
        at_n: [&parameters[..], &[n]].concat(),
        witnesses,
        workspace,
    };
    loop {
        let hypothesis = workspace.valid_only(learner.hypothesis(), &induction.at_n, &induction.at_n)?;
        let (before, after) =
            (workspace.apply(&hypothesis, &induction.at_k)?, workspace.apply(&hypothesis, &induction.at_n)?);
        let states = learner.state_count();
        if induction.check(&before, &after, &mut learner)? {
            // The induction reads n and n+1 at one length, which covers all numbers if padding changes nothing.
            return Ok(workspace.ignores_padding(&hypothesis).then_some(before));
        }
        if learner.state_count() == states {
            return Ok(None);
        }
    }
}

struct Induction<'a> {
    workspace: &'a Workspace,
    witnesses: Part,
    /// n = k + 1
    successor: Part,
    /// k = 0
    zero: Part,
    /// The hypothesis's arguments.
    at_k: Vec<Var>,
    at_n: Vec<Var>,
}

impl Induction<'_> {
    /// Whether the hypothesis, given at `k` and at `n`, passes. Where it fails, the learner is told.
    fn check(&self, before: &Part, after: &Part, learner: &mut Learner) -> Result<bool, LogicError> {
        let variables = union([&self.at_k[..], &self.at_n]);
        let pick = |word: &Word, arguments: &[Var]| -> Word {
            let position = |argument: &Var| variables.partition_point(|variable| variable < argument);
            word.iter().map(|letter| arguments.iter().map(|argument| letter[position(argument)]).collect()).collect()
        };
        let alphabets = self.workspace.alphabets(&variables);
        let mut base =
            Search::new(&alphabets, vec![self.zero.component(&variables, true), before.component(&variables, true)])?;
        if let Some(word) = base.next_word(|_| true)? {
            learner.correct(&pick(&word, &self.at_k))?;
            return Ok(false);
        }
        let components = [&self.successor, &self.witnesses, before, after].into_iter().enumerate();
        let mut step =
            Search::new(&alphabets, components.map(|(at, part)| part.component(&variables, at == 0)).collect())?;
        // One search serves many corrections, until they stop adding states.
        let (mut passed, mut wasted) = (true, 0);
        let patience = 8 + learner.state_count() / 4;
        while let Some(word) = step.next_word(|accepts| accepts[3] != (accepts[1] || accepts[2]))? {
            passed = false;
            let states = learner.state_count();
            let (at_k, at_n) = (pick(&word, &self.at_k), pick(&word, &self.at_n));
            let is_witness = self.witnesses.acceptor.accepts(&pick(&word, &self.witnesses.variables));
            if learner.guesses(&at_n) != (is_witness || learner.guesses(&at_k)) {
                learner.correct(&at_k)?;
                learner.correct(&at_n)?;
            }
            wasted = if learner.state_count() == states { wasted + 1 } else { 0 };
            if wasted > patience {
                break;
            }
        }
        Ok(passed)
    }
}
