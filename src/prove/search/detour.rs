//! Automata that are too large to learn from terms, guessed by way of a linear representation.

use crate::guess::{Class, Effort, Guess, Guesser, Oracle, pairs_of};
use crate::logic::Relation;
use crate::numeration::{System, Track};
use crate::prove::error::Obstacle;
use crate::sequence::Form;
use crate::walnut::Session;

/// Growth is judged by comparing so many terms with a part of them.
const SAMPLE: usize = 1 << 12;
const PART: usize = 32;

/// The sums of the terms before each index. Those of a bounded sequence have a representation of lower rank.
struct Sums<'a> {
    source: &'a mut dyn Oracle,
    sums: Vec<i64>,
}

impl Oracle for Sums<'_> {
    fn prefix(&mut self, count: usize) -> &[i64] {
        let add = |sum: &mut i64, term: &i64| Some(std::mem::replace(sum, sum.checked_add(*term)?));
        self.sums = self.source.prefix(count).iter().scan(0, add).collect();
        &self.sums
    }
}

/// A synchronized automaton for terms that are natural numbers, and bounded or of linear growth.
pub fn through_representation(
    system: &System,
    terms: &mut dyn Oracle,
    max_terms: usize,
) -> Result<Option<Guess>, Obstacle> {
    let sample = terms.prefix(SAMPLE);
    let largest = |count: usize| sample.iter().take(count).copied().max().unwrap_or(0);
    if largest(SAMPLE) > largest(SAMPLE / PART) {
        return linear_growth(system, terms, max_terms);
    }
    let Some(guess) = linear_growth(system, &mut Sums { source: terms, sums: Vec::new() }, max_terms)? else {
        return Ok(None);
    };
    let Form::Synchronized(_, sums) = guess.form else { return Ok(None) };
    let mut session = Session::new();
    session.define_system(system.clone());
    session.define("sums", Relation::new(vec![Track::Number(system.clone()); 2], sums));
    let steps = session.evaluate(&format!("?{} Ex,y $sums(n,x) & $sums(n+1,y) & y=x+v", system.name()))?;
    Ok(Some(Guess { form: Form::Synchronized(system.clone(), steps.relation.acceptor), ..guess }))
}

fn linear_growth(system: &System, terms: &mut dyn Oracle, max_terms: usize) -> Result<Option<Guess>, Obstacle> {
    let sample = terms.prefix(SAMPLE);
    let largest = |count: usize| sample.iter().take(count).copied().max().unwrap_or(0) as f64;
    if !(0.6..1.7).contains(&(largest(SAMPLE) / largest(SAMPLE / PART) / PART as f64)) {
        return Ok(None);
    }
    let effort = Effort { max_terms, ..Effort::default() };
    let Some(guess) = Guesser::new(std::slice::from_ref(system), &[Class::Regular], effort)?.next(terms)? else {
        return Ok(None);
    };
    let Form::Regular(_, representation) = &guess.form else { return Ok(None) };
    let pairs = pairs_of(system, representation)?;
    Ok(pairs.map(|pairs| Guess { form: Form::Synchronized(system.clone(), pairs), ..guess }))
}
