//! The systems against plain arithmetic on their place values.

mod definitions;

use dashu::integer::IBig;

use super::*;
use crate::automata::Acceptor;

const SYSTEMS: [&str; 21] = [
    "2",
    "3",
    "10",
    "neg_2",
    "neg_3",
    "fib",
    "neg_fib",
    "pell",
    "trib",
    "nara",
    "kim",
    "pisot4",
    "ns",
    "tib",
    "ost_3_1_per_1_2",
    "ost_per_1_1_4",
    "ost_5_per_1",
    "rec_3_m1_from_1_3",
    "rec_1_1_from_1_3",
    "rec_2_from_1_3",
    "rec_1_1_from_1_2_4",
];
const COMPARISONS: [Comparison; 6] = {
    use Comparison::*;
    [Equal, NotEqual, Less, AtMost, Greater, AtLeast]
};

fn system(name: &str) -> System {
    System::named(name).unwrap()
}

fn big(numbers: &[i64]) -> Vec<IBig> {
    numbers.iter().map(|&number| number.into()).collect()
}

fn accepts(system: &System, acceptor: &Acceptor, values: &[IBig], padding: usize) -> bool {
    let mut words: Vec<Vec<i32>> = values.iter().map(|value| system.encode(value).unwrap()).collect();
    let length = words.iter().map(Vec::len).max().unwrap_or(0) + padding;
    for word in &mut words {
        let at = if system.order() == Order::Msd { 0 } else { word.len() };
        word.splice(at..at, vec![0; length - word.len()]);
    }
    acceptor.run(&words.iter().map(Vec::as_slice).collect::<Vec<_>>()) == Some(true)
}

/// The same system, known only by its automata.
fn as_custom(system: &System) -> System {
    let less = system.constraint(&big(&[1, -1]), Comparison::Less, &IBig::ZERO).unwrap();
    let owned = |acceptor: std::sync::Arc<Acceptor>| Acceptor::clone(&acceptor);
    let validity = system.validity().unwrap().map(owned);
    let name = format!("{}_copy", system.name());
    let less = system.is_signed().then(|| owned(less));
    System::custom(&name, system.order(), owned(system.adder().unwrap()), validity, less).unwrap()
}

#[test]
fn place_values_are_the_published_ones() {
    for (name, expected) in [
        ("neg_3", [1, -3, 9, -27, 81, -243]),
        ("fib", [1, 2, 3, 5, 8, 13]),
        ("neg_fib", [1, -1, 2, -3, 5, -8]),
        ("pell", [1, 2, 5, 12, 29, 70]),
        ("trib", [1, 2, 4, 7, 13, 24]),
        ("nara", [1, 2, 3, 4, 6, 9]),
        ("kim", [1, 3, 8, 22, 60, 164]),
        ("pisot4", [1, 2, 4, 7, 12, 21]),
        ("ost_0_3_1_per_1_2", [1, 3, 4, 7, 18, 25]),
        ("ost_per_1_2", [1, 3, 4, 11, 15, 41]),
        ("ost_1_per_2_3", [1, 3, 10, 23, 79, 181]),
    ] {
        assert_eq!(system(name).place_values().take(6).collect::<Vec<_>>(), big(&expected), "{name}");
    }
}

#[test]
fn valid_words_and_numbers_correspond_one_to_one() {
    for system in SYSTEMS.map(system) {
        let radix = system.digits().len();
        let length = 3000usize.ilog(radix);
        let mut values = Vec::new();
        for code in 0..radix.pow(length) {
            let word: Vec<i32> = (0..length).rev().map(|at| (code / radix.pow(at) % radix) as i32).collect();
            let Ok(value) = system.decode(&word) else { continue };
            let unpadded: Vec<i32> = word.into_iter().skip_while(|&digit| digit == 0).collect();
            assert_eq!(system.encode(&value).unwrap(), unpadded, "{value} in {system}");
            values.push(value);
        }
        values.sort();
        assert!(values.len() > 10 && values.windows(2).all(|pair| &pair[0] + 1 == pair[1]), "{system}");
        for sign in [1, if system.is_signed() { -1 } else { 1 }] {
            let huge = IBig::from(7).pow(400) * sign;
            assert_eq!(system.reversed().decode(&system.reversed().encode(&huge).unwrap()).unwrap(), huge);
        }
    }
}

#[test]
fn constraints_agree_with_arithmetic() {
    let mut random = fastrand::Rng::with_seed(1);
    for name in SYSTEMS {
        for round in 0..12 {
            let system = system(name).in_order(if round % 4 == 3 { Order::Lsd } else { Order::Msd });
            let tracks = 1 + round % 3;
            let largest = if tracks == 3 || system.order() == Order::Lsd { 1 } else { 3 };
            let coefficients: Vec<i64> = (0..tracks).map(|_| random.i64(-largest..=largest)).collect();
            let (comparison, constant) = (COMPARISONS[random.usize(..6)], random.i64(-30..30) * random.i64(0..2));
            let acceptor = system.constraint(&big(&coefficients), comparison, &constant.into()).unwrap();
            for _ in 0..150 {
                let size = 1 << random.u32(1..30);
                let least = if system.is_signed() { -size } else { 0 };
                let mut values: Vec<i64> = (0..tracks).map(|_| random.i64(least..size)).collect();
                let sum = |values: &[i64]| values.iter().zip(&coefficients).map(|(x, c)| x * c).sum::<i64>();
                if coefficients[0] != 0 && random.bool() {
                    // Most faults would lie at the boundary.
                    values[0] += (constant - sum(&values)) / coefficients[0] + random.i64(-1..=1);
                    values[0] = values[0].max(least);
                }
                assert_eq!(
                    accepts(&system, &acceptor, &big(&values), random.usize(..3)),
                    comparison.holds(sum(&values).cmp(&constant)),
                    "{coefficients:?}·{values:?} {comparison:?} {constant} in {system}"
                );
            }
        }
    }
}

#[test]
fn constants_may_be_large() {
    for name in ["2", "lsd_10", "neg_2", "lsd_neg_2", "fib", "lsd_fib", "neg_fib", "pell", "ost_3_1_per_1_2"] {
        let system = system(name);
        for (comparison, exponent) in [(Comparison::Equal, 30), (Comparison::Less, 30), (Comparison::AtLeast, 17)] {
            let constant = IBig::from(10).pow(exponent) * 3;
            let acceptor = system.constraint(&big(&[3]), comparison, &(&constant + 3)).unwrap();
            let near = (-3..4).map(|offset| &constant / 3 + offset);
            for value in near.chain((0..80).map(|power| IBig::from(3).pow(power))) {
                let expected = comparison.holds((&value * 3u8).cmp(&(&constant + 3)));
                assert_eq!(accepts(&system, &acceptor, &[value], 1), expected, "{name}");
            }
        }
    }
}

#[test]
fn the_usual_adders_are_verified_by_induction() {
    for name in SYSTEMS.into_iter().chain(["tetra"]) {
        assert_eq!(system(name).verify(), Ok(()), "{name}");
    }
}

#[test]
fn induction_finds_a_wrong_adder() {
    let binary = system("2");
    let law = |adder: Acceptor| match System::custom("msd_bad", Order::Msd, adder, None, None).unwrap().verify() {
        Err(NumerationError::WrongAdder { law, .. }) => law,
        other => panic!("{other:?}"),
    };
    let equation = |coefficients: &[i64], constant: i64| {
        Acceptor::clone(&binary.constraint(&big(coefficients), Comparison::Equal, &constant.into()).unwrap())
    };
    let finitely_many = binary.constraint(&big(&[1]), Comparison::Less, &4.into()).unwrap();
    let broken = super::induction::broken_law(&equation(&[1, 1, -1], 0), Some(&finitely_many), None, false);
    assert_eq!(broken, Ok(Some("counting up from 0")));
    assert_eq!(law(equation(&[1, 1, -1], 1)), "x + 0 = x");
    assert_eq!(law(equation(&[1, 2, -1], 0)), "x + (y + 1) = (x + y) + 1");
    assert_eq!(law(equation(&[1, 1, -1], 0).minus(&equation(&[0, 1, 0], 1000)).unwrap()), "x + (y + 1) = (x + y) + 1");
}

#[test]
fn doubling_gives_the_same_automata_as_carries() {
    for name in ["3", "fib", "lsd_fib", "neg_2", "pell"] {
        let (system, custom) = (system(name), as_custom(&system(name)));
        assert!(custom.definition().is_none() && custom.verify().is_ok());
        for (coefficients, comparison, constant) in [
            (&[5, -1][..], Comparison::Equal, 0),
            (&[2, 0, -1], Comparison::Less, 7),
            (&[1], Comparison::NotEqual, 12),
            (&[1, 3], Comparison::AtLeast, -2),
        ] {
            let build = |system: &System| system.constraint(&big(coefficients), comparison, &constant.into()).unwrap();
            assert!(build(&system).same_language(&build(&custom)).unwrap(), "{coefficients:?} in {name}");
        }
        for value in big(&[0, 1, 12, if system.is_signed() { -9 } else { 100 }]) {
            let digits = system.encode(&value).unwrap();
            assert_eq!((custom.encode(&value).unwrap(), custom.decode(&digits).unwrap()), (digits, value));
        }
    }
}

#[test]
fn a_custom_base_is_replaced_only_by_its_equal() {
    let copy = |from: &str| {
        let (adder, validity) = (system(from).adder().unwrap(), system(from).validity().unwrap().unwrap());
        System::custom("msd_fib", Order::Msd, Acceptor::clone(&adder), Some(Acceptor::clone(&validity)), None).unwrap()
    };
    assert_eq!(copy("fib"), system("fib"));
    assert_eq!(copy("trib").definition(), None);
    assert_eq!(copy("neg_fib").definition(), None);
}

#[test]
fn a_base_change_pairs_equal_numbers() {
    for signed in ["neg_3", "neg_fib"].map(system) {
        let (natural, change) = signed.base_change().unwrap();
        let padded = |system: &System, value: i64| {
            let digits = system.encode(&value.into()).unwrap();
            [vec![0; 14 - digits.len()], digits].concat()
        };
        for (x, y) in (0..40).flat_map(|x| (-40..40).map(move |y| (x, y))) {
            assert_eq!(change.run(&[&padded(&natural, x), &padded(&signed, y)]) == Some(true), x == y);
        }
    }
}

#[test]
fn names_rebuild_their_systems() {
    for system in SYSTEMS.map(system) {
        assert_eq!(System::named(system.reversed().name()).unwrap(), system.reversed());
    }
    for (given, name) in
        [("msd5", "msd_5"), ("lsd", "lsd_2"), ("ost_per_1", "msd_fib"), ("rec_2_2_from_1_3", "msd_kim")]
    {
        assert_eq!(system(given).name(), name);
    }
    for bad in [
        "msd_1",
        "msd_",
        "neg_",
        "99999999999999",
        "ost_1_per_0",
        "rec_1_3_from_1_2",
        "rec_1_1_from_2_3",
        "rec_2_m1_from_1_2",
    ] {
        assert!(System::named(bad).is_err(), "{bad}");
    }
}

#[test]
fn constraints_in_a_long_period_agree_with_arithmetic() {
    let system = system("ost_1_2_per_1_1_3_1_2");
    let mut random = fastrand::Rng::with_seed(2);
    for comparison in COMPARISONS {
        let acceptor = system.constraint(&big(&[2, -1]), comparison, &5.into()).unwrap();
        for _ in 0..300 {
            let size = 1 << random.u32(3..40);
            let x = random.i64(4..size);
            let y = 2 * x - 5 + random.i64(-2..3);
            assert_eq!(
                accepts(&system, &acceptor, &big(&[x, y]), random.usize(..4)),
                comparison.holds((2 * x - y).cmp(&5))
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn walnuts_bases_are_the_constructed_ones() {
    let home = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/walnut/conformance/home");
    let session = crate::walnut::Session::with_home(home);
    for name in ["fib", "neg_fib", "pell", "trib", "nara", "kim", "pisot4", "ns", "tib"] {
        let predicate = session.evaluate(&format!("?msd_{name} x=x")).unwrap();
        assert_eq!(predicate.relation.tracks[0], Track::Number(system(name)));
    }
}

#[test]
fn multiplying_by_97_takes_the_published_number_of_states() {
    let acceptor = system("fib").constraint(&big(&[97, -1]), Comparison::Equal, &IBig::ZERO).unwrap();
    assert_eq!(acceptor.state_count(), 19067);
}
