//! Runs the `console` blocks of the README and the manual, and compares the output with what they show.
//!
//! Each page is one `sh` session in an empty folder, with an empty data folder. A command begins with `$ `, and goes on
//! after a final backslash or through a here-document. Its output is both streams. A line `...` stands for any lines,
//! and ` ...` at the end of a line for the rest of it. `PINYON_DOCS=report` runs only the pages with that in their names.

use std::path::{Path, PathBuf};

use crate::harness::{Outcome, Sandbox};

const SEPARATOR: &str = "@@ end of command @@";

struct Example {
    line: usize,
    command: String,
    shown: Vec<String>,
}

fn examples(page: &str) -> Vec<Example> {
    let (mut examples, mut in_block) = (Vec::<Example>::new(), false);
    let mut lines = page.lines().zip(1..);
    while let Some((text, line)) = lines.next() {
        if text.starts_with("```") {
            in_block = text.trim_end() == "```console";
        } else if let Some(first) = text.strip_prefix("$ ").filter(|_| in_block) {
            let end = first.split_once("<<").and_then(|(_, rest)| rest.split_whitespace().next());
            let end = end.map(|word| word.trim_matches(['\'', '"']));
            let (mut command, mut last) = (first.to_owned(), first);
            while end.map_or(last.ends_with('\\'), |end| last != end) {
                last = lines.next().unwrap_or_else(|| panic!("the command in line {line} does not end")).0;
                command = format!("{command}\n{last}");
            }
            examples.push(Example { line, command, shown: Vec::new() });
        } else if in_block {
            examples.last_mut().expect("a console block begins with `$ `").shown.push(text.trim_end().to_owned());
        }
    }
    examples
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    let same =
        |shown: &str, line: &str| shown == line || shown.strip_suffix(" ...").is_some_and(|it| line.starts_with(it));
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        ([first, rest @ ..], [line, later @ ..]) => same(first, line) && fits(rest, later),
        (_, []) => false,
    }
}

/// A message for each example whose output is not what the page shows.
fn faults(name: &str, page: &str) -> Vec<String> {
    let (examples, sandbox) = (examples(page), Sandbox::new());
    // The separator keeps the exit status, for a following `echo $?`.
    let step = |example: &Example| format!("{}\nkept=$?; echo '{SEPARATOR}'; (exit $kept)\n", example.command);
    let script = sandbox.write("page.sh", format!("exec 2>&1\n{}", examples.iter().map(step).collect::<String>()));
    let program = Path::new(env!("CARGO_BIN_EXE_pinyon")).parent().unwrap().display();
    std::fs::create_dir(sandbox.path("work")).unwrap();
    let mut shell = assert_cmd::Command::new("sh");
    shell.arg(script).current_dir(sandbox.path("work"));
    shell.envs(sandbox.command(&[]).get_envs().filter_map(|(key, value)| Some((key, value?))));
    shell.env("PATH", format!("{program}:{}", std::env::var("PATH").unwrap_or_default()));
    let output = Outcome::of(&mut shell).stdout;

    let separator = format!("{SEPARATOR}\n");
    let outputs = output.split(&separator).chain(std::iter::repeat("(the shell had stopped)"));
    let fault = |(example, printed): (&Example, &str)| {
        let shown = example.shown.join("\n");
        let [shown_lines, printed_lines] = [&*shown, printed].map(|text| text.trim_end().lines().map(str::trim_end));
        let Example { line, command, .. } = example;
        (!fits(&shown_lines.collect::<Vec<_>>(), &printed_lines.collect::<Vec<_>>()))
            .then(|| format!("{name}:{line}: $ {command}\n--- shown\n{shown}\n--- printed\n{printed:.3000}"))
    };
    examples.iter().zip(outputs).filter_map(fault).collect()
}

#[test]
fn the_manual_shows_true_output() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let wanted = std::env::var("PINYON_DOCS").unwrap_or_default();
    let files = [root.to_owned(), root.join("docs")].into_iter().flat_map(|folder| folder.read_dir()).flatten();
    let is_wanted = |name: &str| name.ends_with(".md") && name.contains(&wanted);
    let files = files.map(Result::unwrap).filter(|file| is_wanted(&file.file_name().to_string_lossy()));
    let pages: Vec<PathBuf> = files.map(|file| file.path()).collect();
    assert!(!pages.is_empty(), "no page to run");
    let check = |page: &Path| faults(&page.display().to_string(), &std::fs::read_to_string(page).unwrap());
    let faults: Vec<String> = pages.iter().flat_map(|page| check(page)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_page_is_one_session_and_wrong_output_is_noticed() {
    let page = "```console\n$ cat > f <<'EOF'\n$ one\ntwo\nthree and four\nEOF\n$ cat \\\n f\n...\nthree ...\n```\n\
                ```sh\n$ rm f\n```\n```console\n$ grep -c five f\n0\n$ echo $?\n1\n$ pinyon --version | cut -c1-6\npinyon\n```";
    assert_eq!(faults("page", page), Vec::<String>::new());
    for (right, wrong) in [("...\nthree", "three"), ("\n1\n", "\n0\n"), ("\npinyon\n", "\n"), ("three ...", "four ...")]
    {
        assert_eq!(faults("page", &page.replace(right, wrong)).len(), 1, "{wrong}");
    }
}
