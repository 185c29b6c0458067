//! `pinyon report`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::harness::{Outcome, Sandbox, shared};

const ODD: &str = "a(n) = 2*n + 1";

fn report(sandbox: &Sandbox, args: &[&str]) -> Outcome {
    sandbox.run(&[&["report", "--no-mining"], args].concat())
}

fn with_id<'a>(list: &'a Value, id: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|item| item["id"] == id).unwrap_or_else(|| panic!("no {id} in {list}"))
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|file| file.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// Every link and picture leads to a file of the report or to the OEIS, and nothing is loaded from outside.
fn assert_links_hold(folder: &Path) {
    let link = regex::Regex::new(r##"(href|src)="([^"#]*)"##).unwrap();
    let pages = files_in(folder).into_iter().filter(|path| path.extension().is_some_and(|it| it == "html"));
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        assert!(!text.contains("<script"), "{page:?}");
        for (_, [attribute, target]) in link.captures_iter(&text).map(|found| found.extract()) {
            let is_outside = attribute == "href" && (target.starts_with("https://") || target == "data:,");
            assert!(is_outside || page.with_file_name(target.replace("%20", " ")).is_file(), "{target} in {page:?}");
        }
    }
}

#[test]
fn the_whole_catalogue_agrees_and_every_conjecture_ends_as_expected() {
    let sandbox = Sandbox::new();
    let outcome = report(&sandbox, &["--json"]);
    let document = outcome.json();
    assert_eq!(outcome.status, 0, "{}", document["summary"]);
    assert_eq!(document, serde_json::from_str::<Value>(&sandbox.read("report/report.json")).unwrap());
    let listed = sandbox.run(&["list", "--json"]).json();
    for id in listed["sequences"].as_array().unwrap().iter().map(|entry| entry["id"].as_str().unwrap()) {
        let sequence = with_id(&document["sequences"], id);
        assert_eq!(sequence["status"], "proved", "{id}");
        assert!(sequence["agrees"] == true || !id.starts_with('A'), "{id}");
        let bfile = sandbox.read(&format!("report/{}", sequence["bfile"]["path"].as_str().unwrap()));
        assert_eq!(sequence["bfile"]["terms"], bfile.lines().count(), "{id}");
    }
    assert!(sandbox.read("report/bfiles/b362970.txt").starts_with("0 1\n1 2\n2 2\n3 3\n"));
    assert_eq!(with_id(&document["conjectures"], "erratum-palindromes-11")["counterexample"]["n"], "8");
    with_id(&with_id(&document["sequences"], "phi_digit_minus_1")["cross_references"], "A342089");
    for name in ["index.html", "report.md", "report.tex", "sequences/A362780.html", "oeis/A362780.txt"] {
        assert!(sandbox.read(&format!("report/{name}")).contains("at 8, which has the expansion 1011.1101"), "{name}");
    }
    assert_links_hold(&sandbox.path("report"));
}

#[test]
fn a_definition_gets_a_proof_a_drawing_and_findings_that_prove_accepts() {
    let sandbox = Sandbox::new();
    let document = sandbox.run(&["report", "g(0) = 0; g(n) = n - g(g(n-1))", "--json"]).json();
    let sequence = with_id(&document["sequences"], "g");
    assert_eq!(sequence["status"], "proved");
    assert!(sandbox.read("report/bfiles/g.txt").ends_with("\n9999 6180\n"));
    assert!(sandbox.read("report/drawings/g.svg").starts_with("<svg"));
    assert!(sandbox.read("report/certificates/sequences/g/proof.txt").contains("eval"));
    with_id(&sequence["cross_references"], "A005206");
    let finding = &sequence["findings"][0];
    let [claim, lets] = ["claim", "let"].map(|key| finding[key].as_str().unwrap());
    assert_eq!(sandbox.run(&["prove", claim, "--let", lets, "--json"]).json()["status"], finding["status"]);
    assert_links_hold(&sandbox.path("report"));
}

#[test]
fn a_sequence_without_an_automaton_has_its_terms_from_the_definition() {
    let sandbox = Sandbox::new();
    let outcome = report(&sandbox, &["a(0) = 2; a(n) = a(n-1)^2", "--json"]);
    assert_eq!((outcome.status, &outcome.json()["sequences"][0]["status"]), (0, &"unknown".into()));
    let bfile = sandbox.read("report/bfiles/a.txt");
    assert!(bfile.starts_with("0 2\n1 4\n2 16\n3 256\n"));
    assert_eq!(bfile.lines().count(), 12, "2^(2^12) is the first term with more than 1000 digits");
}

#[test]
fn a_wrong_term_or_an_unexpected_verdict_gives_status_1_and_comes_first() {
    let sandbox = Sandbox::new();
    sandbox.write("own/threes.toml", "offset = 0\ndefinition = 'a(n) = 3*n'\nterms = '0, 3, 6, 9, 13, 15'");
    sandbox.write("own/my claim.toml", "claim = '2*k < 14 for k >= 0'\nexpect = 'proved'");
    sandbox.write("free.toml", "claim = '2*k < 14 for k >= 0'\nopen = true");
    for (argument, status, words) in [
        ("own/threes.toml", 1, "n = 4 (ours 12, published 13)"),
        ("own/my claim.toml", 1, "refuted at k = 7, and its file expects proved"),
        ("free.toml", 0, "refuted at k = 7"),
        ("own", 1, "my_claim is refuted"),
    ] {
        assert_eq!(report(&sandbox, &[argument]).status, status, "{argument}");
        let text = sandbox.read("report/report.md");
        assert!(text.split("\n## ").nth(1).unwrap().contains(words), "{text}");
    }
}

#[test]
fn names_stay_text_and_stay_in_the_folder() {
    let sandbox = Sandbox::new();
    let name = r"<script>x</script> [l](u) | \\input{f} $ \u001b[2J";
    let words = format!("source = \"https://oeis.org/\\\"onload=\\\"x {name}\"\nnote = \"{name}\\n%A me\"\n");
    sandbox.write("in/s.toml", format!("{words}name = \"{name}\"\noffset = 0\ndefinition = \"{ODD}\""));
    sandbox.write("in/...toml", format!("{words}title = \"{name}\"\nclaim = 'n + 1 > n'\nopen = true"));
    assert_eq!(report(&sandbox, &["in", ODD, "a(n) = n"]).status, 0);
    assert_eq!(sandbox.read("report/bfiles/a_2.txt").lines().nth(5), Some("5 5"));
    assert!(sandbox.read("report/theorems/__.html").contains("&lt;script&gt;x"));
    for path in files_in(&sandbox.path("report")) {
        let harmful: &[&str] = match path.extension().and_then(|extension| extension.to_str()) {
            Some("html") => &["<script", "\"onload"],
            Some("md") => &["<script", "[l](u)", "(u) |"],
            Some("tex") => &["\\input", " $"],
            _ => &["\n%A me"],
        };
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(harmful.iter().chain(&["\x1b"]).find(|part| text.contains(**part)), None, "{path:?}");
    }
}

#[test]
fn other_files_in_the_folder_are_never_lost() {
    let sandbox = Sandbox::new();
    for name in ["report/notes.txt", "report/bfiles/b000045.txt", "report/index.html"] {
        sandbox.write(name, "mine");
    }
    let refused = report(&sandbox, &[ODD]);
    assert!(refused.status == 2 && refused.stderr.contains("index.html is in the way"), "{refused:?}");
    assert!(!sandbox.path("report/report.md").exists());
    std::fs::rename(sandbox.path("report/index.html"), sandbox.path("report/old.html")).unwrap();
    assert_eq!(report(&sandbox, &[ODD]).status, 0);
    sandbox.write("report/oeis/a.txt", "mine");
    assert!(report(&sandbox, &["a(n) = n"]).stderr.contains("a.txt.edited-1"));
    for name in ["notes.txt", "bfiles/b000045.txt", "old.html", "oeis/a.txt.edited-1"] {
        assert_eq!(sandbox.read(&format!("report/{name}")), "mine");
    }
}

#[test]
fn a_kill_leaves_the_earlier_report_as_it_was() {
    let sandbox = Sandbox::new();
    report(&sandbox, &[ODD]);
    let contents = || ["report/report.json", "report/index.html", "report/bfiles/a.txt"].map(|name| sandbox.read(name));
    let before = contents();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_pinyon"));
    command.arg("report").current_dir(sandbox.path("")).env("PINYON_DATA", sandbox.path("data"));
    let mut child = command.spawn().unwrap();
    while !sandbox.path("report/.pinyon-report/drafts/0").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(contents(), before);
    assert_eq!(report(&sandbox, &[ODD]).status, 0);
    assert_eq!(contents(), before);
    assert!(!sandbox.path("report/.pinyon-report/drafts").exists());
}

#[test]
fn bad_input_gives_status_2_and_says_what_is_wrong() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    sandbox.write("broken/report.md", "fine\n{% if %}");
    sandbox.write("other/notes.txt", "");
    let cases: [(&[&str], &str); 7] = [
        (&["-o", "file/out"], "cannot write file/out"),
        (&["A999999"], "A999999"),
        (&["1,2,3,4"], "terms alone"),
        (&["other"], "put -o before it"),
        (&["--templates", "missing"], "cannot read missing"),
        (&["--templates", "other"], "--save-templates"),
        (&["--templates", "broken"], "report.md:2"),
    ];
    for (args, words) in cases {
        let outcome = report(&sandbox, args);
        assert!(outcome.status == 2 && outcome.stderr.contains(words), "{outcome:?}");
        assert!(!sandbox.path("report").exists());
    }
    assert_eq!(sandbox.run(&["report", "--save-templates", "broken"]).status, 2);
    assert_eq!(sandbox.read("broken/report.md"), "fine\n{% if %}");
}

#[test]
#[ignore = "needs ../shared"]
fn the_local_oeis_gives_longer_comparisons_and_more_cross_references() {
    let sandbox = Sandbox::new();
    let files = ["stripped.gz", "names.gz", "offsets.tsv.gz", "bfiles/phi/b055778.txt"];
    let files = files.map(|name| shared("oeis").join(name).display().to_string());
    let import: Vec<&str> = ["oeis", "import"].into_iter().chain(files.iter().map(String::as_str)).collect();
    assert_eq!(sandbox.run(&import).status, 0);
    let document = report(&sandbox, &["A055778", "a(n) = floor(n*(2 + sqrt(2))) for n >= 1", "--json"]).json();
    let check = &with_id(&document["sequences"], "A055778")["check"];
    assert!(check["agrees"] == true && check["source"] == "b-file", "{check}");
    with_id(&with_id(&document["sequences"], "a")["cross_references"], "A001952");
}
