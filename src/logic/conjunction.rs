//! Existentially quantified conjunctions: the order of products and projections.
//!
//! Each variable is projected as soon as the parts that read it have been joined, cheapest first. A sentence needs
//! no projection at all, so that order races against a search that stops at the first witness.

use super::LogicError;
use super::workspace::{Part, Var, Workspace, union};
use crate::automata::{Component, Search};
use crate::numeration::Order;
use crate::support::race::race;

/// A search through at most this many tuples is not worth a race.
const SMALL_SEARCH_BITS: f64 = 14.0;

impl Workspace {
    /// `∃ quantified: ⋀ parts`. The last projection repairs `last_padding`, and those before it the workspace's.
    pub fn exists(
        &self,
        quantified: &[Var],
        mut parts: Vec<Part>,
        last_padding: Option<Order>,
    ) -> Result<Part, LogicError> {
        if self.padding.is_some() {
            if parts.iter().any(|part| part.truth() == Some(false)) {
                return Ok(Part::constant(false));
            }
            parts.retain(|part| part.truth().is_none());
        }
        if !variables_of(&parts).iter().all(|variable| quantified.contains(variable)) {
            return self.eliminate(quantified, parts, last_padding);
        }
        let states: f64 = parts.iter().map(|part| (part.acceptor.state_count() as f64).log2()).sum();
        if parts.len() <= 2 || states <= SMALL_SEARCH_BITS {
            return self.satisfiable(&parts);
        }
        race(&[&|| self.eliminate(quantified, parts.clone(), None).map(Some), &|| self.satisfiable(&parts).map(Some)])
    }

    fn eliminate(
        &self,
        quantified: &[Var],
        mut parts: Vec<Part>,
        last_padding: Option<Order>,
    ) -> Result<Part, LogicError> {
        loop {
            let pending: Vec<Var> =
                variables_of(&parts).into_iter().filter(|variable| quantified.contains(variable)).collect();
            let cost = |variable: &Var| self.cost(parts.iter().filter(|part| part.variables.contains(variable)));
            let Some(&chosen) = pending.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
                let joined = self.conjoin(parts)?;
                return if last_padding == self.padding {
                    Ok(joined)
                } else {
                    self.project(&joined, &[], last_padding)
                };
            };
            let mut bucket: Vec<Part> = parts.extract_if(.., |part| part.variables.contains(&chosen)).collect();
            // Parts that add no track narrow the bucket for free.
            let read = variables_of(&bucket);
            bucket.extend(parts.extract_if(.., |part| part.variables.iter().all(|variable| read.contains(variable))));
            let elsewhere = variables_of(&parts);
            let done: Vec<Var> = pending.into_iter().filter(|variable| !elsewhere.contains(variable)).collect();
            if parts.is_empty() && done.len() == read.len() {
                return self.satisfiable(&bucket);
            }
            if parts.is_empty() {
                return self.project(&self.conjoin(bucket)?, &done, last_padding);
            }
            // Unpadded words must keep their length, which a part without tracks cannot tell.
            if self.padding.is_none() && done.len() == read.len() {
                bucket.append(&mut parts);
                return self.project(&self.conjoin(bucket)?, quantified, last_padding);
            }
            let projected = self.project(&self.conjoin(bucket)?, &done, self.padding)?;
            match projected.truth() {
                Some(false) if self.padding.is_some() => return Ok(Part::constant(false)),
                Some(true) => {}
                _ => parts.push(projected),
            }
        }
    }

    /// Joins parts two at a time, the cheapest pair first.
    pub fn conjoin(&self, mut parts: Vec<Part>) -> Result<Part, LogicError> {
        loop {
            let pairs = (0..parts.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
            let costs = pairs.map(|(first, second)| (self.pair_cost(&parts[first], &parts[second]), first, second));
            let Some((_, first, second)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                return Ok(parts.pop().unwrap_or_else(|| Part::constant(true)));
            };
            let other = parts.swap_remove(second);
            parts[first] = self.combine(&parts[first], &other, |left, right| left && right)?;
        }
    }

    fn pair_cost(&self, left: &Part, right: &Part) -> f64 {
        // Parts with no common variable multiply in full, and two negated ones prune nothing.
        let apart = !left.variables.iter().any(|variable| right.variables.contains(variable));
        self.cost([left, right].into_iter())
            + 3.0 * f64::from(u8::from(apart) + u8::from(left.negated && right.negated))
    }

    /// The logarithm of a bound on the product's table.
    fn cost<'a>(&self, parts: impl Iterator<Item = &'a Part> + Clone) -> f64 {
        let variables = union(parts.clone().map(|part| &part.variables[..]));
        let letters: f64 = variables.iter().map(|&variable| (self.tracks[variable].digits().len() as f64).log2()).sum();
        letters + parts.map(|part| (part.acceptor.state_count() as f64).log2()).sum::<f64>()
    }

    fn satisfiable(&self, parts: &[Part]) -> Result<Part, LogicError> {
        let variables = variables_of(parts);
        let vouched = union(parts.iter().filter(|part| !part.negated).map(|part| &part.variables[..]));
        let unchecked = variables.iter().filter(|variable| !vouched.contains(variable));
        let validity = unchecked.map(|&variable| self.validity(variable)).collect::<Result<Vec<_>, _>>()?;
        let mut all: Vec<&Part> = parts.iter().chain(validity.iter().flatten()).collect();
        all.sort_by_key(|part| part.negated);
        let required = all.partition_point(|part| !part.negated);
        let mut search = Search::new(
            &self.alphabets(&variables),
            all.iter().map(|part| part.component(&variables, !part.negated)).collect(),
        )?;
        Ok(Part::constant(search.next_word(|accepts| !accepts[required..].contains(&true))?.is_some()))
    }
}

impl Part {
    pub fn component(&self, variables: &[Var], required: bool) -> Component<'_> {
        Component { acceptor: &self.acceptor, positions: self.positions_in(variables), required }
    }
}

fn variables_of(parts: &[Part]) -> Vec<Var> {
    union(parts.iter().map(|part| &part.variables[..]))
}
