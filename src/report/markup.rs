//! The languages that reports are written in, and how any text stays text in each.

use std::fmt::Write;

use crate::support::text::ascii_spelling;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Html,
    Markdown,
    Latex,
    /// The OEIS's internal format, in which a line break would begin a new field.
    Entry,
}

impl Markup {
    pub fn of_file(name: &str) -> Self {
        match name.rsplit('.').next() {
            Some("md") => Self::Markdown,
            Some("tex") => Self::Latex,
            Some("txt") => Self::Entry,
            _ => Self::Html,
        }
    }

    /// Running text.
    pub fn escape(self, text: &str) -> String {
        let characters: Vec<char> = text.chars().collect();
        let mut out = String::with_capacity(text.len());
        for (at, &character) in characters.iter().enumerate() {
            let is_word = |at: usize| characters.get(at).is_some_and(char::is_ascii_alphanumeric);
            match (self, character) {
                (Self::Html | Self::Markdown, '<') => out.push_str("&lt;"),
                (Self::Html | Self::Markdown, '>') => out.push_str("&gt;"),
                (Self::Html | Self::Markdown, '&') => out.push_str("&amp;"),
                (Self::Html, '"') => out.push_str("&quot;"),
                (Self::Html, '\'') => out.push_str("&#39;"),
                (Self::Html, _) => out.push(character),
                (_, '\n' | '\t' | '\u{2028}' | '\u{2029}') => out.push(' '),
                (Self::Markdown, '_') if at > 0 && is_word(at - 1) && is_word(at + 1) => out.push('_'),
                (Self::Markdown, '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$') => {
                    out.extend(['\\', character]);
                }
                (Self::Latex, _) => push_latex(character, &mut out),
                (Self::Entry, _) if ascii_spelling(character).is_some() => out.extend(ascii_spelling(character)),
                (Self::Markdown | Self::Entry, _) => out.push(character),
            }
        }
        out
    }

    /// A formula or a command within a line. In Markdown it may stand in a table.
    pub fn code(self, text: &str) -> String {
        let line = text.trim().replace('\n', "; ");
        match self {
            Self::Html => format!("<code>{}</code>", self.escape(&line)),
            Self::Markdown if line.contains('|') => format!("<code>{}</code>", self.escape(&line)),
            Self::Markdown if line.contains('`') => format!("{0} {line} {0}", fence(&line)),
            Self::Markdown => format!("`{line}`"),
            Self::Latex => format!("\\texttt{{{}}}", self.escape(&line)),
            Self::Entry => self.escape(&line),
        }
    }

    /// Lines of a script. LaTeX's `verbatim` is of no use, since the text could end it.
    pub fn listing(self, text: &str) -> String {
        let text = text.trim_matches('\n');
        match self {
            Self::Html => {
                let line = |line: &str| match line.trim_start().starts_with(['#', '\\']) {
                    true => format!("<span class=\"comment\">{}</span>", self.escape(line)),
                    false => self.escape(line),
                };
                format!("<pre>{}</pre>", text.lines().map(line).collect::<Vec<_>>().join("\n"))
            }
            Self::Markdown => format!("{0}text\n{text}\n{0}", fence(text)),
            Self::Latex => {
                let lines: String = text.lines().map(|line| format!("{}\\par\n", self.escape(line))).collect();
                format!("\\begin{{quote}}\\small\\ttfamily\\raggedright\\relax\n{lines}\\end{{quote}}")
            }
            Self::Entry => self.code(text),
        }
    }
}

/// More backticks than the text has in a row, and at least three.
fn fence(text: &str) -> String {
    "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1)
}

/// Writes only ASCII and Latin-1 letters, which every TeX engine takes.
fn push_latex(character: char, out: &mut String) {
    match character {
        '\\' => out.push_str("\\textbackslash{}"),
        '^' => out.push_str("\\textasciicircum{}"),
        '~' => out.push_str("\\textasciitilde{}"),
        '_' => out.push_str("\\_\\allowbreak{}"),
        '#' | '$' | '%' | '&' | '{' | '}' => out.extend(['\\', character]),
        // Bare, these form ligatures or are taken for an option of the command before them.
        '<' | '>' | '[' | ']' | '*' | '`' => out.extend(['{', character, '}', '{', '}']),
        'φ' | 'ϕ' => out.push_str("\\ensuremath{\\varphi}"),
        ' '..='~' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' | 'ő' | 'č' | 'š' | 'ž' | 'ł' => out.push(character),
        _ => match ascii_spelling(character) {
            Some(spelling) => spelling.chars().for_each(|part| push_latex(part, out)),
            None => drop(write!(out, "(U+{:04X})", u32::from(character))),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_name_stays_text() {
        let name = "<b>&\"[x](y)|*_a_b\\input{z}%\n# h";
        assert_eq!(Markup::Html.escape(name), "&lt;b&gt;&amp;&quot;[x](y)|*_a_b\\input{z}%\n# h");
        assert_eq!(Markup::Markdown.escape(name), r#"&lt;b&gt;&amp;"\[x\](y)\|\*\_a_b\\input{z}% \# h"#);
        assert_eq!(Markup::Latex.escape("\\input{z}% $^"), r"\textbackslash{}input\{z\}\% \$\textasciicircum{}");
        assert_eq!(Markup::Latex.escape("φ ≤ é 中"), r"\ensuremath{\varphi} {<}{}= é (U+4E2D)");
        assert_eq!(Markup::Entry.escape("φ\n%A x"), "phi %A x");
    }

    #[test]
    fn code_cannot_close_its_own_fence_or_a_table_cell() {
        assert_eq!(Markup::Markdown.listing("a\n````\nb"), "`````text\na\n````\nb\n`````");
        assert_eq!(Markup::Markdown.code("a`b"), "``` a`b ```");
        assert_eq!(Markup::Markdown.code("a|b<"), r"<code>a\|b&lt;</code>");
    }
}
