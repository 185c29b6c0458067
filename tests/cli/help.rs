//! `--help`, completions and the manual page.

use crate::harness::pinyon;

/// Every command and subcommand that the help lists, each as its words.
fn commands(parent: &[String]) -> Vec<Vec<String>> {
    let help = help(parent);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let children = names.filter(|name| !["", "help"].contains(name)).map(|name| [parent, &[name.to_owned()]].concat());
    children.flat_map(|child| [vec![child.clone()], commands(&child)].concat()).collect()
}

fn help(command: &[String]) -> String {
    pinyon(&command.iter().map(String::as_str).chain(["--help"]).collect::<Vec<_>>()).stdout
}

#[test]
fn every_help_has_an_example_of_its_command() {
    let commands = [commands(&[]), vec![Vec::new()]].concat();
    assert!(commands.contains(&vec!["oeis".to_owned(), "sync".to_owned()]), "{commands:?}");
    let has_example = |command: &&Vec<String>| {
        let usage = format!("pinyon {}", command.join(" "));
        help(command).split_once("\nExample").is_some_and(|(_, examples)| examples.contains(&usage))
    };
    let lacking: Vec<_> = commands.iter().filter(|command| !has_example(command)).collect();
    assert!(lacking.is_empty(), "no example in the help of {lacking:?}");
}

#[test]
fn the_manual_page_and_the_completions_know_every_command() {
    let page = pinyon(&["man"]).stdout;
    assert!(page.contains(".TH pinyon 1") && page.contains("PINYON_DATA"), "{page}");
    let scripts = ["bash", "zsh", "fish", "powershell", "elvish"].map(|shell| pinyon(&["completions", shell]).stdout);
    for command in commands(&[]) {
        assert!(page.contains(&format!(".SS \"pinyon {}\"", command.join(" "))), "{command:?}");
        assert!(scripts.iter().all(|script| script.contains(command.last().unwrap())), "{command:?}");
    }
    assert_eq!(pinyon(&["completions", "ksh"]).status, 2);
}
