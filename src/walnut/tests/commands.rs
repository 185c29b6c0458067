//! The commands, against direct computation of the sequences and sets that they make.

use super::{Transcript, thue_morse};

fn fixed_point(images: &[&[i64]], length: usize) -> Vec<i64> {
    let mut word = vec![0];
    while word.len() < length {
        word = word.iter().flat_map(|&letter| images[letter as usize]).copied().collect();
    }
    word[..length].to_vec()
}

#[test]
fn built_in_words_have_their_usual_terms() {
    let (run, first) = (Transcript::of(""), |term: fn(i64) -> i64| Vec::from_iter((0..200).map(term)));
    assert_eq!(run.values("T", 0..200), first(thue_morse));
    assert_eq!(run.values("RS", 0..200), first(|n| thue_morse(n & n >> 1)));
    assert_eq!(run.values("PD", 0..200), first(|n| i64::from((n + 1).trailing_zeros() % 2 == 0)));
    assert_eq!(run.values("P", 0..200), first(|n| (n + 1) >> ((n + 1).trailing_zeros() + 1) & 1));
    assert_eq!(run.values("F", 0..200), fixed_point(&[&[0, 1], &[0]], 200));
    assert_eq!(run.values("TR", 0..200), fixed_point(&[&[0, 1], &[0, 2], &[0]], 200));
}

#[test]
fn words_are_defined_by_terms_and_statements() {
    let run = Transcript::of(
        r#"G[n] := T[2*n+1]; def M[n] "?msd_fib n-3*(n/3)"; N[n] := T[T[n]+n]; D[n] := "T[n]-T[n+1]"; V[n] := Ek n=k+k;
           Q[j][i] := T[j]+2*T[i+1]; eval a "Ai,j Q[i][j] = T[i]+2*T[j+1]";"#,
    );
    assert_eq!(run.output[0], "G: word, 2 states");
    assert_eq!(run.values("M", 0..50), Vec::from_iter((0..50).map(|n| n % 3)));
    assert_eq!(run.values("N", 0..50), Vec::from_iter((0..50).map(|n| thue_morse(thue_morse(n) + n))));
    assert_eq!(run.values("D", 0..4), [-1, 0, 1, -1]);
    assert_eq!(run.values("V", 0..4), [1, 0, 1, 0]);
    run.assert_truths(&[true]);
    assert_eq!(run.warnings, [""; 0]);
    Transcript::of("G[n] := T[n-1];").assert_warns(&["no value", "G is 0 there"]);
    Transcript::of("G[n] := n+1;").assert_only_error(&["no word"]);
    Transcript::of("G[n] := T[n+k];").assert_only_error(&["`k` is free"]);
}

#[test]
fn images_and_transductions_follow_the_letters() {
    let run = Transcript::of(
        r#"morphism h "0->1[10]0, 1->[-1]00"; image X h F; reverse L T; image Y h L;
           transduce S RUNSUM3 TR; transduce U RUNSUM4 PR; morphism g "0->001 1->1"; promote V g;"#,
    );
    let image = |word| run.values(word, 0..40).into_iter().flat_map(|letter| [[1, 10, 0], [-1, 0, 0]][letter as usize]);
    assert_eq!(run.values("X", 0..120), Vec::from_iter(image("F")));
    assert_eq!(run.values("Y", 0..120), Vec::from_iter(image("T")));
    for (sums, word, modulus) in [("S", "TR", 3), ("U", "P", 4)] {
        let letters = run.values(word, 0..300);
        let expected = (1..=300).map(|length| letters[..length].iter().sum::<i64>() % modulus);
        assert_eq!(run.values(sums, 0..300), Vec::from_iter(expected));
    }
}

#[test]
fn conversion_keeps_the_sequence() {
    let run = Transcript::of("convert B msd_8 RS; convert C lsd_4 B; convert D lsd_8 C; convert G msd_2 D;");
    for word in ["B", "C", "D", "G"] {
        assert_eq!(run.values(word, 0..600), run.values("RS", 0..600), "{word}");
    }
    run.then("convert X msd_6 T;").assert_only_error(&["Cobham"]);
}

#[test]
fn split_and_rsplit_cross_the_sign() {
    for system in ["msd_neg_3", "lsd_neg_fib"] {
        let run =
            Transcript::of(&format!("W[n] := ?{system} n-5*(n/5); split U W [+]; split V W [-]; rsplit X [-] V;"));
        assert_eq!(run.values("U", 0..40), Vec::from_iter((0..40).map(|n| n % 5)));
        assert_eq!(run.values("V", 0..40), Vec::from_iter((0..40i64).map(|n| (-n).rem_euclid(5))));
        assert_eq!(run.values("X", -20..20), Vec::from_iter((-20..20i64).map(|n| n.min(0).rem_euclid(5))));
    }
}

#[test]
fn combine_takes_the_last_and_join_the_first() {
    let run = Transcript::of(r#"def a "n<4"; def b "n<2"; combine C a b=-7; join J C[n] T[n];"#);
    assert_eq!(run.values("C", 0..6), [-7, -7, 1, 1, 0, 0]);
    assert_eq!(run.values("J", 0..9), [-7, -7, 1, 1, 1, 0, 0, 1, 1]);
}

#[test]
fn operations_on_languages() {
    let run = Transcript::of(
        r#"reg a {0,1,2} "(01)*2"; reg b {0,1} "0|010"; reg c {1,2} "12"; reg d {0,1,2} "2|0"; leftquo l a b;
           rightquo r a c; star s a; union u a d; intersect i a d; reverse v $a; alphabet n {0,2} $u;"#,
    );
    for (name, language) in [
        ("l", "1(01)*2"),
        ("r", "(01)*0"),
        ("s", "((01)*2)*"),
        ("u", "(01)*2|0"),
        ("i", "2"),
        ("v", "2(10)*"),
        ("n", "0|2"),
    ] {
        run.assert_language(name, language);
    }
}

#[test]
fn automata_are_listed_and_described() {
    let run = Transcript::of(
        r#"def e "Ey x=2*y"; def s "?lsd_3 x<3"; test e 3; test s 5; inf e; inf s; regex e; describe F;"#,
    );
    let expected = [
        "10\n100\n110\nas numbers: 0, 2, 4, 6",
        "1\n2\n(no more)\nas numbers: 0, 1, 2",
        "accepts infinitely many values, among them 10(0)*",
        "accepts finitely many values",
        "()|(0|1)*0",
        "word with outputs {0, 1}\ntracks: msd_fib\nstates: 2\ntransitions: 3",
    ];
    assert_eq!(run.output[2..].join("\n"), expected.join("\n"));
}

#[test]
fn what_a_home_is_given_it_gives_back() {
    let run = Transcript::in_home(
        &[],
        r#"ost o [0 3 1] [1 2]; def d "?msd_o y=2*x+1"; morphism h "0->0[12] [12]->[12]0"; macro m "%0=%0"; G[n] := T[n+1];"#,
    );
    assert!(run.file("Custom Bases/msd_o_addition.txt").starts_with("{0, 1, 2} {0, 1, 2} {0, 1, 2}\n"));
    let session = crate::walnut::Session::with_home(run.home.as_ref().unwrap().path());
    let script = r#"eval a "?lsd_o Ax Ey x+x<y"; eval b "?msd_o $d(5,11) & ~$d(5,12)"; promote H h;
                    eval c "An #m(n) & H[n+1]=12*G[n]";"#;
    Transcript { session, ..Transcript::default() }.then(script).assert_truths(&[true, true, true]);
}

#[test]
fn a_custom_base_in_the_home_wins_over_the_built_in_one() {
    let binary = "{0,1} {0,1} {0,1}\n0 1\n0 0 0 -> 0\n0 1 1 -> 0\n1 0 1 -> 0\n1 1 0 -> 1\n\
                  1 0\n0 0 1 -> 0\n0 1 0 -> 1\n1 0 0 -> 1\n1 1 1 -> 1\n";
    let run = Transcript::in_home(&[("Custom Bases/lsd_fib_addition.txt", binary)], r#"def a "?msd_fib x=2*3";"#);
    run.assert_language("a", "0*110");
}

#[test]
fn nondeterministic_and_wide_files_are_read() {
    let wide = format!("{}\n0 0\n{} 1 -> 1\n1 1\n", "{0,1} ".repeat(30), "* ".repeat(29));
    let files = [("Automata Library/n.txt", "{0,1}\n0 0\n* -> 0\n1 -> 0 1\n1 1\n"), ("Automata Library/w.txt", &*wide)];
    let run = Transcript::in_home(&files, "union copy w;");
    run.assert_language("n", "@1");
    assert!(run.file("Result/copy.txt").contains(&format!("\n{}1 -> 1\n", "* ".repeat(29))));
}

#[test]
fn load_stays_in_its_folder_and_ends() {
    let files =
        [("Command Files/a.txt", "eval a \"1=1\";\nexit;\neval b \"1=0\";"), ("Command Files/b.txt", "load b.txt;")];
    Transcript::in_home(&files, "load a.txt; eval c \"2=2\";").assert_truths(&[true, true]);
    Transcript::in_home(&files, "load b.txt;").assert_only_error(&["b.txt:1:6", "loads itself"]);
    Transcript::in_home(&files, "load ../Command Files/a.txt;").assert_only_error(&["only below"]);
}
