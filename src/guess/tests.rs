//! Guesses against the sequences that they were made from, far beyond the terms that they saw.

use dashu::integer::IBig;

use super::*;
use crate::sequence::Sequence;

/// Computes each term from the earlier ones.
struct Rule<F>(Vec<i64>, F);

impl<F: Fn(&[i64], usize) -> i64> Oracle for Rule<F> {
    fn prefix(&mut self, count: usize) -> &[i64] {
        while self.0.len() < count {
            self.0.push(self.1(&self.0, self.0.len()));
        }
        &self.0
    }
}

fn big(terms: &[i64]) -> Vec<IBig> {
    terms.iter().map(|&term| term.into()).collect()
}

fn describe(guess: &Guess) -> (&'static str, String, usize) {
    let sequence = Sequence { offset: 0, form: guess.form.clone() };
    (sequence.class(), sequence.system().name().into(), sequence.size())
}

fn assert_predicts(guess: &Guess, offset: usize, oracle: &mut dyn Oracle, count: usize) {
    let predicted = Sequence { offset: offset as i64, form: guess.form.clone() }.first_terms(count).unwrap();
    assert!(predicted == big(&oracle.prefix(offset + count)[offset..][..count]), "{:?} goes wrong", describe(guess));
}

fn check(first: &[i64], rule: impl Fn(&[i64], usize) -> i64, expected: (&str, &str, usize)) {
    let mut oracle = Rule(first.to_vec(), rule);
    let guess =
        Guesser::new(&trial_systems(), &Class::ALL, Effort::default()).unwrap().next(&mut oracle).unwrap().unwrap();
    let (class, system, size) = describe(&guess);
    assert_eq!((class, system.as_str(), size), expected);
    assert!(guess.held_back * 2 >= guess.terms);
    assert_predicts(&guess, 0, &mut oracle, 3 * guess.terms);
}

fn floor_root(square: usize) -> i64 {
    square.isqrt() as i64
}

#[test]
fn an_oracle_leads_to_the_known_automata() {
    let at = |a: &[i64], n: i64| a[n as usize];
    check(&[], |_, n| (n.count_ones() % 2).into(), ("automatic", "msd_2", 2));
    check(&[0], |a, n| n as i64 - at(a, a[n - 1]), ("synchronized", "msd_fib", 5));
    check(&[0], |a, n| n as i64 - at(a, at(a, a[n - 1])), ("synchronized", "msd_nara", 7));
    check(&[0], |a, n| n as i64 - at(a, a[n - 1] / 2), ("synchronized", "msd_kim", 16));
    check(&[], |_, n| floor_root(2 * n * n), ("synchronized", "msd_pell", 9));
    check(&[0, 1], |a, n| a[n / 2] + (n % 2) as i64 * a[n.div_ceil(2)], ("regular", "msd_2", 2));
    check(&[0], |a, n| a[n - 1] + 1 - 2 * (floor_root(2 * n * n) % 2), ("regular", "msd_pell", 6));
}

#[test]
fn a_nested_floor_takes_245_states() {
    let times_r = |n: usize| n + (5 * n * n).isqrt() / 2;
    check(&[], |_, n| times_r(times_r(n)) as i64, ("synchronized", "msd_fib", 245));
}

#[test]
fn a_counterexample_leads_to_a_better_guess() {
    let mut oracle = Rule(Vec::new(), |_: &[i64], n: usize| i64::from(n.is_multiple_of(3) || n == 20_000));
    let mut guesser = Guesser::new(&trial_systems()[..1], &[Class::Automatic], Effort::default()).unwrap();
    assert_eq!(describe(&guesser.next(&mut oracle).unwrap().unwrap()).2, 3);
    guesser.counterexample(20_000);
    let second = guesser.next(&mut oracle).unwrap().unwrap();
    assert_predicts(&second, 0, &mut oracle, 100_000);
}

#[test]
fn the_search_ends_on_a_chaotic_sequence() {
    let q = |a: &[i64], n: usize| a[n - a[n - 1] as usize] + a[n - a[n - 2] as usize];
    let mut oracle = Rule(vec![0, 1, 1], q);
    assert!(
        Guesser::new(&trial_systems(), &Class::ALL, Effort::default()).unwrap().next(&mut oracle).unwrap().is_none()
    );
    assert!(oracle.0.len() < 200_000);
}

#[test]
fn a_guess_reads_in_the_order_of_its_system() {
    let digit_sum = |_: &[i64], n: usize| n.count_ones().into();
    let mut oracles: [Box<dyn Oracle>; 3] = [
        Box::new(Rule(Vec::new(), |_: &[i64], n: usize| (n % 5) as i64)),
        Box::new(Rule(Vec::new(), |_: &[i64], n: usize| (3 * n / 2) as i64)),
        Box::new(Rule(Vec::new(), digit_sum)),
    ];
    for (class, oracle) in Class::ALL.into_iter().zip(&mut oracles) {
        let mut guesser = Guesser::new(&[System::named("lsd_2").unwrap()], &[class], Effort::default()).unwrap();
        let guess = guesser.next(oracle.as_mut()).unwrap().unwrap();
        assert_eq!(describe(&guess).1, "lsd_2");
        assert_predicts(&guess, 0, oracle.as_mut(), 10_000);
    }
}

#[test]
fn few_terms_are_enough_through_differences_and_sets() {
    let nested = |_: &[i64], n: usize| {
        let inner = floor_root(2 * n * n);
        inner + floor_root(2 * (inner * inner) as usize)
    };
    let fibbinary = |a: &[i64], n: usize| (a[n - 1] + 1..).find(|k| k & (2 * k) == 0).unwrap();
    let cases: [(Box<dyn Oracle>, usize, &str); 2] =
        [(Box::new(Rule(Vec::new(), nested)), 1, "msd_pell"), (Box::new(Rule(vec![0], fibbinary)), 0, "msd_2")];
    for (mut oracle, offset, system) in cases {
        let terms = big(&oracle.prefix(offset + 58)[offset..]);
        let guess = from_terms(offset as i64, &terms, &trial_systems()).unwrap().unwrap();
        assert_eq!((describe(&guess).1.as_str(), guess.terms), (system, 58));
        assert_predicts(&guess, offset, oracle.as_mut(), 3000);
    }
}

#[test]
fn the_terms_held_back_play_no_part() {
    let mut terms: Vec<i64> = (0..80u32).map(|n| (n.count_ones() % 2).into()).collect();
    let guess = from_terms(0, &big(&terms), &trial_systems()).unwrap().unwrap();
    assert!(guess.held_back > 70);
    terms[79] ^= 1;
    assert!(from_terms(0, &big(&terms), &trial_systems()).unwrap().is_none());
}

#[test]
fn random_and_odd_lists_give_no_guess() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..60 {
        let range = [0..=1, -3..=9, i64::MIN..=i64::MAX][round % 3].clone();
        let terms: Vec<i64> = (0..[0, 5, 80, 100][round % 4]).map(|_| random.i64(range.clone())).collect();
        assert!(from_terms(random.i64(-1..3), &big(&terms), &trial_systems()).unwrap().is_none());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn published_terms_point_to_the_right_system() {
    let text =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/targets/sequences.jsonl")).unwrap();
    for line in text.lines() {
        let target: serde_json::Value = serde_json::from_str(line).unwrap();
        let terms: Vec<i64> = serde_json::from_value(target["terms"].clone()).unwrap();
        let guess = from_terms(target["offset"].as_i64().unwrap(), &big(&terms), &trial_systems()).unwrap();
        let found = guess.as_ref().map(describe);
        if target["class"] == "none" {
            assert_eq!(found, None, "{}", target["id"]);
        } else if target["terms_needed"].as_u64().is_some_and(|needed| needed * 2 < terms.len() as u64) {
            let (class, system, _) = found.unwrap();
            assert_eq!([class, &system], [&target["class"], &target["system"]], "{}", target["id"]);
        }
    }
}
