//! The questions that are usually asked of a proved sequence.

use std::sync::Arc;

use super::facts::{Fact, solve};
use crate::notation::{Definitions, Expr, OutsideError, Resolver, Terms};
use crate::numeration::Definition;
use crate::prove::search::with_share;
use crate::prove::{Known, Library, Options};
use crate::sequence::{Form, Sequence};
use crate::support::limits::Budget;

/// The facts about a proved sequence that are usually asked for. It returns what it has when the time is up.
pub fn survey(name: &str, sequence: &Arc<Sequence>, options: &Options) -> Vec<Fact> {
    let (families, block) = match sequence.system().definition() {
        Some(Definition::Base(base)) => (
            vec![format!("{base}^k"), format!("{base}^k - 1"), format!("{base}^k + 1")],
            Some(format!("{base}^k..{base}^(k + 1) - 1")),
        ),
        _ if sequence.system().short_name() == "fib" => {
            (["F(k)", "L(k)", "3*F(k)", "F(k) - 1"].map(String::from).to_vec(), Some("F(k)..F(k + 1) - 1".to_owned()))
        }
        _ => (Vec::new(), None),
    };
    let mut questions: Vec<(String, &[&str])> = Vec::new();
    if matches!(sequence.form, Form::Members(..)) {
        questions.push((format!("{name}(n)"), &["closed form", "recurrence"]));
        questions.push((format!("frequency(n in {name}, n)"), &["number"]));
    } else {
        questions.push((format!("{name}(n)"), &["values", "frequency"]));
        questions.push((format!("{name}(n + 1) - {name}(n)"), &["values", "bound"]));
        questions.extend(families.iter().map(|index| (format!("{name}({index})"), &["closed form"][..])));
        questions.extend(
            block.map(|range| (format!("sum({name}(n), n = {range})"), &["closed form", "recurrence", "growth"][..])),
        );
    }
    let (none, library) = (Definitions::default(), Only(sequence.clone()));
    let answer = |(question, wanted): (String, &'static [&str])| {
        let solution = Expr::parse(&question, &none)
            .ok()
            .and_then(|expr| with_share(0.5, || solve(&expr, None, &none, &library, options)).ok());
        solution.unwrap_or_default().facts.into_iter().filter(move |fact| wanted.contains(&fact.kind))
    };
    Budget::current().with_time(options.time).run(|| questions.into_iter().flat_map(answer).collect())
}

/// A library in which every name is one sequence.
struct Only(Arc<Sequence>);

impl Resolver for Only {
    fn resolve(&self, _: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        Ok(Some(self.0.clone()))
    }
}

impl Library for Only {
    fn known(&self, _: &str) -> Result<Option<Known>, OutsideError> {
        Ok(Some(Known::Built(self.0.clone())))
    }
}
