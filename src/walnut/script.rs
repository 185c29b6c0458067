//! Cuts a script into commands.
//!
//! Comments are overwritten with spaces, so that an offset means the same in the script and in what is parsed.

use std::ops::Range;

use super::scanner::{Scanner, is_name_character};

#[derive(Debug, PartialEq, Eq)]
pub struct Statement {
    /// The command without its terminator.
    pub range: Range<usize>,
    /// `None` if the script ends first, else whether it is `:` or `::`, which ask for details.
    pub verbose: Option<bool>,
    /// Where text begins that follows on the same line and is neither a command nor a comment.
    pub ignored: Option<usize>,
}

pub struct Script {
    pub text: String,
    pub statements: Vec<Statement>,
}

impl Script {
    pub fn split(source: &str) -> Self {
        let mut script = Self { text: String::with_capacity(source.len()), statements: Vec::new() };
        let (mut start, mut quoted) = (0, false);
        for line in source.split_inclusive('\n') {
            let mut rest = line;
            if quoted && is_comment_in_formula(line) {
                script.blank(line);
                continue;
            }
            while let Some(at) = rest.find(['"', '#', ';', ':']) {
                let (before, from_mark) = rest.split_at(at);
                script.text.push_str(before);
                let after = from_mark.trim_start_matches([';', ':']);
                let terminates = after.len() < from_mark.len() && !from_mark.starts_with(":=");
                // Inside quotes a terminator that ends the line still counts: the closing quote was forgotten.
                if terminates && (!quoted || after.trim().is_empty()) {
                    let range = start..script.text.len();
                    script.blank(&from_mark[..from_mark.len() - after.len()]);
                    (start, quoted, rest) = (script.text.len(), false, after);
                    let ignored = script.skip_remark(&mut rest);
                    script.push(range, Some(from_mark.starts_with(':')), ignored);
                } else if from_mark.starts_with('#') && !quoted && !is_macro_in_definition(&script, start, from_mark) {
                    script.blank(from_mark);
                    rest = "";
                } else {
                    quoted ^= from_mark.starts_with('"');
                    script.text.push_str(&from_mark[..1]);
                    rest = &from_mark[1..];
                }
            }
            script.text.push_str(rest);
        }
        script.push(start..script.text.len(), None, None);
        script
    }

    fn push(&mut self, range: Range<usize>, verbose: Option<bool>, ignored: Option<usize>) {
        if !self.text[range.clone()].trim().is_empty() {
            self.statements.push(Statement { range, verbose, ignored });
        }
    }

    fn blank(&mut self, comment: &str) {
        self.text.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }

    /// Walnut 6 ignores the rest of the line after a terminator, so scripts have remarks of all kinds there.
    fn skip_remark(&mut self, rest: &mut &str) -> Option<usize> {
        let remark = rest.trim_start();
        let marked = remark.is_empty() || remark.starts_with(['#', '%', '/']);
        if !marked && remark.contains(['"', ';', ':']) && starts_command(remark) {
            return None;
        }
        let offset = self.text.len() + rest.len() - remark.len();
        self.blank(std::mem::take(rest));
        (!marked).then_some(offset)
    }
}

fn starts_command(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    super::commands::find(scanner.take_while(is_name_character).text).is_some() || scanner.eat("[")
}

fn is_macro_call(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|call| {
        let after = call.trim_start_matches(is_name_character);
        after.len() < call.len() && after.trim_start().starts_with('(')
    })
}

fn is_comment_in_formula(line: &str) -> bool {
    line.trim_start().starts_with('#') && !is_macro_call(line.trim_start())
}

/// The formula after `:=` needs no quotes.
fn is_macro_in_definition(script: &Script, start: usize, text: &str) -> bool {
    is_macro_call(text) && script.text[start..].contains(":=")
}

/// Whether the text ends in the middle of a command, so that a prompt should ask for more.
pub fn is_unfinished(text: &str) -> bool {
    Script::split(text).statements.last().is_some_and(|last| last.verbose.is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(source: &str) -> Vec<String> {
        let script = Script::split(source);
        assert_eq!(script.text.len(), source.len());
        let words = |range: Range<usize>| script.text[range].split_whitespace().collect::<Vec<_>>().join(" ");
        script.statements.iter().map(|statement| words(statement.range.clone())).collect()
    }

    #[test]
    fn comments_and_remarks_are_dropped() {
        let source =
            "# é \"\ndef a \"Ex\n# why\n#m(x)\":: # then; \"\ninf a: returns TRUE\ninf b; inf c;\nG[n] := #m(n)";
        assert_eq!(commands(source), ["def a \"Ex #m(x)\"", "inf a", "inf b", "inf c", "G[n] := #m(n)"]);
    }

    #[test]
    fn a_missing_quote_costs_one_command() {
        assert_eq!(commands("def a \"x=1;\ninf a;"), ["def a \"x=1", "inf a"]);
    }
}
