//! The automata against exact arithmetic, and the expansions against published ones.

use dashu::integer::IBig;

use super::*;

const PHI: Beta = Beta::PHI;

fn folding(a: i32, subject: Subject, canonical: bool) -> Folding {
    Folding { beta: Beta::with_largest_digit(a).unwrap(), subject, canonical }
}

fn accepts(folding: Folding, number: &Element, expansion: &Expansion) -> bool {
    let system = &folding.systems().unwrap()[0];
    let mut tracks = vec![system.encode(&number.whole).unwrap()];
    if folding.subject == Subject::Pair {
        tracks.insert(0, system.encode(&number.betas).unwrap());
    }
    tracks.extend([expansion.left().to_vec(), expansion.right().iter().rev().copied().collect()]);
    let length = tracks.iter().map(Vec::len).max().unwrap();
    let padded: Vec<Vec<i32>> =
        tracks.iter().map(|track| [&vec![0; length - track.len()], &track[..]].concat()).collect();
    folding.acceptor().unwrap().run(&padded.iter().map(Vec::as_slice).collect::<Vec<_>>()) == Some(true)
}

/// Every expansion with at most `length` digits on each side.
fn all_expansions(a: i32, length: u32) -> impl Iterator<Item = Expansion> {
    (0..(a + 1).pow(2 * length)).map(move |code| {
        let digits: Vec<i32> = (0..2 * length).map(|k| code / (a + 1).pow(k) % (a + 1)).collect();
        Expansion::split_at(&digits, length as usize)
    })
}

#[test]
fn the_automata_have_the_published_sizes() {
    let states = |subject, canonical| folding(1, subject, canonical).acceptor().unwrap().state_count();
    assert_eq!([states(Subject::Natural, false), states(Subject::Natural, true)], [116, 39]);
    // Shallit's 536 and 259 are for automata that need a leading zero on some inputs. These are what follows it.
    assert_eq!([states(Subject::Pair, false), states(Subject::Pair, true)], [490, 258]);
}

#[test]
fn a_short_string_is_accepted_exactly_with_its_value() {
    let cases = [(1, Subject::Natural, 6), (1, Subject::Pair, 5), (2, Subject::Natural, 4), (3, Subject::Natural, 3)];
    for (a, subject, length) in cases {
        let (any, canonical) = (folding(a, subject, false), folding(a, subject, true));
        for expansion in all_expansions(a, length) {
            let value = any.beta.value(&expansion);
            let nearest = Element::new(any.beta.floor(&value), 0);
            let claimed = if subject == Subject::Pair { value.clone() } else { nearest };
            let is_greedy = any.beta.canonical(&value).unwrap() == expansion;
            assert_eq!(accepts(any, &claimed, &expansion), claimed == value, "{a}: {expansion}");
            assert_eq!(accepts(canonical, &claimed, &expansion), claimed == value && is_greedy, "{a}: {expansion}");
            assert!(!accepts(any, &(claimed + &Element::new(1, 0)), &expansion), "{a}: {expansion}");
        }
    }
}

#[test]
fn large_numbers_are_accepted_with_their_greedy_expansions() {
    let mut random = fastrand::Rng::with_seed(1);
    for a in 1..=4 {
        let canonical = folding(a, Subject::Natural, true);
        for _ in 0..50 {
            let number = Element::new(random.u128(..) >> random.u32(0..128), 0);
            let expansion = canonical.beta.canonical(&number).unwrap();
            assert_eq!(canonical.beta.value(&expansion), number);
            assert!(accepts(canonical, &number, &expansion), "{a}: {expansion}");
        }
    }
}

#[test]
fn expansions_are_the_published_ones() {
    let show = |way: fn(Beta, &Element) -> Result<Expansion, BetaError>| {
        [0, 1, 2, 3, 5, 7, 10].map(|n| way(PHI, &Element::new(n, 0)).unwrap().to_string()).join(" ")
    };
    assert_eq!(show(Beta::canonical), "0. 1. 10.01 100.01 1000.1001 10000.0001 10100.0101");
    assert_eq!(show(Beta::dvl), "0. 1. 10.01 11.01 1000.1001 1011.0001 10011.0101");
    assert_eq!(show(Beta::maximal), "0. 1. 1.11 11.01 101.1111 1010.1101 1111.0101");
    assert!(matches!(PHI.canonical(&Element::new(1, -1)), Err(BetaError::Negative)));
}

#[test]
fn knott_expansions_are_those_found_by_brute_force() {
    let is_knott =
        |e: &Expansion| !format!("0{}", e.to_string().replace('.', "")).trim_end_matches('0').ends_with("011");
    let short: Vec<(Element, Expansion)> = all_expansions(1, 7).filter(is_knott).map(|e| (PHI.value(&e), e)).collect();
    for number in (0..=11).map(|n| Element::new(n, 0)).chain([Element::new(-1, 1), Element::new(1, 2)]) {
        let found: Vec<Expansion> = PHI.knott(&number).unwrap().iter().collect();
        let expected: Vec<&Expansion> = short.iter().filter(|(value, _)| *value == number).map(|(_, e)| e).collect();
        assert_eq!(found.len(), expected.len(), "{number:?}");
        assert!(expected.iter().all(|expansion| found.contains(expansion)), "{number:?}");
    }
    let large = PHI.knott(&Element::new(IBig::from(10).pow(30), 0)).unwrap();
    assert_eq!(large.count().to_string(), "736660373730524796026880000");
}

#[test]
fn floors_agree_with_floating_point_away_from_integers() {
    for beta in (1..=4).filter_map(Beta::with_largest_digit) {
        let a = f64::from(beta.largest_digit());
        let root = (a + (a * a + 4.0).sqrt()) / 2.0;
        for betas in -20..=20 {
            assert_eq!(beta.floor(&Element::new(3, betas)), IBig::from((3.0 + f64::from(betas) * root).floor() as i64));
        }
    }
}

#[test]
fn bases_are_named_and_refuse_what_they_lack() {
    let bases = [1, 2, 3, 4].map(|a| Beta::with_largest_digit(a).unwrap());
    assert_eq!(bases.map(|beta| beta.to_string()), ["phi", "1+sqrt(2)", "(3+sqrt(13))/2", "2+sqrt(5)"]);
    assert!(matches!(bases[1].dvl(&Element::new(3, 0)), Err(BetaError::OnlyPhi(_))));
    // The size is looked at before the sign.
    let of_digits = |count| PHI.canonical(&Element::new(1 - IBig::from(10).pow(count), 0));
    assert!(matches!([of_digits(5000), of_digits(5002)], [Err(BetaError::Negative), Err(BetaError::TooLarge)]));
}
