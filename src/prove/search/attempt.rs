//! For each form of definition: what is guessed, and which proof is then tried.

use std::sync::Arc;

use dashu::integer::IBig;

use super::Workshop;
use super::target::{Target, placement};
use crate::linear::{Regular, msd_acceptor};
use crate::notation::{Condition, Expr, Form, Morphism, Rules};
use crate::numeration::{Order, System};
use crate::prove::cache::Key;
use crate::prove::error::Obstacle;
use crate::prove::extended::characterization;
use crate::prove::verify::{
    Candidate, Lemma, Placement, Proof, Proved, Slope, Supplier, set_name, start_name, uniform_length,
};
use crate::sequence::{self, Sequence};

/// The terms from which the signs of a constructed sequence are judged.
const SAMPLE: usize = 64;
const MAX_PLACEMENTS: usize = 8;
const MAX_RANKINGS: usize = 120;
const MAX_SEMIGROUP_STATES: usize = 2000;

/// One numeration system, and the most terms that a guess may use.
pub struct Attempt<'a> {
    pub shop: &'a Workshop<'a>,
    pub system: System,
    pub effort: usize,
}

type Outcome = Result<Arc<Lemma>, Obstacle>;

impl Supplier for Attempt<'_> {
    fn graph(&self, sequence: &str) -> Result<Proved, Obstacle> {
        let theory = self.shop.theory;
        let name = theory.original(sequence);
        if theory.is_circular(name) {
            return Err(Obstacle::Unsupported(format!("the definition of {name} goes in a circle")));
        }
        let mut group = theory.simple.recursive_group(name);
        group.sort();
        let leader = group.first().map_or(name, String::as_str);
        let lemma = self.cached(theory.key("graph", leader), || self.lemma(name, &group))?;
        if !theory.is_formula(name) && !self.shop.fruitful.borrow().contains(&self.system) {
            self.shop.fruitful.borrow_mut().push(self.system.clone());
        }
        lemma.about(name)
    }

    fn members(&self, sequence: &str) -> Result<Option<(Arc<Lemma>, String)>, Obstacle> {
        let theory = self.shop.theory;
        let name = theory.original(sequence);
        let by_condition = |variable: &str, from: i64, condition: &Condition| {
            let negative = |_| Obstacle::Unsupported(format!("the set {name} may have negative members"));
            let mut proof = self.proof(&format!("{name}.set"));
            proof.set(name, variable, u64::try_from(from).map_err(negative)?, condition).map_err(|obstacle| {
                match obstacle {
                    Obstacle::Fails { .. } => {
                        Obstacle::Unsupported(format!("the condition of {name} is not always defined"))
                    }
                    other => other,
                }
            })?;
            Ok(proof.finish(format!("Built the set of the terms of {name} from its definition.")))
        };
        let key = theory.key("set", name);
        let lemma = match (theory.form(name), theory.built(name).map(|sequence| &sequence.form)) {
            (Some(Form::Set { variable, from, condition }), _) => {
                self.cached(key, || by_condition(variable, *from, condition))
            }
            (Some(Form::Positions { source, value }), _) => self.cached(key, || {
                let has_value = Condition::equal(Expr::term(source, Expr::variable("n")), Expr::integer(value.clone()));
                by_condition("n", self.shop.offset(source)?, &has_value)
            }),
            (_, Some(sequence::Form::Members(system, members))) => self.cached(key, || {
                self.shares(system, name)?;
                let mut proof = self.proof(name);
                proof.adopt_set(name, &*msd_acceptor(system, members)?)?;
                Ok(proof.finish(format!("Took the automaton of the set {name} as its definition.")))
            }),
            _ => return Ok(None),
        };
        Ok(Some((lemma?, set_name(name))))
    }

    fn beatty(&self, slope: &Slope) -> Outcome {
        self.cached(Key { text: slope.name(), built: Vec::new() }, || self.floor_function(slope))
    }
}

impl Attempt<'_> {
    pub fn proof(&self, name: &str) -> Proof<'_> {
        Proof::new(name, &self.system, self)
    }

    fn cached(&self, key: Key, prove: impl FnOnce() -> Outcome) -> Outcome {
        self.shop.options.cache.get_or(key, &self.system, self.effort, prove)
    }

    fn shares(&self, system: &System, name: &str) -> Result<(), Obstacle> {
        if system.in_order(Order::Msd) != self.system {
            return Err(Obstacle::NotFound(format!(
                "{name} is given in {}, not in {}",
                system.name(),
                self.system.name()
            )));
        }
        Ok(())
    }

    fn lemma(&self, name: &str, group: &[String]) -> Outcome {
        if let Some((lemma, set)) = self.members(name)? {
            let members = lemma.relation(&set).ok_or_else(|| Obstacle::not_a_set(name))?.acceptor.clone();
            let offset = self.shop.offset(name)?;
            let listed = Sequence { offset, form: sequence::Form::Members(self.system.clone(), members) };
            let target = Target::of_sequence(name, &listed);
            return self.guess_and_check(name, vec![target], "showed that it lists its set in order", &|proof| {
                proof.enumeration(name, offset)
            });
        }
        if let Some(sequence) = self.shop.theory.built(name) {
            return self.given(name, sequence);
        }
        let offset = self.shop.offset(name)?;
        match self.shop.theory.form(name) {
            Some(Form::Rules(rules)) if group.is_empty() => self.formula(name, rules),
            Some(Form::Rules(_)) => self.recurrences(group),
            Some(Form::FixedPoint { morphism, .. }) => {
                let targets: Vec<Target> =
                    [self.shop.target(name)?].into_iter().chain(self.starts(name, name, morphism)?).collect();
                self.guess_and_check(name, targets, "showed that the word is its own image", &|proof| {
                    proof.fixed_point(name, morphism, offset)
                })
            }
            Some(Form::Image { source, morphism }) => {
                self.graph(source)?;
                let letters: Vec<i64> = morphism.rules.iter().flat_map(|(_, image)| image).copied().collect();
                let shift = letters.iter().min().map_or(0, |least| least.saturating_neg().max(0));
                let build =
                    |proof: &mut Proof| proof.image(name, Placement { offset, slope: 0, shift }, source, morphism);
                let Some(starts) = self.starts(name, source, morphism)? else {
                    let mut proof = self.proof(name);
                    build(&mut proof).map_err(|obstacle| self.not_total(name, obstacle))?;
                    return Ok(proof.finish(format!("Built {name} from its blocks.")));
                };
                self.guess_and_check(
                    name,
                    vec![starts],
                    &format!("checked it by induction; built {name} from these blocks"),
                    &build,
                )
            }
            Some(Form::PartialSums { source }) => {
                self.graph(source)?;
                self.guess_and_check(name, vec![self.shop.target(name)?], "checked the sums by induction", &|proof| {
                    proof.partial_sums(name, source, offset)
                })
            }
            _ => self.characterized(name),
        }
    }

    fn characterized(&self, name: &str) -> Outcome {
        let theory = self.shop.theory;
        let unknown = || Obstacle::Unsupported(format!("no method of proof is known for the definition of {name}"));
        let laws = characterization(&theory.simple, name, theory).ok_or_else(unknown)?;
        let check = |proof: &mut Proof| laws.iter().try_for_each(|(why, law)| proof.claim(why, law));
        self.guess_and_check(name, vec![self.shop.target(name)?], "checked laws that only the true terms meet", &check)
    }

    fn given(&self, name: &str, sequence: &Sequence) -> Outcome {
        let system = sequence.system();
        self.shares(system, name)?;
        let word = match &sequence.form {
            sequence::Form::Synchronized(_, pairs) => Err(msd_acceptor(system, pairs)?.into_owned()),
            sequence::Form::Automatic(_, word) if system.order() == Order::Msd => Ok(word.clone()),
            sequence::Form::Automatic(_, word) => Ok(word.reversed()?),
            _ => Ok(bounded(sequence)?.ok_or_else(|| {
                Obstacle::Unsupported(format!(
                    "{name} is regular and unbounded, which first-order logic cannot express"
                ))
            })?),
        };
        let least = word.iter().flat_map(|word| word.states().map(|state| word.output(state))).min();
        let shift = least.map_or(0, |least| least.saturating_neg().max(0));
        let automaton =
            word.map_or_else(Candidate::Pairs, |word| Candidate::Word(word.map_outputs(|it| it.saturating_add(shift))));
        let mut proof = self.proof(name);
        let placement = Placement { offset: sequence.offset.max(0), slope: 0, shift };
        proof.adopt(name, placement, &automaton).map_err(|obstacle| self.not_total(name, obstacle))?;
        Ok(proof.finish(format!("Took the automaton of {name} as its definition.")))
    }

    fn formula(&self, name: &str, rules: &Rules) -> Outcome {
        let mut placement = placement(name, rules.offset, &self.shop.terms(name, SAMPLE)?)?;
        for _ in 0..MAX_PLACEMENTS {
            let mut proof = self.proof(name);
            let track = match proof.formula(name, placement, rules) {
                Ok(()) => return Ok(proof.finish(format!("Built {name} from its formula."))),
                Err(Obstacle::Fails { at, .. }) => at.into_iter().next().unwrap_or_default(),
                Err(other) => return Err(other),
            };
            // Either the formula has no value there, which evaluation reports, or the value is too far below zero.
            let value = self.shop.term(name, &(&track + placement.origin()))?;
            let lift = i64::try_from(-&value / (track + IBig::ONE)).ok().filter(|_| value < IBig::ZERO);
            let Some(lift) = lift else { break };
            placement.shift = placement.shift.saturating_mul(2).saturating_add(1);
            placement.slope =
                if lift == 0 && placement.shift < 8 { placement.slope } else { lift.max(placement.slope) + 1 };
        }
        Err(Obstacle::Unsupported(format!("the formula of {name} could not be shown to have a value at every index")))
    }

    fn recurrences(&self, group: &[String]) -> Outcome {
        let rules = |name| match self.shop.theory.form(name) {
            Some(Form::Rules(rules)) => Some((name, rules)),
            _ => None,
        };
        let members: Vec<(&str, &Rules)> = group.iter().map(String::as_str).filter_map(rules).collect();
        let targets = group.iter().map(|name| self.shop.target(name)).collect::<Result<Vec<_>, _>>()?;
        self.guess_and_check(
            group.first().map_or("", String::as_str),
            targets,
            "checked the recurrence by induction",
            &|proof| {
                // A wrong ranking fails early and a wrong guess late, so the latest failure is the one to learn from.
                let mut latest: Option<(String, Vec<IBig>)> = None;
                for ranked in rankings(&members).take(MAX_RANKINGS) {
                    let mut trial = proof.clone();
                    match trial.recurrences(&ranked) {
                        Ok(()) => {
                            *proof = trial;
                            return Ok(());
                        }
                        Err(Obstacle::Fails { sentence, at }) => {
                            latest = latest.into_iter().chain([(sentence, at)]).max_by(|a, b| a.1.cmp(&b.1));
                        }
                        Err(other) => return Err(other),
                    }
                }
                let (sentence, at) = latest.unwrap_or_default();
                Err(Obstacle::Fails { sentence, at })
            },
        )
    }

    /// The starts of the blocks in `word`, the image of `source`, unless they are evenly spaced.
    fn starts<'t>(
        &'t self,
        word: &str,
        source: &'t str,
        morphism: &'t Morphism,
    ) -> Result<Option<Target<'t>>, Obstacle> {
        let offset = self.shop.offset(source)?;
        let terms = move |count| {
            let length = |letter: i64| morphism.image(letter).map_or(0, <[i64]>::len) as i64;
            let advance =
                |start: &mut i64, letter| Some(std::mem::replace(start, start.saturating_add(length(letter))));
            Ok(self.shop.terms(source, count)?.into_iter().scan(offset, advance).collect())
        };
        Ok(uniform_length(morphism).is_none().then(|| Target::new(&start_name(word), offset, terms)))
    }

    fn not_total(&self, name: &str, obstacle: Obstacle) -> Obstacle {
        match obstacle {
            Obstacle::Fails { .. } => Obstacle::Unsupported(format!("{name} does not have one value at every index")),
            other => other,
        }
    }
}

/// The automaton of a regular sequence that takes few values.
fn bounded(sequence: &Sequence) -> Result<Option<crate::automata::WordAutomaton>, Obstacle> {
    let regular: Option<Regular> = sequence.to_regular()?;
    Ok(regular.map(|regular| regular.to_word(MAX_SEMIGROUP_STATES)).transpose()?.flatten())
}

/// Every order of the items.
fn rankings<T: Copy>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    let count = (1..=items.len()).fold(1, usize::saturating_mul);
    (0..count).map(move |mut code| {
        let mut rest = items.to_vec();
        let mut pick = |size| {
            let at = code % size;
            code /= size;
            rest.remove(at)
        };
        (1..=items.len()).rev().map(&mut pick).collect()
    })
}
