//! Streams where their tables meet fractions, gaps, long numbers and unusual systems.

use super::*;
use crate::linear::{Matrix, Vector};
use crate::notation::Terms;

#[test]
fn fractions_within_a_representation_cancel_in_its_terms() {
    let binary = system("msd_2");
    let third = || RBig::ONE / RBig::from(3);
    for radix in [2, 3, 1000] {
        // The digits in another radix, in a basis that has a third in the matrices and a half in v.
        let matrix =
            |digit: i32| Matrix::from_dense([[RBig::ONE, third() * RBig::from(digit)], [RBig::ZERO, radix.into()]]);
        let (initial, terminal) = (Vector::from_dense([RBig::ONE / RBig::from(2)]), Vector::from_dense([0, 6]));
        let representation =
            LinearRepresentation::new(binary.digits().clone(), initial, vec![matrix(0), matrix(1)], terminal);
        let sequence = Sequence { offset: 0, form: Form::Regular(binary.clone(), representation) };
        let in_radix =
            |n: &IBig| binary.encode(n).unwrap().into_iter().fold(IBig::ZERO, |sum, digit| sum * radix + digit);
        assert_terms(&sequence, 1000, in_radix);
        // Fractions must not cost the tables, which give many terms at once.
        for from in [IBig::ZERO, IBig::ONE << 100] {
            let block = sequence.terms(&from).unwrap().next_block().unwrap().unwrap();
            assert!(block.len() > 1, "{radix}");
        }
    }
}

#[test]
fn a_stream_ends_at_a_gap_wherever_it_began() {
    let binary = system("msd_2");
    let pairs =
        relation(&binary, &[1, -1], Comparison::Equal, 0).and(&relation(&binary, &[1, 0], Comparison::NotEqual, 100));
    let sequence = Sequence { offset: 3, form: Form::Synchronized(binary, pairs.unwrap()) };
    assert_eq!(sequence.run(98, 9).unwrap(), [98, 99].map(IBig::from));
    assert_eq!([99, 100].map(|n| Terms::term(&sequence, &n.into()).unwrap()), [Some(99.into()), None]);
    assert_eq!((Terms::offset(&sequence), sequence.never_falls()), (3, false));
    assert!(sequence.terms(&3.into()).unwrap().next_block().unwrap().unwrap().len() > 1);
}

#[test]
fn a_single_term_may_be_far_longer_than_its_index() {
    let binary = system("msd_2");
    let of = |pairs| Sequence { offset: 0, form: Form::Synchronized(binary.clone(), pairs) };
    let equal = |value| relation(&binary, &[0, 1], Comparison::Equal, value);
    assert_eq!(of(equal(1 << 40)).term(&1.into()).unwrap(), IBig::ONE << 40);
    // The two paths meet again before they end.
    assert!(matches!(of(equal(4).or(&equal(0)).unwrap()).term(&1.into()), Err(SequenceError::NotAFunction { .. })));
}

#[test]
fn members_are_found_across_long_gaps_and_at_any_length() {
    let binary = system("msd_2");
    let only = |value| relation(&binary, &[1], Comparison::Equal, value);
    let two = Sequence { offset: 0, form: Form::Members(binary.clone(), only(0).or(&only(1 << 40)).unwrap()) };
    assert_eq!(two.first_terms(3).unwrap(), [IBig::ZERO, IBig::ONE << 40]);
    assert_eq!(two.term(&1.into()).unwrap(), IBig::ONE << 40);
    assert!(two.never_falls());
    let all =
        Sequence { offset: 0, form: Form::Members(binary.clone(), relation(&binary, &[1], Comparison::AtLeast, 0)) };
    for from in [300usize, 8200].map(|bits| (IBig::ONE << bits) - 2u8) {
        let terms: Vec<IBig> = all.terms(&from).unwrap().take(4).map(Result::unwrap).collect();
        assert_eq!(terms, [0, 1, 2, 3].map(|step| &from + step));
    }
}

#[test]
fn a_system_whose_strings_do_not_sort_as_numbers_is_read_one_by_one() {
    // Base -2, under a name that does not tell its sign.
    let signed = system("msd_neg_2");
    let less = relation(&signed, &[1, -1], Comparison::Less, 0);
    let adder = |system: &System| Acceptor::clone(&system.adder().unwrap());
    let custom = |name, system, less| System::custom(name, Order::Msd, adder(system), None, less).unwrap();
    let (odd, binary) = (custom("odd", &signed, Some(less.clone())), system("msd_2"));
    assert!(!sorts_by_digits(&odd).unwrap());
    assert!(sorts_by_digits(&custom("neg_copy", &signed, Some(less))).unwrap());
    assert!(sorts_by_digits(&custom("copy", &binary, None)).unwrap());
    let ones = Form::Regular(odd.clone(), LinearRepresentation::radix(odd.digits(), 1));
    assert_eq!(Sequence { offset: 0, form: ones }.first_terms(5).unwrap(), [0, 1, 2, 3, 1].map(IBig::from));
}

#[test]
fn a_long_b_file_of_long_lines_is_written_whole() {
    let (binary, mut out) = (system("msd_2"), Vec::new());
    let wide = LinearRepresentation::radix(binary.digits(), 1000);
    let sequence = Sequence { offset: 0, form: Form::Regular(binary, wide) };
    bfile::write(&sequence, &bfile::Extent { terms: 5000, ..bfile::Extent::usual(0) }, &mut out).unwrap();
    let line = |(n, term): (usize, &IBig)| format!("{n} {term}\n");
    assert_eq!(out, sequence.first_terms(5000).unwrap().iter().enumerate().map(line).collect::<String>().into_bytes());
}

#[test]
fn a_carry_may_run_past_the_vectors_that_are_kept() {
    let binary = system("msd_2");
    let sequence = Sequence { offset: 0, form: Regular::identity(&binary).unwrap().into() };
    let from = (IBig::ONE << 200) + (IBig::ONE << 100) - 70u8;
    let terms = sequence.terms(&from).unwrap().take(150).map(Result::unwrap);
    assert!(terms.eq((0..150u8).map(|step| &from + step)));
}
