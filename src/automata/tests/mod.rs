//! Every operation against brute force on all short words, for seeded random automata.

mod limits;
mod shortcuts;

use super::*;
use crate::support::limits::LimitReached;

type Word = Vec<Vec<i32>>;

fn alphabets() -> Vec<Digits> {
    vec![Digits::below(2), Digits::new([-1, 0, 3]), Digits::below(2)]
}

fn letters(alphabets: &[Digits]) -> Vec<Vec<i32>> {
    alphabets.iter().fold(vec![Vec::new()], |letters, digits| {
        letters
            .iter()
            .flat_map(|letter| digits.as_slice().iter().map(move |&digit| [&letter[..], &[digit]].concat()))
            .collect()
    })
}

fn words(alphabets: &[Digits], longest: usize) -> Vec<Word> {
    let mut words: Vec<Word> = vec![Vec::new()];
    let mut next = 0;
    while words[next].len() < longest {
        for letter in letters(alphabets) {
            words.push([&words[next][..], &[letter]].concat());
        }
        next += 1;
    }
    words
}

fn value<O: Output>(automaton: &Automaton<O>, word: &[Vec<i32>]) -> Option<O> {
    word.iter().try_fold(StateId::START, |state, letter| automaton.step(state, letter)).map(|end| automaton.output(end))
}

pub(super) fn random_acceptor(alphabets: Vec<Digits>, seed: u64, most_states: u32) -> Acceptor {
    let mut random = fastrand::Rng::with_seed(seed);
    let states = random.u32(1..=most_states);
    let accepting: Vec<bool> = (0..states).map(|_| random.u8(..3) == 0).collect();
    let step = |_: &u32, _: &[i32]| (random.u8(..4) > 0).then(|| random.u32(..states));
    Acceptor::explore(alphabets, 0, step, |&state| accepting[state as usize]).unwrap()
}

fn multiples(modulus: i32) -> Result<Acceptor, LimitReached> {
    let step = |&value: &i32, letter: &[i32]| Some((2 * value + letter[0]) % modulus);
    Acceptor::explore(vec![Digits::below(2)], 0, step, |&value| value == 0)
}

fn random(seed: u64) -> Acceptor {
    random_acceptor(alphabets(), seed, 5)
}

#[test]
fn boolean_operations_act_word_by_word() {
    let words = words(&alphabets(), 3);
    for seed in 0..20 {
        let (a, b) = (random(seed), random(seed + 100));
        let results = [
            a.and(&b),
            a.or(&b),
            a.minus(&b).and_then(|only_a| only_a.or(&b.minus(&a)?)),
            a.minus(&b),
            a.complement(),
            a.minimized(),
        ]
        .map(Result::unwrap);
        for word in &words {
            let (x, y) = (a.accepts(word), b.accepts(word));
            assert_eq!(results.each_ref().map(|result| result.accepts(word)), [x && y, x || y, x != y, x && !y, !x, x]);
        }
    }
}

#[test]
fn minimal_automata_are_canonical() {
    for seed in 0..60 {
        let (a, b) = (random(seed), random(seed + 100));
        let roundabout = a.and(&b).unwrap().or(&a.minus(&b).unwrap()).unwrap();
        assert_eq!(roundabout, a.minimized().unwrap());
        assert_eq!(a.reversed().unwrap().reversed().unwrap(), roundabout);
    }
}

#[test]
fn projection_tries_every_digit_string() {
    for seed in 0..20 {
        let acceptor = random(seed);
        for erased in [vec![0], vec![1], vec![2], vec![0, 2]] {
            let projected = acceptor.without_tracks(&erased).unwrap();
            let erase = |letter: &Vec<i32>| (0..3).filter(|t| !erased.contains(t)).map(|t| letter[t]).collect();
            let images: std::collections::HashSet<Word> = words(&alphabets(), 3)
                .iter()
                .filter(|word| acceptor.accepts(word))
                .map(|word| word.iter().map(erase).collect())
                .collect();
            for word in words(projected.alphabets(), 3) {
                assert_eq!(projected.accepts(&word), images.contains(&word));
            }
        }
    }
}

#[test]
fn arranging_moves_identifies_and_adds_tracks() {
    let (two, odd) = (Digits::below(2), Digits::new([-1, 0, 3]));
    let cases = [
        ([2, 0, 1], vec![odd.clone(), two.clone(), two.clone()]),
        ([2, 0, 2], vec![odd.clone(), two.clone(), two.clone()]),
        ([1, 1, 0], vec![two, Digits::below(4)]),
    ];
    for seed in 0..10 {
        let acceptor = random(seed);
        for (positions, alphabets) in &cases {
            let arranged = acceptor.arranged(positions, alphabets.clone()).unwrap();
            for word in words(alphabets, 3) {
                let old: Word = word.iter().map(|letter| positions.iter().map(|&at| letter[at]).collect()).collect();
                assert_eq!(arranged.accepts(&word), acceptor.accepts(&old));
            }
        }
    }
}

#[test]
fn concatenation_star_and_padding_match_their_definitions() {
    let binary = || vec![Digits::below(2)];
    for seed in 0..60 {
        let (a, b) = (random_acceptor(binary(), seed, 4), random_acceptor(binary(), seed + 100, 4));
        let (joined, starred) = (a.concat(&b).unwrap(), a.star().unwrap());
        let (leading, trailing) = (a.with_leading_zeros().unwrap(), a.with_trailing_zeros_dropped().unwrap());
        for word in words(&binary(), 6) {
            let split = |from, right: &Acceptor| {
                (from..=word.len()).any(|at| a.accepts(&word[..at]) && right.accepts(&word[at..]))
            };
            assert_eq!(joined.accepts(&word), split(0, &b));
            assert_eq!(starred.accepts(&word), word.is_empty() || split(1, &starred));
            let bare = &word[word.iter().take_while(|letter| letter[0] == 0).count()..];
            let zeros = |count| vec![vec![0]; count];
            assert_eq!(leading.accepts(&word), (0..6).any(|count| a.accepts(&[&zeros(count), bare].concat())));
            assert_eq!(trailing.accepts(&word), (0..6).any(|count| a.accepts(&[word.clone(), zeros(count)].concat())));
        }
    }
}

#[test]
fn transitions_are_listed_with_the_first_track_fastest() {
    let acceptor = random(3).minimized().unwrap();
    for state in acceptor.states() {
        let mut listed = Vec::new();
        acceptor.for_each_transition(state, |letter, target| listed.push((letter.to_vec(), target)));
        let mut expected: Vec<_> = letters(&alphabets())
            .into_iter()
            .filter_map(|letter| acceptor.step(state, &letter).map(|to| (letter, to)))
            .collect();
        expected.sort_by_key(|(letter, _)| (letter[2], letter[1], letter[0]));
        assert_eq!(listed, expected);
    }
}

#[test]
fn patterns_rebuild_the_acceptor() {
    for seed in 0..30 {
        let acceptor = random_acceptor(alphabets(), seed, 2).minimized().unwrap();
        let mut edges = Vec::new();
        for state in acceptor.states() {
            acceptor.for_each_pattern(state, |pattern, target| {
                edges.push((state.index(), pattern.to_vec(), target.index()))
            });
        }
        let accepting: Vec<bool> = acceptor.states().map(|state| acceptor.output(state)).collect();
        assert_eq!(Acceptor::from_patterns(alphabets(), &[0], &accepting, &edges).unwrap(), acceptor);
    }
}

#[test]
fn shortest_words_and_finiteness() {
    let edges = [(0, vec![Some(1), None], 1), (1, vec![None, Some(1)], 2), (0, vec![None, None], 3)];
    let finite =
        Acceptor::from_patterns(vec![Digits::below(2); 2], &[0], &[false, false, true, false], &edges).unwrap();
    assert_eq!(finite.shortest_word(), Some(vec![vec![1, 0], vec![0, 1]]));
    assert!(finite.is_finite() && !finite.star().unwrap().is_finite());
    assert!(finite.minus(&finite).unwrap().is_empty());
}

#[test]
fn a_reversed_word_automaton_reads_backwards() {
    let step = |&value: &i64, letter: &[i32]| Some((2 * value + i64::from(letter[0])) % 5);
    let remainder = WordAutomaton::explore(vec![Digits::below(2)], 0, step, |&value| value).unwrap();
    let reversed = remainder.reversed().unwrap();
    for word in words(remainder.alphabets(), 7) {
        let mirror: Word = word.iter().rev().cloned().collect();
        assert_eq!(value(&reversed, &word), value(&remainder, &mirror));
    }
}

#[test]
fn forty_tracks_are_not_listed_letter_by_letter() {
    let digit_sum_mod = |modulus: i32| {
        let step = move |&sum: &i32, &digits: &i32| Some((sum + digits) % modulus);
        Acceptor::explore_grouped(
            vec![Digits::below(10); 40],
            0,
            |&sum, _, digit| sum + digit,
            0,
            step,
            |&sum| sum == 0,
        )
    };
    let both = digit_sum_mod(3).unwrap().and(&digit_sum_mod(7).unwrap()).unwrap();
    assert_eq!(both, digit_sum_mod(21).unwrap().minimized().unwrap());
    assert_eq!(both.without_tracks(&[3, 17, 30]).unwrap(), Acceptor::universal(vec![Digits::below(10); 37]));
}

#[test]
fn every_way_to_determinize_gives_the_same_acceptor() {
    for seed in 0..60 {
        // Sparse acceptors of over 64 states reach beyond one word of a bit set.
        let mut random = fastrand::Rng::with_seed(seed);
        let states = if seed % 2 == 0 { 9 } else { 150 };
        let step = |&state: &u32, _: &[i32]| {
            (random.u8(..3) > 0).then(|| (state + random.u32(..12).saturating_sub(states / 100)) % states)
        };
        let acceptor = Acceptor::explore(vec![Digits::below(2); 2], 0, step, |&state| state % 7 == 3).unwrap();
        let short = Acceptor::explore(
            vec![Digits::below(2); 2],
            0,
            |&length: &u32, _| (length < 12).then_some(length + 1),
            |_| true,
        );
        let acceptor = if states > 9 { acceptor.and(&short.unwrap()).unwrap() } else { acceptor };
        let nfa = nfa::Nfa::projection(&acceptor, &[1]).unwrap();
        let expected = list_subsets::list_subsets(&nfa, usize::MAX).unwrap().unwrap().minimized().unwrap();
        let by_bits = bit_subsets::BitSubsets::new(&nfa, None).unwrap().run(usize::MAX).unwrap().unwrap();
        assert_eq!(by_bits.minimized().unwrap(), expected);
        assert_eq!(nfa.closed_subsets().unwrap().minimized().unwrap(), expected);
        assert_eq!(nfa.determinized_by_reversal().unwrap(), expected);
    }
}
