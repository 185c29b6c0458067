//! The terms that the search looks at: the subject's, and those of the catalogue.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use dashu::integer::IBig;

use super::view::{Lens, MAX_TERM, View};
use super::{MineError, Miner, Subject};
use crate::catalogue::Catalogue;
use crate::notation::{Definitions, Evaluator, ExprKind, Form, Node, OutsideError, Quadratic, Resolver, Terms};
use crate::numeration::{self, System};
use crate::prove::{Known, Library};
use crate::sequence::Sequence;
use crate::support::{limits, parallel};

const OTHER_TERMS: usize = 1 << 12;
/// So many terms are kept whatever their size.
const FIRST_TERMS: usize = 64;
/// The fields that are tried when the numeration system names none.
const USUAL_RADICANDS: [u64; 3] = [5, 2, 3];

pub struct Material {
    pub plain: View,
    views: Vec<View>,
    /// The views that have level sets worth comparing, with the values.
    pub levels: Vec<(View, Vec<i64>)>,
    pub first_terms: Vec<IBig>,
    /// Gives terms at any index, if the subject has an automaton or a linear representation.
    pub sequence: Option<Arc<Sequence>>,
    pub radicands: Vec<u64>,
    /// The integer whose powers are worth looking at.
    pub base: Option<i64>,
    pub others: Vec<Arc<View>>,
}

#[derive(Default)]
pub struct Seen(Mutex<BTreeMap<String, Arc<View>>>);

impl Material {
    pub fn new(subject: &Subject, definitions: &Definitions, library: &Shelf, count: usize) -> Result<Self, MineError> {
        let (plain, first_terms) = match &subject.sequence {
            Some(sequence) => {
                let first_terms = sequence.first_terms(FIRST_TERMS)?;
                (
                    View::plain(&subject.name, sequence.offset, small(sequence.terms(&sequence.offset.into())?, count)),
                    first_terms,
                )
            }
            None => {
                let mut evaluator = Evaluator::new(definitions, library);
                let (offset, first_terms) =
                    (evaluator.offset(&subject.name)?, evaluator.terms(&subject.name, FIRST_TERMS)?);
                let terms = (offset..).map(|n| evaluator.term(&subject.name, &n.into()));
                (View::plain(&subject.name, offset, small(terms, count)), first_terms)
            }
        };
        let lenses = [Lens::Plain, Lens::Steps, Lens::Sums, Lens::Parity, Lens::Member];
        let is_binary = plain.few_values().is_some_and(|counts| counts.len() <= 2);
        let suits = |lens: &Lens| !(is_binary && matches!(lens, Lens::Steps | Lens::Parity));
        let views: Vec<View> = lenses.into_iter().filter(suits).filter_map(|lens| plain.through(lens)).collect();
        let values = |view: &View| if view.lens == Lens::Member { vec![1] } else { view.notable_values() };
        let levels =
            views.iter().filter(|view| view.lens != Lens::Sums).map(|view| (view.clone(), values(view))).collect();
        let (radicands, base) = match subject.sequence.as_ref().map(|sequence| sequence.system()) {
            Some(system) => (radicand(system).into_iter().collect(), integer_base(system)),
            None => (USUAL_RADICANDS.to_vec(), Some(2)),
        };
        let sequence = subject.sequence.clone();
        Ok(Self { plain, views, levels, first_terms, sequence, radicands, base, others: Vec::new() })
    }

    pub fn views<'a>(&'a self, lenses: &'a [Lens]) -> impl Iterator<Item = &'a View> {
        self.views.iter().filter(|view| lenses.contains(&view.lens))
    }

    /// Adds the catalogue's sequences, as far as the time allows. One that the subject is defined by, or that is
    /// defined by the subject, would only give its definition back.
    pub fn add_catalogue(&mut self, name: &str, used: &[String], definitions: &Definitions, miner: &Miner) {
        let (catalogue, seen) = (miner.catalogue, || miner.seen.0.lock().unwrap_or_else(PoisonError::into_inner));
        let mut ids = catalogue.ids();
        ids.retain(|id| id != name && !used.contains(id) && definitions.get(id).is_none());
        let load = |id: &String| {
            limits::check().ok()?;
            if let Some(Known::Defined(theirs)) = catalogue.known(id).ok()?
                && theirs.sequences.iter().any(|definition| definition.form.sequences().iter().any(|used| used == name))
            {
                return None;
            }
            if let Some(view) = seen().get(id) {
                return Some(view.clone());
            }
            let terms = catalogue.resolve(id).ok()??;
            // Terms that grow fast leave the range of a machine word long before the end.
            let chunks = [(0, 64), (64, 448), (512, OTHER_TERMS - 512)].into_iter();
            let all = chunks.map_while(|(skipped, count)| terms.run(terms.offset() + skipped, count).ok()).flatten();
            let view = Arc::new(View::plain(id, terms.offset(), small(all.map(Ok::<_, ()>), OTHER_TERMS)));
            limits::check().ok()?;
            seen().insert(id.clone(), view.clone());
            Some(view)
        };
        self.others = parallel::map(&ids, load).into_iter().flatten().collect();
    }
}

/// The first terms, up to one that fails or is too large, or until the time is up.
fn small<E>(terms: impl Iterator<Item = Result<IBig, E>>, count: usize) -> Vec<i64> {
    let in_time = terms.take(count).enumerate().take_while(|(at, _)| at % 256 != 255 || limits::check().is_ok());
    in_time
        .map_while(|(_, term)| i64::try_from(term.ok()?).ok().filter(|term| term.unsigned_abs() < MAX_TERM as u64))
        .collect()
}

fn integer_base(system: &System) -> Option<i64> {
    match system.definition()? {
        numeration::Definition::Base(base) => Some((*base).into()),
        _ => None,
    }
}

/// The square-free `d` such that the place values grow as powers of a number of the field of `sqrt(d)`.
fn radicand(system: &System) -> Option<u64> {
    (1..=6).find_map(|period| {
        let [u, v, w, x] = [0, 1, 2, 3].map(|step| system.place_value(12 + step * period));
        // If w = p*v + q*u and x = p*w + q*v, the discriminant is p^2 + 4*q.
        let determinant = Some(&v * &v - &u * &w).filter(|determinant| !determinant.is_zero())?;
        let whole = |numerator: IBig| (&numerator % &determinant).is_zero().then(|| numerator / &determinant);
        let (p, q) = (whole(&w * &v - &u * &x)?, whole(&v * &x - &w * &w)?);
        Some(Quadratic::sqrt(&(&p * &p + q * 4u8).into())?.radicand()).filter(|&radicand| radicand > 1)
    })
}

/// Whether the definition is one floor of a line, which no formula can improve on.
pub fn is_plain_formula(definitions: &Definitions, name: &str) -> bool {
    let Some(Form::Rules(rules)) = definitions.get(name).map(|definition| &definition.form) else { return false };
    let [rule] = &rules.rules[..] else { return false };
    let calls = Node::Expr(&rule.body).descendants().filter(|node| match node {
        Node::Expr(expr) => {
            !matches!(expr.kind, ExprKind::Binary(..) | ExprKind::Negate(_))
                && !node.children().is_empty()
                && expr.constant().is_none()
        }
        Node::Condition(_) => true,
    });
    rule.body.sequences().is_empty() && calls.count() <= 1
}

/// The catalogue, and the subject if it came from a file that holds only an automaton.
pub struct Shelf<'a> {
    pub catalogue: &'a Catalogue,
    pub loose: Option<(&'a str, &'a Arc<Sequence>)>,
}

impl Resolver for Shelf<'_> {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        match self.loose {
            Some((loose, sequence)) if loose == name => Ok(Some(sequence.clone())),
            _ => self.catalogue.resolve(name),
        }
    }
}

impl Library for Shelf<'_> {
    fn known(&self, name: &str) -> Result<Option<Known>, OutsideError> {
        match self.loose {
            Some((loose, sequence)) if loose == name => Ok(Some(Known::Built(sequence.clone()))),
            _ => self.catalogue.known(name),
        }
    }
}
