use std::sync::Arc;

use dashu::integer::IBig;

use super::*;
use crate::notation::{Claim, Definitions, Evaluator, OutsideError, Resolver, Terms};
use crate::oeis::{Entry, Origin, TermList};

#[derive(Clone)]
struct Listed(i64, Vec<IBig>);

impl Terms for Listed {
    fn offset(&self) -> i64 {
        self.0
    }

    fn never_falls(&self) -> bool {
        self.1.is_sorted()
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        Ok(usize::try_from(n - self.0).ok().and_then(|at| self.1.get(at)).cloned())
    }
}

/// Ours is `a`, and any other name is the entry.
struct Pair(Listed, Listed);

impl Resolver for Pair {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        Ok(Some(Arc::new(if name == "a" { self.0.clone() } else { self.1.clone() })))
    }
}

const TARGET: u32 = 900_000;

fn big(terms: impl IntoIterator<Item = i64>) -> Vec<IBig> {
    terms.into_iter().map(IBig::from).collect()
}

fn noise(seed: u64, count: usize, values: std::ops::Range<i64>) -> Vec<i64> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| random.i64(values.clone())).collect()
}

/// The target, with offset 1, among entries of noise and of long runs of 0s and 1s.
fn store_with(target: &[IBig]) -> Store {
    let entry = |number, terms| Entry { offset: Some(1), terms, ..Entry::new(ANumber::new(number).unwrap()) };
    let mut entries = vec![entry(TARGET, target.to_vec())];
    entries.extend((1..100).map(|seed| entry(seed, big(noise(seed.into(), 60, 0..2 + i64::from(seed % 7))))));
    entries.extend((100..130).map(|run| entry(run, big((0..200).map(|n| i64::from(n % run == 99))))));
    Store::default().with_entries(Origin::Entry, &entries).unwrap()
}

fn look_up(store: &Store, text: &str) -> Matches {
    Search::default().run(store, Query::List(&TermList::read_pattern("in", text).unwrap())).unwrap()
}

fn look_up_sequence(store: &Store, terms: &Listed) -> Matches {
    Search::default().run(store, Query::Sequence { terms, is_fast: true }).unwrap()
}

#[test]
fn terms_are_found_anywhere_and_in_spite_of_flaws() {
    let huge = IBig::from(10).pow(50);
    let mut target = big([4, 9, -31, 77, 5, 120, -64, 18, 250, 33, 71, 12, 900, 41]);
    target.push(huge.clone());
    let store = store_with(&target);
    for (text, transform, shift, fit) in [
        ("77, 5, 120, -64", "identity", 3, Fit::Whole),
        (&format!("900, 41, {huge}"), "identity", 12, Fit::Whole),
        ("9, _, 77, _, 120", "identity", 1, Fit::Whole),
        ("9, 31, 77, 5, 120, 64", "signs dropped", 1, Fit::Whole),
        ("1, 1, 4, 9, -31, 77, 5, 120, -64", "identity", -2, Fit::Whole),
        ("0, 0, -31, 77, 5, 120, -64, 18, 250", "identity", 0, Fit::DifferingStart),
        ("4, 9, -31, 77, 6, 120, -64, 18, 250", "identity", 0, Fit::OneWrongTerm),
        ("4, -31, 5, -64, 250, 71, 900", "bisection of the entry", 0, Fit::Whole),
    ] {
        let hit = &look_up(&store, text).matches[0];
        assert_eq!((hit.id.number(), hit.transform.as_str(), hit.shift, hit.fit), (TARGET, transform, shift, fit));
    }
    // This has the huge term's fingerprint.
    assert!(look_up(&store, &format!("900, 41, {}", huge + 4_294_967_291u64)).matches.is_empty());
    assert!(look_up(&store, "17, 3, 25, 8, 1, 14, 29, 6, 22, 11, 0, 19").matches.is_empty());
}

/// The notation's evaluator makes each entry, and then checks the relation that the matcher prints.
#[test]
fn each_transform_leads_to_its_entry_with_a_true_relation() {
    let wide = Listed(0, big(noise(1000, 600, 0..1000)));
    let ternary = Listed(0, big(noise(1001, 600, 0..3)));
    let rising = Listed(1, big(noise(1002, 600, 0..3).iter().zip(0..).map(|(step, n)| 3 * n + 1 + step)));
    let drifting = Listed(0, big(noise(1003, 600, 0..60).iter().zip(0..).map(|(step, n)| 9 * n + step)));
    for (ours, definition, count, transform) in [
        (&wide, "e(n) = 3*a(n) - 2*n + 1000", 30, "scaling by 3, then -2*n, then +1000"),
        (&wide, "e = differences(a)", 30, "differences"),
        (&wide, "e = partial_sums(partial_sums(a))", 30, "partial sums, then partial sums"),
        (&wide, "d(n) = a(2*n+1); e = differences(d)", 30, "odd bisection, then differences"),
        (&wide, "e(n) = a(n) mod 5", 40, "mod 5"),
        (&wide, "e(n) = a(F(n))", 14, "values at F(k)"),
        (&wide, "e(n) = a(L(n))", 13, "values at L(k)"),
        (&wide, "e(n) = a(2^n)", 10, "values at 2^k"),
        (&ternary, "e = positions(a, 2)", 60, "positions of 2"),
        (&ternary, "e = run_lengths(a)", 80, "run lengths"),
        (&ternary, "e = image(a, 0->1, 1->0, 2->2)", 60, "relabelling 0->1, 1->0, 2->2"),
        (&rising, "e = complement(a)", 90, "complement"),
        (&rising, "e = characteristic(a)", 120, "characteristic function"),
        (&drifting, "e = {n >= 0 : for all k < n: a(k) < a(n)}", 40, "positions of records"),
        (&drifting, "p = {n >= 0 : for all k < n: a(k) < a(n)}; e(n) = a(p(n)) for n >= 1", 30, "records"),
    ] {
        let definitions = Definitions::parse(definition).unwrap();
        let source = Pair(ours.clone(), ours.clone());
        let target = Evaluator::new(&definitions, &source).terms("e", count).expect(definition);
        let found = look_up_sequence(&store_with(&target), ours);
        let hit = found.matches.first().unwrap_or_else(|| panic!("{definition}"));
        assert_eq!((hit.id.number(), hit.transform.as_str(), hit.terms_compared), (TARGET, transform, count));

        let definitions = Definitions::parse(&hit.definitions.join("; ")).unwrap();
        let both = Pair(ours.clone(), Listed(1, target));
        let claim = Claim::parse(&hit.claim, &definitions).unwrap();
        let search = Evaluator::new(&definitions, &both).search(&claim, count as u64).unwrap();
        assert!(search.counterexample.is_none() && search.checked == count as u64, "{}", hit.relation);
    }
}

#[test]
fn an_entry_that_departs_late_is_a_near_miss_and_no_match() {
    let ours = Listed(1, big(noise(2000, 3000, 0..2)));
    let mut target = ours.1[..2500].to_vec();
    assert_eq!(look_up_sequence(&store_with(&target), &ours).matches[0].terms_compared, 2500);
    target[2399] += 1;
    let found = look_up_sequence(&store_with(&target), &ours);
    assert!(found.matches.is_empty());
    assert_eq!(found.near_misses[0].first_difference.as_ref().unwrap().n, 2400);
}

#[test]
fn a_long_run_of_zeros_does_not_bury_the_true_hit() {
    let tail = noise(3000, 40, 2..50);
    let ours = Listed(0, big([0; 90].into_iter().chain(tail.iter().copied())));
    let target = big([0; 90].into_iter().chain(tail).map(|term| 2 * term + 1));
    assert_eq!(look_up_sequence(&store_with(&target), &ours).matches[0].id.number(), TARGET);
}
