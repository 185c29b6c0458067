//! The built-in files against their published terms, exact arithmetic and their expected verdicts.

use dashu::integer::IBig;

use super::*;
use crate::numeration::beta::{Beta, Element, Expansion};
use crate::support::mutator::mutants;

fn terms_of(text: &str, count: usize) -> Result<Vec<i64>, CatalogueError> {
    let sequence = Catalogue::builtin().proved_sequence(&Entry::parse("test.toml", text)?)?;
    Ok(sequence.first_terms(count).unwrap().iter().map(|term| term.try_into().unwrap()).collect())
}

fn settled(text: &str) -> Result<Verdict, CatalogueError> {
    Conjecture::parse("test.toml", text)?.settle(Catalogue::builtin(), &Options::default())
}

fn builtin_text(id: &str) -> &'static str {
    CONJECTURES.get_file(format!("{id}.toml")).unwrap().contents_utf8().unwrap()
}

#[test]
fn every_sequence_gives_its_published_terms() {
    let catalogue = Catalogue::builtin();
    for id in catalogue.ids() {
        let entry = catalogue.entry(&id).unwrap().unwrap();
        let sequence = catalogue.sequence(&id).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(sequence.offset, entry.offset, "{id}");
        assert_eq!(sequence.first_terms(entry.terms.len()).unwrap(), entry.terms, "{id}");
        assert!(a_number(&id).is_none() || !entry.terms.is_empty(), "{id} has no published terms");
    }
}

#[test]
fn every_conjecture_ends_as_it_expects() {
    let options = Options::default();
    let conjectures = Conjecture::builtin().unwrap();
    let faults = conjectures.iter().filter_map(|conjecture| match conjecture.settle(Catalogue::builtin(), &options) {
        Ok(verdict) if conjecture.expect.is_some() && conjecture.ends_as_expected(&verdict) => None,
        Ok(verdict) => Some(format!("{}: {verdict}", conjecture.id)),
        Err(error) => Some(error.to_string()),
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn large_terms_agree_with_exact_arithmetic() {
    type Measure = fn(&Expansion) -> IBig;
    fn sum(digits: &[i32]) -> IBig {
        digits.iter().sum::<i32>().into()
    }
    fn joined(expansion: &Expansion) -> IBig {
        expansion.to_string().replace('.', "").parse().unwrap()
    }
    let (phi, silver) = (Beta::PHI, Beta::with_largest_digit(2).unwrap());
    let canonical: [(&str, Beta, Measure); 9] = [
        ("A055778", phi, |e| sum(e.left()) + sum(e.right())),
        ("A362716", phi, |e| sum(e.left())),
        ("phi_right_digit_sum", phi, |e| sum(e.right())),
        ("phi_left_length", phi, |e| e.left().len().into()),
        ("A362872", phi, |e| e.right().len().into()),
        ("phi_digit_minus_1", phi, |e| e.right().first().copied().unwrap_or(0).into()),
        ("A130600", phi, joined),
        ("silver_digit_sum", silver, |e| sum(e.left()) + sum(e.right())),
        ("silver_left_length", silver, |e| e.left().len().into()),
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for n in (1..40).chain((0..40).map(|_| 1 + (random.u128(..) >> random.u32(1..120)))) {
        let (number, term) =
            (Element::new(n, 0), |id| Catalogue::builtin().sequence(id).unwrap().term(&n.into()).unwrap());
        for (id, beta, measure) in canonical {
            assert_eq!(term(id), measure(&beta.canonical(&number).unwrap()), "{id} at {n}");
        }
        assert_eq!(term("A362921"), joined(&phi.dvl(&number).unwrap()), "{n}");
        assert_eq!(term("A130601"), joined(&phi.maximal(&number).unwrap()), "{n}");
        let knott = phi.knott(&number).unwrap();
        assert_eq!(term("A289749"), knott.count().clone().into(), "{n}");
        if n < 40 {
            let length = phi.canonical(&number).unwrap().right().len();
            let natural = knott.iter().filter(|expansion| expansion.right().len() == length).count();
            assert_eq!(term("phi_natural_expansions"), natural.into(), "{n}");
        }
    }
}

#[test]
fn the_departure_of_a362780_is_where_it_says() {
    let catalogue = Catalogue::builtin();
    let departure = catalogue.entry("a362780").unwrap().unwrap().departure.clone().unwrap();
    let first = |id| catalogue.sequence(id).unwrap().first_terms(10).unwrap();
    let parting =
        first(&departure.literal).into_iter().zip(first("A362780")).find(|(literal, listed)| literal != listed);
    assert_eq!(parting.unwrap().0, departure.at);
    assert_eq!(departure.expansion.unwrap().to_string(), "1011.1101");
}

#[test]
fn a_changed_constant_is_refuted_at_the_least_counterexample() {
    let changes = [
        ("lucas-expansions", "1 0^(2i) .", "1 0^(4i-2) .", Some(2)),
        ("lucas-expansions", "L(2*i+1)", "L(2*i+1) + i*(i-1)*(i-2)*(i-3)*(i-4)*(i-5)", Some(6)),
        ("triple-fibonacci", "3*F", "4*F", Some(4)),
        ("vertical-runs-left", "+ (-1)^i", "+ 1", Some(1)),
        ("vertical-runs-right", "= L(i)", "= L(i) + (i-1)*(i-2)*(i-3)", Some(4)),
        ("dvl-vertical-runs-left", "i >= 1\n", "i >= 0\n", Some(0)),
        ("left-parts", "1(00)*1", "1(0000)*1", Some(0b1001)),
        ("dvl-vertical-runs-0", "v=2", "v=3", Some(2)),
        ("folded-automata-states", "39", "40", None),
        ("left-part-count-rank", "= 28", "= 27", None),
        ("two-ones", "= 2 iff", "= 3 iff", Some(2)),
    ];
    for (id, old, new, least) in changes {
        let text = builtin_text(id);
        assert!(text.contains(old), "{id}");
        let verdict = settled(&text.replace(old, new)).unwrap();
        assert_eq!(verdict.status, Status::Refuted, "{id}: {verdict}");
        assert_eq!(verdict.counterexample.and_then(|c| c.first().cloned()), least.map(IBig::from), "{id}");
    }
}

#[test]
fn a_pattern_must_be_canonical_and_a_formula_without_a_recurrence_is_only_guessed() {
    let status = |claim: &str| settled(&format!("claim = '{claim}'")).unwrap().status;
    assert_eq!(status("digits(phi^(i+2), phi) = 11 0^i"), Status::Refuted);
    assert_eq!(status("digits(phi^(i+2), phi) = 1 0^(i+2)"), Status::Proved);
    assert_eq!(status("digits((4^i - 1)/3, 2) = (01)^i"), Status::Proved);
    assert!(settled("claim = 'digits(if (exists k: k > 10^50) then 0 else 1, 2) = 1'").is_err());
    assert_eq!(status("digits(2^i + floor(i/1000), 2) = 1 0^i"), Status::Guessed);
}

#[test]
fn each_reading_gives_what_it_says() {
    let read = |keys: &str, formula: &str| terms_of(&format!("offset = 0\n{keys}\nscript = 'def a \"{formula}\";'"), 6);
    assert_eq!(read("read = 'members'", "Ek n=3*k+1").unwrap(), [1, 4, 7, 10, 13, 16]);
    assert_eq!(read("read = 'indicator'", "Ek n=3*k+1").unwrap(), [0, 1, 0, 0, 1, 0]);
    assert_eq!(read("read = 'count'", "?msd_fib x<=9*n").unwrap(), [1, 10, 19, 28, 37, 46]);
    assert_eq!(read("read = 'function'", "?msd_fib x=2*n+1").unwrap(), [1, 3, 5, 7, 9, 11]);
    assert_eq!(read("read = 'function'", "Ey $canonical(n,x,y)").unwrap(), [0, 1, 2, 4, 5, 8]);
    assert_eq!(read("read = 'digit_sum'\nweights = [-1, 2]", "x=n+1").unwrap(), [2, 1, 3, 0, 3, 2]);
    assert_eq!(read("read = 'digits'\nradix = 3", "x=n").unwrap(), [0, 1, 3, 4, 9, 10]);
    let fault = |keys, formula| read(keys, formula).unwrap_err().to_string();
    assert!(fault("read = 'function'", "n=2*x").contains("never at n = 1"));
    assert!(fault("read = 'digit_sum'", "$expansion(n,x,y)").contains("more than once at n = 1"));
    assert!(fault("read = 'count'", "$expansion(n,x,y)").contains("infinite at n = 1"));
    assert!(fault("read = 'members'", "n<x").contains("2 tracks"));
}

#[test]
fn bad_files_are_told_what_is_wrong() {
    let cases = [
        ("format = 2\nnovelty = true", "update Pinyon"),
        ("offset = 0\ndefinition = 'a(n) = n'\ncolour = 1", "test.toml:3:1"),
        ("offset = 1\ndefinition = 'a(n) = n'", "begins at 0"),
        ("id = '../x'\noffset = 0\ndefinition = 'a(n) = n'", "no id"),
        ("offset = 0", "either `definition`"),
        ("offset = 0\ndefinition = 'a(n) = n'\nradix = 2", "`radix` has no meaning"),
        ("offset = 0\ndefinition = 'a(n) = n'\nterms = '1, x'", "holds `x`"),
        ("offset = 0\nbase = 'sqrt(2)'\nread = 'count'\nscript = 'def a \"n=x\";'", "no base"),
        (
            "offset = 0\ndefinition = 'a(n) = n'\n[departure]\nat = 9\nliteral = 'b'\nexpansion = '10.01'\nnote = ''",
            "no expansion of 9",
        ),
    ];
    for (text, expected) in cases {
        let message = terms_of(text, 1).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_folder_adds_entries_and_circles_in_it_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (id, definition) in [("twice", "a(n) = 2*A055778(n)"), ("hen", "a(n) = egg(n)"), ("egg", "a(n) = hen(n)")] {
        files::write(
            &folder.path().join(format!("sequences/{id}.toml")),
            format!("offset = 0\ndefinition = '{definition}'"),
        )
        .unwrap();
    }
    let catalogue = Catalogue::with_data_folder(folder.path().to_owned());
    assert!(catalogue.ids().contains(&"twice".to_owned()));
    assert_eq!(catalogue.sequence("twice").unwrap().term(&11.into()).unwrap(), IBig::from(10));
    assert!(catalogue.sequence("hen").unwrap_err().to_string().contains("egg -> hen -> egg"));
}

#[test]
fn a_conjecture_survives_being_written() {
    for conjecture in Conjecture::builtin().unwrap() {
        let copy = Conjecture::parse(&format!("{}.toml", conjecture.id), &conjecture.to_toml().unwrap()).unwrap();
        let facts =
            |c: Conjecture| (c.title, c.lets, c.script.text, c.script.beta, c.claim, c.expect, c.counterexample);
        assert_eq!(facts(copy), facts(conjecture));
    }
}

#[test]
fn mutated_files_never_panic() {
    let budget = || limits::Budget::current().with_time(std::time::Duration::from_millis(20));
    let options = Options { time: std::time::Duration::from_millis(20), ..Options::default() };
    let sequence = |id: &str| SEQUENCES.get_file(format!("{id}.toml")).unwrap().contents_utf8().unwrap();
    let mut read = 0;
    for text in mutants(&[sequence("A362780"), sequence("silver_digit_sum"), sequence("phi_digit_0")], 3).take(600) {
        if let Ok(entry) = Entry::parse("mutant.toml", &text) {
            read += usize::from(budget().run(|| Catalogue::builtin().compile(&entry, &options)).is_ok());
        }
    }
    let samples =
        ["lucas-expansions", "vertical-runs-right", "left-parts", "erratum-palindromes-swapped"].map(builtin_text);
    let claims = [
        "digits(3*F(n), fib) = 10001 0^{n-4} for n > 3",
        "digits(L(2i), phi) = 10^2i . (00)^(i-1)01; states(no11) = 2",
    ];
    let files = mutants(&samples, 4).take(400).filter_map(|text| Conjecture::parse("mutant.toml", &text).ok());
    for conjecture in files.chain(mutants(&claims, 5).take(1000).map(|claim| Conjecture::of_claim(&claim, ""))) {
        read += usize::from(budget().run(|| conjecture.settle(Catalogue::builtin(), &options)).is_ok());
    }
    assert!(read > 0, "no mutant got past the parsers");
}

#[test]
#[ignore = "needs ../shared"]
fn the_relations_are_those_that_walnut_builds_from_the_papers_script() {
    let pairs = Conjecture::parse("pairs.toml", builtin_text("pair-automata-states")).unwrap().script.text;
    let balanced = Conjecture::parse("balanced.toml", builtin_text("pair-same-length")).unwrap().script.text;
    let script = Script { text: pairs + &balanced, ..Script::default() };
    let names = [
        ("expansion", "frougny"),
        ("canonical", "saka"),
        ("knott", "dekking"),
        ("dvl", "dvl"),
        ("padded_expansion", "genfrou"),
        ("padded_canonical", "canfrou"),
        ("balanced", "samelen"),
    ];
    let ours = script.run(names.map(|(ours, _)| ours)).unwrap();
    let home = tempfile::tempdir().unwrap();
    for (our_name, their_name) in names {
        let expected = format!("{}/../shared/paper/script/expected/{their_name}.txt", env!("CARGO_MANIFEST_DIR"));
        let copy = home.path().join(format!("Automata Library/{their_name}.txt"));
        files::write(&copy, std::fs::read(expected).unwrap()).unwrap();
        let theirs = crate::walnut::Session::with_home(home.path()).relation(their_name).unwrap();
        assert!(ours.relation(our_name).unwrap().acceptor.same_language(&theirs.acceptor).unwrap(), "{our_name}");
    }
}

#[test]
fn a_reading_begins_at_its_offset() {
    let count = |offset: i64, formula: &str| {
        terms_of(&format!("offset = {offset}\nread = 'count'\nscript = 'def a \"{formula}\";'"), 3)
    };
    // Below the offset these counts are infinite.
    assert_eq!(count(2, "n<2 | x<n").unwrap(), [2, 3, 4]);
    assert_eq!(count(0, "?msd_neg_2 n<0 | (0<=x & x<n)").unwrap(), [0, 1, 2]);
    assert_eq!(count(-1, "?msd_neg_2 n<=x & x<=1").unwrap(), [3, 2, 1]);
    assert!(count(-1, "x<n").unwrap_err().to_string().contains("no negative n"));
    assert_eq!(terms_of("offset = -1\nread = 'members'\nscript = 'def a \"n>4\";'", 2).unwrap(), [5, 6]);
}
