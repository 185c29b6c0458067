//! Cuts an entry's formula and comment lines into sentences, without signatures.
//!
//! A *passage* is a line, or the lines between `(Start)` and `(End)`. What a sentence sets up holds to its end.

use serde::Serialize;

use crate::mine::prose::pattern;
use crate::oeis::Entry;
use crate::support::text::plain;

/// A longer sentence is not read, so that no line can make the reader slow.
pub const MAX_SENTENCE_BYTES: usize = 2000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Section {
    Formula,
    Comment,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Passage {
    pub section: Section,
    pub sentences: Vec<String>,
}

pub fn passages(entry: &Entry) -> Vec<Passage> {
    let mut passages: Vec<Passage> = Vec::new();
    for (section, lines) in [(Section::Formula, &entry.formulas), (Section::Comment, &entry.comments)] {
        let mut in_block = false;
        for line in joined(lines) {
            match passages.last_mut().filter(|_| in_block) {
                Some(passage) => passage.sentences.extend(sentences(&line)),
                None => passages.push(Passage { section, sentences: sentences(&line) }),
            }
            in_block = (in_block || line.contains("(Start)")) && !line.contains("(End)");
        }
    }
    passages
}

/// Joins the lines of a formula that is broken at an operator, or has a case on each line.
fn joined(lines: &[String]) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    for line in lines {
        let line = plain(line.trim());
        let goes_on = |last: &&mut String| {
            last.ends_with(['+', '-', '*', '/', '=', ',', '('])
                || line.starts_with(['+', '*', '/', '=', ')'])
                || pattern!(r"^(?:- |(?:where|with|and|for|if|otherwise)\b)").is_match(&line) && !last.ends_with(')')
        };
        match joined.last_mut().filter(goes_on) {
            Some(last) => last.extend([" ", &line]),
            None => joined.push(line.into_owned()),
        }
    }
    joined
}

fn sentences(line: &str) -> Vec<String> {
    let line = pattern!(r"^(?:Comments? from|Contribution from|From) [^:]*:|\((?:Start|End)\)").replace_all(line, "");
    let line = pattern!(concat!(
        r"(?: -+ *_[^_]+_|\. +-+ +[A-Z][a-z.]+\b[^=<>]*$",
        r"| -+ +[A-Z][A-Za-z'.-]+(?: [A-Za-z(][^=<>]*)?, [A-Z][a-z]{2} \d\d \d{4}).*",
        r"| *\[(?:From|[A-Za-z]+ed by|_)[^\]]*\]"
    ))
    .replace_all(&line, "");
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in line.char_indices() {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        if character == '.' && depth <= 0 && line[at + 1..].starts_with(' ') && ends_sentence(&line[start..at]) {
            found.push(&line[start..=at]);
            start = at + 1;
        }
    }
    found.push(&line[start..]);
    found.into_iter().map(str::trim).filter(|text| text.contains(char::is_alphanumeric)).map(str::to_owned).collect()
}

/// Whether a full stop after this text is no part of an abbreviation, an initial or a row of dots.
fn ends_sentence(before: &str) -> bool {
    let word = before.rsplit(' ').next().unwrap_or("");
    !pattern!(r"^\(?(?:[A-Z]|[A-Za-z](?:\.[a-z])+|[Cc]f|[Ee]qs?|Ch|Ex|Thm|al|pp?|resp|vs)$|\.$").is_match(word)
}

/// Whether a sentence counts as a statement. Comments are mostly prose, and formulas hold remarks too.
pub fn is_statement(section: Section, sentence: &str) -> bool {
    let is_remark = pattern!(r"^\(?(?:See|Cf\.|Compare|E\.g\.,|For example|Examples?\b|Proof)").is_match(sentence);
    let relates = || pattern!(r"\ba\([^=<>]*[=<>]|[=<>].*\ba\(").is_match(sentence);
    let conjectures = || pattern!(r"^(?:Conjectur|Empirical|It (?:appears|seems))|^G\.f\.").is_match(sentence);
    !is_remark && !sentence.ends_with(':') && (section == Section::Formula || relates() || conjectures())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::oeis::ANumber;

    #[test]
    fn signatures_go_and_blocks_stay_together() {
        let formulas = [
            "G.f.: 1/(1-x). a(n) = 1. - _Some One_, Jan 02 2003",
            "From _Some One_, Jan 02 2003: (Start)",
            "a(n) = 2 +",
            "n, i.e., more. (End)",
            "a(n) = n - A000001(n). - Some One (a(AT)b.org), May 15 2002",
        ];
        let entry = Entry { formulas: formulas.map(String::from).into(), ..Entry::new(ANumber::new(1).unwrap()) };
        let found: Vec<_> = passages(&entry).into_iter().map(|passage| passage.sentences.join("|")).collect();
        assert_eq!(found, ["G.f.: 1/(1-x).|a(n) = 1.", "a(n) = 2 + n, i.e., more.", "a(n) = n - A000001(n)"]);
    }
}
