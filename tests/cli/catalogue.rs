//! `list`, `expand`, and the catalogue against the reference data.

use crate::harness::{Sandbox, pinyon, shared};

#[test]
fn list_names_the_catalogue_and_the_users_own_files() {
    let sandbox = Sandbox::new();
    sandbox.write("data/sequences/mine.toml", "name = 'Thrice n'\noffset = 0\ndefinition = 'a(n) = 3*n'");
    sandbox.write("data/sequences/broken.toml", "offset = ");
    let listed = sandbox.run(&["list", "--json"]);
    let document = listed.json();
    let ids: Vec<_> = document["sequences"].as_array().unwrap().iter().map(|row| row["id"].as_str().unwrap()).collect();
    assert!(ids.contains(&"A362970") && ids.contains(&"mine"), "{ids:?}");
    assert!(listed.stderr.contains("broken.toml:1:"), "{listed:?}");
    assert_eq!(sandbox.run(&["list", "THRICE"]).stdout, "mine  Thrice n\n");
    assert_eq!(sandbox.run(&["term", "mine", "14"]).stdout, "42\n");
    assert_eq!(sandbox.run(&["list", "nothing like it"]).status, 1);
}

#[test]
fn a_finite_sequence_of_the_user_can_be_called_up_to_its_end() {
    let sandbox = Sandbox::new();
    sandbox.write("data/sequences/few.toml", "name = 'Few'\noffset = 0\ndefinition = 'a(0..4) = 3, 1, 4, 1, 5'");
    let proved = sandbox.run(&["prove", "sum(few(k), k = 0..4) = 14"]);
    assert_eq!(proved.status, 0, "{proved:?}");
    let beyond = sandbox.run(&["prove", "few(5) = 9"]);
    assert!(beyond.status == 2 && beyond.stderr.contains("few(5) is not defined"), "{beyond:?}");
}

#[test]
fn expand_prints_each_kind() {
    let expand = |args: &[&str]| pinyon(&[&["expand"], args].concat()).stdout;
    assert_eq!(expand(&["0", "6", "2*phi - 1"]), "0.\n1010.0001\n10.1\n");
    assert_eq!(expand(&["7", "--as", "dvl"]), "1011.0001\n");
    assert_eq!(expand(&["7", "--as", "maximal"]), "1010.1101\n");
    assert_eq!(expand(&["3", "--as", "knott"]), "100.01\n11.01\n10.1111\n");
    assert_eq!(expand(&["6", "--base", "1+sqrt(2)"]), "100.01\n");
    let many = pinyon(&["expand", "10^30", "--as", "knott", "--limit", "2", "--json"]).json();
    assert_eq!(many["numbers"][0]["count"], "736660373730524796026880000");
}

#[test]
fn expand_refuses_what_has_no_expansion() {
    for args in [&["-3"][..], &["1/2"], &["sqrt(2)"], &["10^9999"], &["5", "--base", "2"], &["--patterns", "A214971"]] {
        let outcome = pinyon(&[&["expand"], args].concat());
        assert_eq!((outcome.status, outcome.stdout.as_str()), (2, ""), "{outcome:?}");
    }
}

#[test]
fn the_exported_automata_can_be_run() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["expand", "--automata", "home", "--base", "(3+sqrt(13))/2"]).status, 0);
    sandbox.write("script.txt", "eval total \"An Ex,y $canonical(n,x,y)\";");
    let outcome = sandbox.run(&["run", "script.txt", "--home", "home"]);
    assert!(outcome.stdout.contains("TRUE"), "{outcome:?}");
}

#[test]
fn printed_patterns_can_be_proved() {
    let document = pinyon(&["expand", "--patterns", "fibonacci_numbers", "--json"]).json();
    let patterns = document["patterns"].as_array().unwrap();
    assert!(patterns.len() >= 4);
    for pattern in patterns {
        // The number is 1 and then zeros, of which 4i may be in one piece.
        let number = pattern["number"].as_str().unwrap();
        let (zeros, slope) = (number.replace("0^(4i)", "").matches('0').count(), 4 * number.matches('^').count());
        let claim = format!("digits(F({slope}*i + {zeros} + 2), phi) = {}", pattern["expansion"].as_str().unwrap());
        assert_eq!(pinyon(&["prove", &claim]).status, 0, "{claim}");
    }
}

#[test]
fn terms_at_10_to_the_30_are_the_known_ones() {
    let known = [("A362970", "47010436300800"), ("A362716", "45"), ("A362692", "144"), ("A055778", "86")];
    for (id, term) in known {
        assert_eq!(pinyon(&["term", id, "10^30"]).stdout.trim(), term, "{id}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_catalogue_agrees_with_all_entries_and_b_files() {
    let left_out = ["102243", "214969", "214970", "334308", "362755", "104605", "178493"];
    let mut compared = 0;
    for folder in ["oeis/seq", "oeis/bfiles/phi", "paper/bfiles"] {
        for file in shared(folder).read_dir().unwrap() {
            let path = file.unwrap().path();
            let number = &path.file_name().unwrap().to_str().unwrap()[1..7];
            if left_out.contains(&number) {
                continue;
            }
            let text = std::fs::read_to_string(&path).unwrap();
            let (offset, mut terms) = if folder == "oeis/seq" { entry_terms(&text) } else { bfile_terms(&text) };
            if number == "118241" {
                // This copy of the entry predates a correction.
                assert_eq!(std::mem::replace(&mut terms[1], "1"), "0");
            }
            let written = pinyon(&["bfile", &format!("A{number}"), "--terms", &terms.len().to_string()]);
            assert!(bfile_terms(&written.stdout) == (offset, terms), "{}: {}", path.display(), written.stderr);
            compared += 1;
        }
    }
    assert_eq!(compared, 40 + 14 + 5);
}

fn entry_terms(text: &str) -> (&str, Vec<&str>) {
    let fields = |tags: &'static [&str]| text.lines().filter(|line| tags.iter().any(|tag| line.starts_with(tag)));
    let values = |tags| fields(tags).flat_map(|line| line[11..].trim().split(',')).filter(|value| !value.is_empty());
    (values(&["%O"]).next().unwrap(), values(&["%S", "%T", "%U"]).collect())
}

fn bfile_terms(text: &str) -> (&str, Vec<&str>) {
    let words: Vec<_> = text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace).collect();
    (words.first().copied().unwrap_or_default(), words.iter().skip(1).step_by(2).copied().collect())
}

#[test]
#[ignore = "needs ../shared and Java"]
fn walnut_accepts_the_certificate_of_a_formula_and_not_a_damaged_one() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["prove", "dvl-vertical-runs-0", "--certificate", "home"]).status, 0);
    let proof = sandbox.read("home/proof.txt");
    let damaged = proof.lines().last().unwrap().replace("v=2", "v=3");
    let script = sandbox.write("both.txt", format!("{proof}\n{damaged}\n"));
    let mut walnut = std::process::Command::new(shared("tools/walnut"));
    let printed = String::from_utf8(walnut.arg(sandbox.path("home")).arg(script).output().unwrap().stdout).unwrap();
    let truths: Vec<_> = printed.lines().filter(|line| ["TRUE", "FALSE"].contains(line)).collect();
    assert_eq!(truths, ["TRUE", "FALSE"], "{printed}");
}
