//! Streams against single terms, and both against formulas.

mod files;
mod streams;

use dashu::rational::RBig;

use super::*;
use crate::linear::tests::random_representation;
use crate::numeration::Comparison;

const SYSTEMS: [&str; 6] = ["msd_2", "lsd_3", "msd_fib", "lsd_fib", "msd_ost_3_1_per_1_2", "msd_neg_fib"];

fn system(name: &str) -> System {
    System::named(name).unwrap()
}

fn relation(system: &System, coefficients: &[i32], comparison: Comparison, constant: i64) -> Acceptor {
    let coefficients: Vec<IBig> = coefficients.iter().map(|&coefficient| coefficient.into()).collect();
    Acceptor::clone(&system.constraint(&coefficients, comparison, &constant.into()).unwrap())
}

/// Checks single terms and the stream, from a small and from a large index.
fn assert_terms(sequence: &Sequence, count: usize, expected: impl Fn(&IBig) -> IBig) {
    for (from, count) in [(IBig::from(sequence.offset), count), (IBig::from(2).pow(100) - 70, 150)] {
        let terms: Vec<IBig> = sequence.terms(&from).unwrap().take(count).map(Result::unwrap).collect();
        assert_eq!(terms.len(), count);
        for (at, term) in terms.iter().enumerate().filter(|(at, _)| *at < 150 || at % 97 == 0) {
            assert_eq!(*term, expected(&(&from + at)), "{} at {from} + {at}", sequence.system());
        }
        assert_eq!(sequence.term(&(from + count - 1)).unwrap(), terms[count - 1]);
    }
}

#[test]
fn regular_streams_are_exact_across_table_sizes_and_overflow() {
    let mut random = fastrand::Rng::with_seed(5);
    for system in SYSTEMS.map(system) {
        let small = random_representation(&mut random, system.digits(), 4);
        let large = LinearRepresentation::radix(system.digits(), 1000);
        let with_fractions = Regular::new(&system, &small).unwrap();
        for form in [Form::Regular(system.clone(), small), Form::Regular(system.clone(), large), with_fractions.into()]
        {
            let sequence = Sequence { offset: 1, form };
            assert_terms(&sequence, if system.is_signed() { 200 } else { 12_000 }, |n| sequence.term(n).unwrap());
        }
    }
}

#[test]
fn synchronized_terms_may_be_longer_than_their_index() {
    for system in SYSTEMS.map(system) {
        let pairs = relation(&system, &[3, -1], Comparison::Equal, -1000);
        assert_terms(&Sequence { offset: 0, form: Form::Synchronized(system, pairs) }, 1000, |n| 3 * n + 1000);
    }
}

#[test]
fn members_are_unranked() {
    for system in SYSTEMS.map(system) {
        let pairs = relation(&system, &[1, -3], Comparison::Equal, 2);
        let set = match system.order() {
            crate::numeration::Order::Msd => pairs.without_tracks_padded(&[1]).unwrap(),
            crate::numeration::Order::Lsd => pairs.without_tracks(&[1]).unwrap().with_trailing_zeros_dropped().unwrap(),
        };
        assert_terms(&Sequence { offset: 1, form: Form::Members(system, set) }, 1000, |n| 3 * n - 1);
    }
}

#[test]
fn a_thin_set_has_a_limit_and_a_finite_one_an_end() {
    let binary = system("msd_2");
    let step = |ones: &i32, letter: &[i32]| Some(ones + letter[0]).filter(|&ones| ones < 2);
    let powers = Acceptor::explore(vec![binary.digits().clone()], 0, step, |&ones| ones == 1).unwrap();
    let powers = Sequence { offset: 0, form: Form::Members(binary.clone(), powers) };
    assert_eq!(powers.term(&1000.into()).unwrap(), IBig::from(2).pow(1000));
    assert!(matches!(powers.term(&IBig::from(10).pow(30)), Err(SequenceError::Limit(_))));
    let few = Sequence { offset: 1, form: Form::Members(binary.clone(), relation(&binary, &[1], Comparison::Less, 5)) };
    assert_eq!(few.first_terms(10).unwrap(), [0, 1, 2, 3, 4].map(IBig::from));
    assert!(matches!(few.term(&6.into()), Err(SequenceError::NoTerm { .. })));
    assert!(matches!(few.term(&0.into()), Err(SequenceError::BelowOffset { .. })));
}

#[test]
fn a_relation_that_is_no_total_function_is_reported() {
    let fib = system("msd_fib");
    let of = |pairs| Sequence { offset: 0, form: Form::Synchronized(fib.clone(), pairs) };
    assert_eq!(of(relation(&fib, &[1, 1], Comparison::Equal, 3)).first_terms(9).unwrap(), [3, 2, 1, 0].map(IBig::from));
    let many = of(relation(&fib, &[1, -1], Comparison::AtLeast, 0));
    assert!(matches!(many.term(&4.into()), Err(SequenceError::NotAFunction { .. })));
}

#[test]
fn a_fraction_is_reported_at_its_index() {
    let binary = system("msd_2");
    let half = Regular::identity(&binary).unwrap().starting_at(5).unwrap().scaled(&(RBig::ONE / RBig::from(2)));
    let halves = Sequence { offset: 0, form: half.unwrap().into() };
    assert_eq!(halves.first_terms(5).unwrap().len(), 5);
    assert!(matches!(halves.first_terms(9), Err(SequenceError::NotAnInteger { n }) if n == 5.into()));
}

#[test]
fn a_linear_file_is_read_back_and_damage_is_reported() {
    let fib = system("lsd_fib");
    let written = random_representation(&mut fastrand::Rng::with_seed(7), fib.digits(), 3);
    let written = written.scaled(&(RBig::ONE / RBig::from(3)));
    let text = Sequence::linear_file(&fib, 2, &written);
    assert!(Sequence::is_linear_file(&text));
    let read = Sequence::read_linear_file("f", &text).unwrap();
    assert!(
        matches!(read, Sequence { offset: 2, form: Form::Regular(system, read) } if system == fib && read == written)
    );
    let newer = Sequence::read_linear_file("f", &text.replace("format = 1", "format = 2")).unwrap_err();
    assert!(newer.to_string().starts_with("f:1:10: this version reads format 1, not 2"));
    for mutant in crate::support::mutator::mutants(&[&text], 1).take(500) {
        let _ = Sequence::read_linear_file("f", &mutant).map(|sequence| sequence.first_terms(3));
    }
}
