//! Which definitions are systems, which are the same one, and which need their adder verified.

use super::*;
use crate::support::limits::{Alarm, Budget, LimitReached};

fn refusal(name: &str) -> String {
    System::named(name).unwrap_err().to_string()
}

#[test]
fn equal_systems_get_one_name() {
    for (given, name) in [
        ("ost_per_2", "msd_pell"),
        ("rec_7_from_1", "msd_7"),
        ("rec_2_from_1_3", "msd_rec_2_from_1_3"),
        ("ost_3_per_1_2_1_2", "msd_ost_3_per_1_2"),
        ("ost_2_3_per_2_3", "msd_ost_per_2_3"),
    ] {
        assert_eq!(system(given).name(), name);
    }
    assert_eq!(system("ost_2_per_3_1_4").place_values().take(7).collect::<Vec<_>>(), big(&[1, 2, 7, 9, 43, 138, 181]));
}

#[test]
fn a_refusal_says_what_is_wrong() {
    for (name, reason) in [
        ("x", "there is no numeration system"),
        ("neg_", "there is no numeration system"),
        ("rec_from_1_2", "1 to 12 coefficients"),
        ("rec_1_1_from_1", "1 to 12 coefficients"),
        ("rec_2_from_1_2_3_4_5_6_7_8_9_10_11_12_13", "1 to 12 coefficients"),
        ("rec_1_1_from_1_1", "start at 1 and increase"),
        ("rec_1_2_from_1_2", "inside the unit circle"),
        ("rec_1_3_from_1_2", "inside the unit circle"),
        ("rec_1_1_1_m1_from_1_2_4_7", "inside the unit circle"),
        ("ost_2_per_", "give a period"),
        (&format!("ost{}_per_3", "_2".repeat(64)), "at most 64"),
    ] {
        assert!(refusal(name).contains(reason), "{}", refusal(name));
    }
    assert!(System::named("rec_2_from_1_2_3_4_5_6_7_8_9_10_11_12").is_ok());
    assert!(System::named(&format!("ost{}_per_3_4", "_2".repeat(62))).is_ok());
}

#[test]
fn only_the_systems_that_these_tests_verify_are_taken_on_trust() {
    let is_usual = |name| system(name).definition().unwrap().is_usual();
    assert!(["7", "neg_7", "fib", "ns"].into_iter().all(is_usual));
    assert!(!["ost_per_3", "rec_3_1_from_1_4"].into_iter().any(is_usual));
}

#[test]
fn systems_are_equal_by_name_and_automata() {
    let named = |system: System| system.renamed("same");
    assert_eq!(as_custom(&system("fib")), as_custom(&system("fib")));
    assert_ne!(named(as_custom(&system("fib"))), named(as_custom(&system("2"))));
    assert_ne!(named(system("fib")), named(system("2")));
    assert_ne!(named(system("2")), named(as_custom(&system("2"))));
    // Enough others to empty the cache of systems.
    let early = system("77");
    (100..170).for_each(|base| drop(system(&base.to_string())));
    assert_eq!(early, system("77"));
}

#[test]
fn a_signed_custom_base_decodes_every_word() {
    let (system, custom) = (system("neg_2"), as_custom(&system("neg_2")));
    for value in (-6..=6).map(IBig::from) {
        assert_eq!(custom.decode(&system.encode(&value).unwrap()).unwrap(), value);
    }
}

#[test]
fn every_small_case_of_a_constraint_agrees_with_arithmetic() {
    for name in ["fib", "neg_fib", "lsd_neg_2", "ost_2_3_4_per_1_2", "ost_per_1_1_4"] {
        let system = system(name);
        let values = if system.is_signed() { -9..9 } else { 0..18 };
        for (a, b, constant) in [(1, 1, 0), (1, 1, 7), (-1, -2, -8), (2, -1, 3), (0, 1, 1)] {
            for comparison in [Comparison::Equal, Comparison::AtMost] {
                let acceptor = system.constraint(&big(&[a, b]), comparison, &constant.into()).unwrap();
                for (x, y) in values.clone().flat_map(|x| values.clone().map(move |y| (x, y))) {
                    let expected = comparison.holds((a * x + b * y).cmp(&constant));
                    assert_eq!(accepts(&system, &acceptor, &big(&[x, y]), (x + y) as usize % 3), expected, "{name}");
                }
            }
        }
    }
}

#[test]
fn a_base_change_reads_from_either_end() {
    let signed = system("lsd_neg_2");
    let (_, backwards) = signed.base_change().unwrap();
    assert_eq!(backwards.reversed().unwrap(), signed.reversed().base_change().unwrap().1);
}

#[test]
fn encoding_a_long_number_can_be_interrupted() {
    let alarm = Alarm::default();
    alarm.interrupt();
    for system in ["2", "fib", "neg_fib"].map(system) {
        let encoded = |bits| Budget::current().with_alarm(alarm.clone()).run(|| system.encode(&(IBig::ONE << bits)));
        assert_eq!(encoded(1000usize), Err(LimitReached::Interrupted.into()));
        assert!(encoded(10).is_ok());
    }
}
