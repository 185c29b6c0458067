//! Inputs on which Walnut is silently wrong, or crashes.

use super::{Transcript, thue_morse};

#[test]
fn a_variable_read_in_two_systems_is_named() {
    let forgotten = Transcript::of(r#"eval a "An F[n+1]=@0 | F[n+1]=@1";"#);
    forgotten.assert_truths(&[false]);
    forgotten.assert_warns(&["script:1:", "`n+1`", "msd_fib", "msd_2", "?msd_fib"]);
    let wrong = Transcript::of(r#"eval b "?lsd_2 An T[n]=T[2*n]";"#);
    wrong.assert_truths(&[false]);
    wrong.assert_warns(&["`n`", "lsd_2", "?msd_2"]);
    let mended = Transcript::of(r#"eval a "?msd_fib An F[n+1]=@0 | F[n+1]=@1"; eval b "An T[n]=T[2*n]";"#);
    mended.assert_truths(&[true, true]);
    assert_eq!(mended.warnings, [""; 0]);
}

#[test]
fn infinitely_many_keeps_the_other_variables_free() {
    let run = Transcript::of(r#"def a "Ix x<y"; def b "Ix x>y"; def c "?lsd_2 Ix x*2>y & y<2 | x=y";"#);
    run.assert_language("a", "#");
    run.assert_language("b", "@");
    run.assert_language("c", "1?0*");
}

#[test]
fn a_witness_that_must_fit_a_plain_track_is_named() {
    let run = Transcript::of(r#"eval a "?msd_fib Ax x>=0 => Ey $shift(x,y)";"#);
    run.assert_truths(&[false]);
    run.assert_warns(&["`y`", "`x`", "`alphabet`"]);
    let mended = Transcript::of(
        r#"alphabet s msd_fib msd_fib $shift; eval a "?msd_fib Ax x>=0 => Ey $s(x,y)";
           def phin "?msd_fib (s=0 & n=0) | Ex $shift(n-1,x) & s=x+1";"#,
    );
    mended.assert_truths(&[true]);
    assert_eq!(mended.warnings, [""; 0]);
}

#[test]
fn a_call_reads_an_expression_as_a_set_of_numbers() {
    let run = Transcript::of(
        r#"reg o lsd_2 "1"; eval a "?lsd_2 Ex,y $o(x) & y=x+1"; reg v msd_fib "0*11"; eval b "?msd_fib Ex $v(x)";"#,
    );
    run.assert_truths(&[true, false]);
    run.assert_warns(&["$o", "trailing zeros"]);
    run.assert_warns(&["$v", "11", "msd_fib"]);
    run.assert_language("v", "0*11");
}

#[test]
fn concatenation_drops_the_first_operands_own_words() {
    Transcript::of(r#"reg a {0,1} "0"; reg b {0,1} "1"; concat c a b;"#).assert_language("c", "01");
    let late_start = [("Automata Library/b.txt", "{0,1}\n1 0\n1 -> 0\n0 1\n")];
    Transcript::in_home(&late_start, r#"reg a {0,1} "0"; concat c a b;"#).assert_language("c", "01");
}

#[test]
fn zeros_are_fixed_only_at_their_end() {
    let run = Transcript::of(r#"reg e msd_2 "(11)*"; fixleadzero f e; reg o lsd_2 "10"; fixtrailzero g o;"#);
    run.assert_language("f", "0*(11)*");
    run.assert_language("g", "10*");
}

#[test]
fn lsd_matrices_are_padded_on_the_right() {
    let run = Transcript::in_home(&[], r#"def m n "?lsd_2 i<n"; def k n "i<n";"#);
    assert!(run.file("Result/m.mpl").ends_with("do w := M_n_0.w; od;\n"));
    assert!(run.file("Result/k.mpl").ends_with("do v := v.M_n_0; od;\n"));
    assert!(!run.file("Result/k.wl").contains(['#']) && run.file("Result/k.wl").contains("M$n$1 = {{"));
}

#[test]
fn ranges_and_foreign_digits_match_what_they_say() {
    let run = Transcript::of(r#"reg a msd_5 "[4-9]"; reg b {0,4,6} "[5-6]"; reg c {0,1,2,3} {0,1,2,3} "[1,1][9,9]";"#);
    run.assert_language("a", "4");
    run.assert_language("b", "6");
    run.assert_language("c", "#");
}

#[test]
fn conversion_reaches_the_base_that_was_asked_for() {
    let run = Transcript::of(r#"def t "?msd_10 x=5"; combine V t; convert W msd_1000 V;"#);
    assert_eq!(run.session.word("W").unwrap().tracks[0].digits().len(), 1000);
    assert_eq!(run.values("W", [5, 50, 105, 1005, 5000]), [1, 0, 0, 0, 0]);
}

#[test]
fn files_written_by_hand_mean_what_they_say() {
    let files = [
        ("Word Automata Library/S.txt", "msd_2\n1 0\n0 -> 1\n1 -> 0\n0 1\n0 -> 0\n1 -> 1\n"),
        ("Word Automata Library/U.txt", "msd_2\n0 0\n* -> 0\n1 1\n* -> 1\n"),
        ("Automata Library/gaps.txt", "msd_2\n5 0\n1 -> 7\n7 1\n"),
        ("Automata Library/bad.txt", "msd_2\n0 1\n0 -> 0\n5 -> 0\n"),
    ];
    let run = Transcript::in_home(&files, r#"reverse R S; eval a "En U[n]=@1";"#);
    assert_eq!(run.values("R", 0..16), Vec::from_iter((0..16).map(thue_morse)));
    run.assert_truths(&[false]);
    run.assert_language("gaps", "1");
    run.then(r#"def b "$bad(x)";"#).assert_only_error(&["bad.txt:4:1", "5 is not a digit"]);
}

#[test]
fn a_transducer_may_emit_minus_one() {
    let signs = [("Transducer Library/S.txt", "{0,1}\n0\n0 -> 0 / -1\n1 -> 0 / 1\n")];
    let run = Transcript::in_home(&signs, r#"transduce W S F; eval a "?msd_fib W[2]=@-1";"#);
    run.assert_truths(&[true]);
    assert_eq!(run.values("W", 0..8), [-1, 1, -1, -1, 1, -1, 1, -1]);
}

#[test]
fn a_morphism_without_a_fixed_point_is_not_promoted() {
    Transcript::of(r#"morphism h "0->10 1->01"; promote W h;"#).assert_only_error(&["fixed point starting with 0"]);
}

#[test]
fn no_text_is_dropped() {
    Transcript::of(r#"def a "T[n]=T[n][ & 1=0";"#).assert_only_error(&["script:1:19"]);
    Transcript::of(r#"def a "0*(x-5)=0 & x=1";"#).assert_language("a", "#");
}

#[test]
fn line_breaks_and_comments_are_white_space() {
    Transcript::of("eval a \"Ex\nx=1\"; # first\neval b \"1=0\";").assert_truths(&[true, false]);
}

#[test]
fn literals_may_be_of_any_size() {
    let run = Transcript::of(r#"eval a "50000*50000>100"; def b "x=4294967296";"#);
    run.assert_truths(&[true]);
    assert_eq!(run.output[1], "b(x): 34 states");
}

#[test]
fn acceptors_convert_and_a_missing_image_is_named() {
    Transcript::of(r#"reg r msd_4 "0*1"; convert $s msd_2 $r;"#).assert_language("s", "0*1");
    Transcript::of(r#"morphism h "0->05 1->10"; promote W h;"#).assert_only_error(&["5 has no image"]);
}
