//! Walnut's own test cases, and the script of Shallit's paper on base φ.

use std::ops::ControlFlow;
use std::path::Path;

use serde_json::Value;

use super::{canonical, copy_of_home, shared};
use crate::logic::Word;
use crate::walnut::library::{Library, Shelved};
use crate::walnut::{Answer, Event, Session, builtin, tracks};

fn without_comments(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.lines().map(|line| line.split('#').next().unwrap().trim().to_owned());
    code.filter(|line| !line.is_empty()).collect()
}

fn check_case(case: &Value, home: &Path) -> Result<(), String> {
    let field = |name: &str| case[name].as_str().unwrap();
    let data = shared("walnut/conformance");
    let mut session = Session::with_home(home);
    let (mut outcomes, mut warned_of_mixing) = (Vec::new(), false);
    session.run_each("case", field("script"), &mut |event| {
        match event {
            Event::Warning(warning) => warned_of_mixing |= warning.contains("two systems"),
            Event::Done(_) => outcomes.push(Ok(())),
            Event::Failed(error) => outcomes.push(Err(error.to_string())),
        }
        ControlFlow::Continue(())
    });
    if field("kind") == "error" && outcomes.pop().unwrap().is_ok() {
        return Err("the last command did not fail".into());
    }
    outcomes.into_iter().collect::<Result<(), _>>()?;
    if field("kind") == "error" {
        return Ok(());
    }
    if case["mixed"] == true && !warned_of_mixing {
        return Err("no warning about mixed systems".into());
    }
    let others = case["also"].as_object().into_iter().flatten().map(|(name, file)| (&**name, file.as_str().unwrap()));
    for (name, expected) in others.chain([(field("result"), field("expected"))]) {
        let written = home.join(field("library")).join(format!("{name}.txt"));
        let read = |path: &Path| canonical(path, field("kind") == "word", &session.library);
        if read(&written)? != read(&data.join(expected))? {
            return Err(format!("{name} differs from {expected}"));
        }
        std::fs::remove_file(written).unwrap();
    }
    let matrices = home.join(format!("Result/{}.mpl", field("result")));
    match case["matrix"].as_str() {
        Some(expected) if without_comments(&matrices) != without_comments(&data.join(expected)) => {
            Err(format!("the matrices differ from {expected}"))
        }
        _ => Ok(()),
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_case_of_walnuts_test_suite_passes() {
    let home = copy_of_home(&shared("walnut/conformance/home"));
    let cases = std::fs::read_to_string(shared("walnut/conformance/cases.jsonl")).unwrap();
    let cases: Vec<Value> = cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let outcome = |case| std::panic::catch_unwind(|| check_case(case, home.path())).unwrap_or(Err("panic".into()));
    let failures: Vec<String> =
        cases.iter().filter_map(|case| Some(format!("case {}: {}", case["id"], outcome(case).err()?))).collect();
    assert_eq!(cases.len(), 533);
    assert!(failures.is_empty(), "{} cases fail:\n{}", failures.len(), failures.join("\n"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_script_of_the_paper_gives_its_results() {
    let folder = shared("paper/script");
    let home = copy_of_home(&folder);
    let script = std::fs::read_to_string(folder.join("paper.txt")).unwrap();
    let reports = Session::with_home(home.path()).run("paper.txt", &script).unwrap();
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for (name, expected) in table.lines().skip(1).map(|row| row.split_once('\t').unwrap()) {
        let found = match reports.iter().rfind(|report| report.name.as_deref() == Some(name)).unwrap().answer {
            Answer::Truth { holds, .. } => holds.to_string().to_uppercase(),
            Answer::Automaton { states, .. } | Answer::Word { states } => states.to_string(),
            _ => panic!("{name} is no automaton"),
        };
        assert_eq!(found, expected, "{name}");
    }
    for expected in std::fs::read_dir(folder.join("expected")).unwrap().map(|entry| entry.unwrap()) {
        let read = |path: &Path| canonical(path, false, &Library::default()).unwrap();
        assert!(read(&expected.path()) == read(&home.path().join("Result").join(expected.file_name())), "{expected:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn built_in_words_are_those_of_walnuts_library() {
    let (ours, theirs) = (Session::new(), Session::with_home(shared("walnut/conformance/home")));
    for name in builtin::names(Word::SHELF) {
        // The tests of Walnut use a P that begins with an extra 0, unlike the P that it ships.
        let (ours, theirs) = (ours.word(name).unwrap(), theirs.word(if name == "P" { "PR" } else { name }).unwrap());
        let theirs = if name == "P" { crate::walnut::tracks::mirrored(&theirs).unwrap() } else { Word::clone(&theirs) };
        assert_eq!(ours.tracks, theirs.tracks, "{name}");
        let valid = |word: &Word| tracks::only_valid(&word.automaton.minimized().unwrap(), &word.tracks).unwrap();
        assert!(valid(&ours) == valid(&theirs), "{name}");
    }
}
