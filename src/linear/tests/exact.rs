//! Algebraic numbers, families, cones and weighted paths, against floating point and brute force.

use dashu::base::Signed;
use dashu::integer::IBig;

use super::*;
use crate::support::limits::LimitReached;

fn fraction(top: i64, bottom: u8) -> RBig {
    RBig::from_parts(top.into(), bottom.into())
}

fn fitted(term: impl Fn(usize) -> RBig) -> Recurrent {
    Recurrent::fit(&(0..40).map(term).collect::<Vec<_>>()).unwrap()
}

fn digit_sum(system: &System) -> Regular {
    Regular::new(system, &LinearRepresentation::radix(system.digits(), 1)).unwrap()
}

#[test]
fn algebraic_arithmetic_agrees_with_floating_point() {
    let polynomials: [&[i64]; 5] = [&[-2, 0, 1], &[-1, -1, 1], &[1, -7, 5], &[1, -3, 0, 1], &[-3, 2]];
    let numbers: Vec<Algebraic> =
        polynomials.iter().flat_map(|it| Algebraic::roots(&Polynomial::new(it.to_vec())).unwrap()).collect();
    let near = |number: &Algebraic| number.decimals(9).parse::<f64>().unwrap();
    let assert_near =
        |number: Algebraic, expected: f64| assert!((near(&number) - expected).abs() < 1e-6, "{number} {expected}");
    assert_eq!(numbers.len(), 10);
    for (at, x) in numbers.iter().enumerate() {
        assert_near(x.reciprocal().unwrap(), 1.0 / near(x));
        assert_near(x.image(&Polynomial::new([5, -3, 2])).unwrap(), 5.0 - 3.0 * near(x) + 2.0 * near(x).powi(2));
        for y in &numbers[..at.min(6)] {
            assert_near(x.plus(y).unwrap(), near(x) + near(y));
            assert_near(x.times(y).unwrap(), near(x) * near(y));
            assert_eq!(x.compare(y).unwrap(), near(x).total_cmp(&near(y)));
        }
    }
    assert_eq!(Algebraic::from(fraction(-12345, 100)).decimals(1), "-123.4");
}

#[test]
fn division_and_denominators_are_exact() {
    let (quotient, rest) = Polynomial::new([1, 0, 6]).divided(&Polynomial::new([2, 2]));
    assert_eq!((quotient, rest), (Polynomial::new([-3, 3]), Polynomial::new([7])));
    assert_eq!(Polynomial::new([1, 2, 0, 5]).stretched(3), Polynomial::new([1, 0, 0, 2, 0, 0, 0, 0, 0, 5]));
    assert_eq!(common_denominator(&[fraction(1, 4), fraction(5, 6), fraction(1, 2)]), 12.into());
    assert_eq!(Polynomial::new([1, -2, 1]).factored_text().unwrap(), "(x - 1)^2");
    assert_eq!(Polynomial::new([-1, 1]).factored_text().unwrap(), "x - 1");
}

#[test]
fn factors_with_large_coefficients_are_found() {
    // Modulo 101 the first two have a root in common.
    let factors = [[-1, 1], [-102, 1], [-1_000_003, 1]].map(Polynomial::new);
    let product = factors.iter().fold(Polynomial::one(), |product, factor| product.times(factor));
    let found = product.factors().unwrap();
    assert!(found.len() == 3 && found.iter().all(|(factor, _)| factors.contains(factor)));
    // The sum of the coefficients says little here, since it is spread over many.
    let long = Polynomial::new([4200, -130, 1]).times(&Polynomial::new([1, 1]).stretched(8));
    assert_eq!(long.factored_text().unwrap(), "(x - 70)*(x - 60)*(x^8 + 1)");
}

#[test]
fn closed_forms_hold_in_each_class() {
    let texts = |first: i64, term: fn(u32) -> i64| {
        let sequence = fitted(|k| term(k as u32 + first as u32).into());
        sequence.closed_form("k", &first.into()).unwrap().unwrap().classes
    };
    assert_eq!(texts(0, |k| if k % 2 == 0 { 0 } else { 5 * 2i64.pow(k) }), ["0", "5*2^k"]);
    assert_eq!(
        texts(1, |k| i64::from(k * (k % 3)) + 2i64.pow(k / 3)),
        ["2^(k/3)", "2^((k - 1)/3) + k", "2^((k - 2)/3) + 2*k"]
    );
    assert_eq!(texts(0, |k| 2i64.pow(k) + 3i64.pow(k)), ["3^k + 2^k"]);
}

#[test]
fn orders_and_lengths_are_bounded() {
    let ones = Recurrent::constant(RBig::ONE).unwrap();
    assert!(ones.terms(50_000).is_ok() && matches!(ones.terms(50_001), Err(LimitReached::Size { .. })));
    assert!(matches!(ones.at_affine(1, -5000), Err(LimitReached::Size { .. })));
    assert_eq!(ones.at_affine(2, -5).unwrap().terms(5).unwrap(), [0, 0, 0, 1, 1].map(RBig::from));
}

#[test]
fn a_family_gives_the_values_at_its_members() {
    let binary = system("msd_2");
    let power = |base: u8, k: usize| RBig::from(IBig::from(base).pow(k));
    let cases: [(&dyn Fn(usize) -> RBig, &str); 4] = [
        (&|k| power(2, k + 1) - RBig::ONE, "(1)*"),
        (&|k| power(4, k + 1) + power(2, k + 1) + RBig::ONE, "1(0)*1(0)*1"),
        (&|k| power(2, k) - RBig::from(5), "(1)*011"),
        (&|k| power(2, k) / RBig::from(4), "1(0)*"),
    ];
    for (member, pattern) in cases {
        let family = Family::of(&binary, &fitted(member)).unwrap().unwrap();
        assert_eq!(family.patterns[0].to_string(), pattern);
        let ones = |value: RBig| match value.is_int() && !value.is_negative() {
            true => digit_sum(&binary).value(value.numerator()).unwrap(),
            false => RBig::ZERO,
        };
        assert_eq!(
            family.values(&digit_sum(&binary)).unwrap().terms(60).unwrap(),
            (0..60).map(member).map(ones).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_pattern_that_only_begins_right_is_not_taken() {
    // The first four members are powers of 2, and so are all from the sixth on.
    let members = fitted(|k| RBig::from((1i64 << k) + i64::from(k == 4)));
    let family = Family::of(&system("msd_2"), &members).unwrap().unwrap();
    assert_eq!(family.values(&Regular::identity(&system("msd_2")).unwrap()).unwrap(), members);
}

#[test]
fn a_cone_shows_that_no_value_is_negative() {
    let binary = system("msd_2");
    let (n, ones) = (Regular::identity(&binary).unwrap(), digit_sum(&binary));
    let square = n.times(&n).unwrap();
    for function in [n.minus(&ones).unwrap(), square.minus(&n).unwrap(), square.minus(&ones).unwrap()] {
        let positive = function.representation().without_negative_entries().unwrap().unwrap();
        let mut vectors =
            positive.matrices().iter().flat_map(Matrix::rows).chain([positive.initial(), positive.terminal()]);
        assert!(vectors.all(|vector| vector.entries().iter().all(|entry| !entry.1.is_negative())));
        assert_eq!(positive.minimized().unwrap(), *function.representation());
    }
    let dips = square.minus(&n.scaled(&9.into()).unwrap()).unwrap();
    assert_eq!(dips.representation().without_negative_entries(), Ok(None));
}

#[test]
fn weighted_paths_give_the_minimum_the_sign_and_the_first_negative_value() {
    let fib = system("msd_fib");
    let constant = |value| Regular::constant(&fib, value).unwrap();
    let function = digit_sum(&fib).scaled(&fraction(2, 3)).unwrap().minus(&constant(fraction(3, 2))).unwrap();
    let paths = Paths::of(&function).unwrap().unwrap();
    let potential = paths.potential().unwrap().unwrap();
    assert_eq!(paths.minimum(&potential), fraction(-3, 2));
    assert!(paths.subspace.pivots().len() == paths.subspace.dimension() && paths.suffix_count() > 1);
    let sign = paths.sign(&potential).unwrap().unwrap();
    assert!((0..100).all(|n| at(&sign, n) == at(&function, n).signum()));
    let falling = paths.negated();
    assert!(falling.potential().unwrap().is_none());
    assert_eq!(falling.least_negative().unwrap(), 12.into());
}

#[test]
fn residues_need_a_common_denominator() {
    let binary = system("msd_2");
    let thirds =
        digit_sum(&binary).plus(&Regular::identity(&binary).unwrap()).unwrap().scaled(&fraction(1, 3)).unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    let sixths = |_| {
        Regular::new(&binary, &random_representation(&mut random, binary.digits(), 3))
            .unwrap()
            .scaled(&fraction(1, 6))
            .unwrap()
    };
    assert_eq!(thirds.denominator(), Ok(Some(3.into())));
    for function in (0..6).map(sixths).chain([thirds]) {
        let (part, _) = function.fraction().unwrap().unwrap();
        assert!((0..40).all(|n| at(&part, n) == at(&function, n) - at(&function, n).floor()));
    }
    let halving = vec![Matrix::from_dense([[fraction(1, 2)]]); 2];
    let halving = LinearRepresentation::new(binary.digits().clone(), Vector::unit(0), halving, Vector::unit(0));
    assert_eq!(Regular::new(&binary, &halving).unwrap().denominator(), Ok(None));
}
