//! Operations on representations, against plain arithmetic on their values.

mod exact;

use dashu::rational::RBig;

use super::*;
use crate::automata::Digits;
use crate::numeration::{Comparison, System};

const SYSTEMS: [&str; 6] = ["msd_2", "lsd_3", "msd_fib", "lsd_fib", "msd_pell", "msd_neg_fib"];

fn system(name: &str) -> System {
    System::named(name).unwrap()
}

pub fn random_representation(random: &mut fastrand::Rng, digits: &Digits, rank: usize) -> LinearRepresentation {
    let mut vector = || Vector::from_dense((0..rank).map(|_| [0, 0, 1, 1, -1, 2][random.usize(..6)]));
    let matrices = (0..digits.len()).map(|_| Matrix::new((0..rank).map(|_| vector()).collect())).collect();
    LinearRepresentation::new(digits.clone(), vector(), matrices, vector())
}

fn at(function: &Regular, n: i64) -> RBig {
    function.value(&n.into()).unwrap()
}

#[test]
fn operations_agree_with_arithmetic_on_the_values() {
    let mut random = fastrand::Rng::with_seed(2);
    for system in SYSTEMS.map(system) {
        let given = random_representation(&mut random, system.digits(), 3);
        let f = Regular::new(&system, &given).unwrap();
        let g = Regular::new(&system, &random_representation(&mut random, system.digits(), 2)).unwrap();
        let (difference, product) = (f.minus(&g).unwrap(), f.times(&g).unwrap());
        let (composed, sums) = (g.at_affine(2, 1).unwrap(), g.partial_sums(2).unwrap());
        let identity = Regular::identity(&system).unwrap();
        for n in if system.is_signed() { -30..30 } else { 0..60 } {
            assert_eq!(at(&f, n), given.value(&system.encode(&n.into()).unwrap()).unwrap());
            assert_eq!(at(&identity, n), n.into());
            assert_eq!(at(&difference, n), at(&f, n) - at(&g, n));
            assert_eq!(at(&product, n), at(&f, n) * at(&g, n));
            assert_eq!(at(&composed, n), at(&g, 2 * n + 1));
            assert_eq!(at(&sums, n), (2..=n).fold(RBig::ZERO, |sum, m| sum + at(&g, m)));
        }
    }
}

#[test]
fn minimization_is_canonical() {
    let mut random = fastrand::Rng::with_seed(3);
    let digits = Digits::below(2);
    for rank in 1..8 {
        let [f, g] = [rank, 4].map(|rank| random_representation(&mut random, &digits, rank));
        let minimal = f.minimized().unwrap();
        assert!(minimal.rank() <= rank);
        assert_eq!(g.plus(&f).minus(&g).minimized().unwrap(), minimal);
        assert_eq!(f.minus(&minimal).least_nonzero().unwrap(), None);
    }
}

#[test]
fn the_least_difference_is_found() {
    let fib = system("msd_fib");
    let n = Regular::identity(&fib).unwrap();
    assert_eq!(n.minus(&n.starting_at(0).unwrap()).unwrap().least_nonzero().unwrap(), None);
    assert_eq!(n.starting_at(2_977_771).unwrap().least_nonzero().unwrap(), Some(2_977_771.into()));
}

#[test]
fn witnesses_longer_than_the_index_are_counted() {
    for system in ["msd_2", "lsd_2", "msd_fib"].map(system) {
        let pairs = system.constraint(&[9.into(), (-1).into()], Comparison::AtLeast, &(-20).into()).unwrap();
        let count = Regular::count(&system, &pairs, 0).unwrap();
        assert!((0..40).all(|n| at(&count, n) == (9 * n + 21).into()));
    }
}

#[test]
fn an_infinite_count_is_reported_at_its_least_index() {
    let fib = system("msd_fib");
    let pairs = fib.constraint(&[1.into(), 0.into()], Comparison::AtLeast, &7.into()).unwrap();
    assert!(matches!(Regular::count(&fib, &pairs, 0), Err(LinearError::Infinite { n }) if n == 7.into()));
}

#[test]
fn the_semigroup_trick_needs_a_bounded_function() {
    let binary = system("msd_2");
    let ones = Regular::new(&binary, &LinearRepresentation::radix(binary.digits(), 1)).unwrap();
    assert!(ones.to_word(500).unwrap().is_none());
    let difference = ones.at_affine(2, 1).unwrap().minus(&ones).unwrap().to_word(500).unwrap().unwrap();
    assert_eq!((difference.state_count(), difference.run(&[&[1, 0, 1]])), (1, Some(1)));
}

#[test]
fn weights_read_digit_strings() {
    let digits = Digits::below(3);
    let value = |weight: LinearRepresentation| weight.value(&[0, 0, 2, 1, 0, 1, 0]).unwrap();
    assert_eq!(value(LinearRepresentation::radix(&digits, 10)), 21010.into());
    assert_eq!(value(LinearRepresentation::reversed_radix(&digits, 10)), 1012.into());
    assert_eq!(value(LinearRepresentation::power_of_length(&digits, 2)), 32.into());
}
