//! What is remembered of an automaton, or answered without building one, against the long way round.

use super::*;

/// The same acceptor, of which nothing is known.
fn forgotten(acceptor: &Acceptor) -> Acceptor {
    acceptor.map_outputs(|accepts| accepts)
}

#[test]
fn results_are_minimized_again_where_they_need_it() {
    let binary = Digits::below(2);
    for seed in 0..60 {
        let minimal = random_acceptor(vec![binary.clone(); 2], seed, 6).minimized().unwrap();
        let results = [
            minimal.with_trailing_zeros_dropped(),
            minimal.arranged(&[0, 0], vec![binary.clone()]),
            minimal.arranged(&[1, 0], vec![binary.clone(); 2]),
            minimal.arranged(&[0, 1], vec![binary.clone(), Digits::below(1)]),
            forgotten(&random(seed)).arranged(&[2, 1, 0], alphabets()),
        ];
        for result in results.map(Result::unwrap) {
            assert_eq!(result.minimized(), forgotten(&result).minimized());
            assert_eq!(result.is_empty(), result.shortest_word().is_none());
        }
    }
}

#[test]
fn indifference_to_zeros_is_told_exactly() {
    let digits = vec![Digits::new([-1, 0])];
    let mut indifferent = [0, 0];
    for seed in 0..150 {
        let acceptor = random_acceptor(digits.clone(), seed, 3).minimized().unwrap();
        let always = |pad: fn(&Word) -> Word| {
            words(&digits, 7).iter().all(|word| acceptor.accepts(word) == acceptor.accepts(&pad(word)))
        };
        let expected =
            [always(|word| [&[vec![0]], &word[..]].concat()), always(|word| [&word[..], &[vec![0]]].concat())];
        assert_eq!([acceptor.ignores_leading_zeros(), acceptor.ignores_trailing_zeros()], expected, "{acceptor:?}");
        (0..2).for_each(|end| indifferent[end] += usize::from(expected[end] && !acceptor.is_empty()));
    }
    assert!(indifferent.iter().all(|&count| count > 3), "{indifferent:?}");
}

#[test]
fn any_state_can_be_the_start() {
    for acceptor in (0..10).map(random) {
        for prefix in words(&alphabets(), 1) {
            let Some(state) = prefix.iter().try_fold(StateId::START, |at, letter| acceptor.step(at, letter)) else {
                continue;
            };
            let moved = acceptor.started_at(state);
            assert!(
                words(&alphabets(), 2)
                    .iter()
                    .all(|word| moved.accepts(word) == acceptor.accepts(&[&prefix[..], word].concat()))
            );
        }
    }
}

#[test]
fn a_product_loses_the_transitions_that_have_no_output() {
    let step = |&count: &i64, letter: &[i32]| Some((count + i64::from(letter[0])) % 3);
    let ones = WordAutomaton::explore(vec![Digits::below(2)], 0, step, |&count| count).unwrap();
    let below_two = ones.product(&ones, |count, _| count.filter(|&count| count < 2)).unwrap();
    assert_eq!([&[0, 1][..], &[1, 1], &[1, 1, 1]].map(|word| below_two.run(&[word])), [Some(1), None, None]);
    // An acceptor only rejects there, and may accept later.
    let few = ones.product(&ones, |count, _| count.filter(|&count| count < 2).map(|_| true)).unwrap();
    assert_eq!([&[1, 1][..], &[1, 1, 1]].map(|word| few.run(&[word])), [Some(false), Some(true)]);
}

#[test]
fn a_large_product_counts_by_the_chinese_remainder_theorem() {
    let multiples = |modulus| multiples(modulus).unwrap().minimized().unwrap();
    assert_eq!(multiples(3 * 191).and(&multiples(5 * 191)).unwrap(), multiples(15 * 191));
}

#[test]
fn a_search_finds_a_shortest_word_of_the_product() {
    for seed in 0..60 {
        let (wanted, unwanted) = (random(seed), random(seed + 100));
        let part = |acceptor, required| Component { acceptor, positions: vec![0, 1, 2], required };
        let mut search = Search::new(&alphabets(), vec![part(&wanted, true), part(&unwanted, false)]).unwrap();
        let found = search.next_word(|accepts| !accepts[1]).unwrap();
        let difference = wanted.minus(&unwanted).unwrap();
        assert_eq!(found.as_ref().map(Vec::len), difference.shortest_word().map(|word| word.len()));
        assert!(found.is_none_or(|word| difference.accepts(&word)));
    }
}
