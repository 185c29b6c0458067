//! Formulas and recurrences.
//!
//! A total function that meets a recurrence, and makes only calls that come earlier in a well-founded order, is its
//! one solution. The order is by index, and at one index by a ranking of the mutually recursive sequences.

use super::graphs::{INDEX, VALUE, bind_tracks, tracks};
use super::{Placement, Proof};
use crate::notation::{Condition, Expr, Operator, Range, Rule, Rules};
use crate::numeration::Comparison;
use crate::prove::error::Obstacle;
use crate::prove::translate::{Descent, Formula, Translator, Vocabulary};

impl Proof<'_> {
    /// Builds the graph of a sequence whose rules do not call it.
    pub fn formula(&mut self, sequence: &str, placement: Placement, rules: &Rules) -> Result<(), Obstacle> {
        self.construct(sequence, placement, &law(rules))
    }

    /// Checks the assumed partial sums.
    pub fn partial_sums(&mut self, sequence: &str, source: &str, offset: i64) -> Result<(), Obstacle> {
        self.recurrences(&[(sequence, &partial_sum_rules(sequence, source, offset))])
    }

    /// Checks assumed sequences against their rules. At one index, each may call only those listed before it.
    pub fn recurrences(&mut self, ranked: &[(&str, &Rules)]) -> Result<(), Obstacle> {
        for (rank, (sequence, rules)) in ranked.iter().enumerate() {
            let (graph, (names, [n, v])) = (self.graph(sequence)?, tracks());
            let allowed = |other: usize| if other < rank { Comparison::AtMost } else { Comparison::Less };
            let sequences = ranked.iter().enumerate().map(|(other, (name, _))| (name.to_string(), allowed(other)));
            let mut translator = Translator::new(self);
            bind_tracks(&mut translator, &graph);
            translator.descend(Descent { index: graph.index(&n), sequences: sequences.collect() });
            let follows = translator.has_truth(&law(rules), true)?;
            let earlier: Vec<&str> = ranked[..rank].iter().map(|(name, _)| *name).collect();
            let same_index =
                if rank == 0 { String::new() } else { format!(", or {} at the same one", earlier.join(", ")) };
            let why = format!(
                "Each value of {sequence} is given or follows from its rule, which calls only smaller indices{same_index}.\n\
                 By induction the guess is right."
            );
            self.check(&why, &names, Formula::call(&graph.relation, &[&n, &v]), follows)?;
        }
        Ok(())
    }
}

/// The rules of the partial sums of `source`.
fn partial_sum_rules(sequence: &str, source: &str, offset: i64) -> Rules {
    let n = || Expr::variable("n");
    let rule = |from, body| Rule::plain("n", from, body);
    let later = Expr::binary(Operator::Add, Expr::term(sequence, n().plus(-1)), Expr::term(source, n()));
    let rules = vec![rule(offset.saturating_add(1), later), rule(offset, Expr::term(source, n()))];
    Rules { offset, given: Vec::new(), rules }
}

/// Says that [`VALUE`] is the given value at [`INDEX`], or else that of the first rule that applies.
fn law(rules: &Rules) -> Condition {
    let index = |comparison, at: i64| Condition::Compare(Expr::variable(INDEX), comparison, Expr::integer(at));
    let value = |expr: Expr| Condition::equal(Expr::variable(VALUE), expr);
    let given = |(at, term): &(i64, _)| {
        Condition::And(vec![index(Comparison::Equal, *at), value(Expr::integer(Clone::clone(term)))])
    };
    let mut cases: Vec<Condition> = rules.given.iter().map(given).collect();

    let leading = rules.given.iter().zip(rules.offset..).take_while(|((at, _), expected)| at == expected).count();
    let last_leading = rules.given[..leading].last().map(|(at, _)| index(Comparison::Greater, *at));
    let scattered = rules.given[leading..].iter().map(|(at, _)| index(Comparison::NotEqual, *at));
    let not_given: Vec<Condition> = last_leading.into_iter().chain(scattered).collect();

    for (number, rule) in rules.rules.iter().enumerate() {
        let earlier = rules.rules[..number].iter().filter(|earlier| may_overlap(earlier, rule));
        let mut parts = not_given.clone();
        parts.extend(earlier.map(|earlier| applies(earlier, rules.offset, Condition::And(Vec::new())).negated()));
        parts.push(applies(rule, rules.offset, value(rule.body.clone())));
        cases.push(Condition::And(parts));
    }
    Condition::Or(cases)
}

/// Says that the rule applies at [`INDEX`], which is at least the offset, and that `then` holds of its variable.
fn applies(rule: &Rule, offset: i64, then: Condition) -> Condition {
    let range = Range::from(&rule.variable, Expr::integer(rule.from));
    let body = rule.guard.iter().cloned().chain([then]);
    if rule.step == 1 {
        let variable = Expr::variable(INDEX).plus(-i128::from(rule.shift));
        let starts_late = i128::from(rule.from) + i128::from(rule.shift) > i128::from(offset);
        let parts = starts_late.then(|| range.condition()).into_iter().chain(body);
        return Condition::And(parts.collect()).substituted(&rule.variable, &variable);
    }
    let at_index = Condition::equal(Expr::variable(INDEX), rule.index());
    Condition::Exists(Box::new(range), Box::new(Condition::And([at_index].into_iter().chain(body).collect())))
}

fn may_overlap(first: &Rule, second: &Rule) -> bool {
    let modulus = dashu::base::Gcd::gcd(first.step.unsigned_abs(), second.step.unsigned_abs());
    (i128::from(first.shift) - i128::from(second.shift)) % i128::from(modulus) == 0
}
