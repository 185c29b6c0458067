//! Sets a formula of the notation as mathematics, in HTML or LaTeX.
//!
//! It works on tokens and brackets alone, so it takes digit patterns and any other text too, and never reorders or
//! drops an operand. What it does not know goes through [`Markup::escape`].

use super::markup::Markup;

/// Brackets nested deeper than this are set as plain symbols.
const MAX_DEPTH: usize = 64;

const KEYWORDS: [&str; 21] = [
    "all",
    "and",
    "else",
    "even",
    "exists",
    "for",
    "forall",
    "if",
    "iff",
    "implies",
    "is",
    "least",
    "mod",
    "not",
    "odd",
    "or",
    "otherwise",
    "such",
    "that",
    "then",
    "where",
];

/// Each symbol with its HTML and its LaTeX. A longer one comes before its beginning.
const SYMBOLS: [(&str, &str, &str); 20] = [
    ("<=>", "⇔", "\\Leftrightarrow "),
    ("<=", "≤", "\\le "),
    (">=", "≥", "\\ge "),
    ("!=", "≠", "\\ne "),
    ("==", "≡", "\\equiv "),
    ("=>", "⇒", "\\Rightarrow "),
    ("->", "→", "\\to "),
    ("..", "‥", "\\,..\\,"),
    ("*", "·", "\\cdot "),
    ("-", "−", "-"),
    ("<", "&lt;", "<"),
    (">", "&gt;", ">"),
    ("=", "=", "="),
    ("+", "+", "+"),
    ("/", "/", "/"),
    (",", ",", ",\\allowbreak "),
    (";", ";", ";\\allowbreak\\ "),
    ("\n", "<br>", ";\\allowbreak\\quad "),
    (":", ":", "\\colon "),
    (".", ".", "."),
];

enum Node<'a> {
    Word(&'a str),
    Number(&'a str),
    Symbol(&'a str),
    Space,
    /// What stands between round brackets.
    Group(Vec<Node<'a>>),
}

pub struct Typesetter<'a> {
    /// HTML or LaTeX. LaTeX is for math mode.
    pub markup: Markup,
    /// The address of a sequence's page, if it has one.
    pub link: &'a dyn Fn(&str) -> Option<String>,
}

impl Typesetter<'_> {
    pub fn set(&self, formula: &str) -> String {
        self.row(&parse(&code_lines(formula).join("\n")))
    }

    fn pick(&self, html: String, latex: String) -> String {
        if self.markup == Markup::Latex { latex } else { html }
    }

    fn row(&self, mut nodes: &[Node]) -> String {
        let mut out = String::new();
        while !nodes.is_empty() {
            let (text, taken) = self.first(nodes);
            out += &text;
            nodes = &nodes[taken..];
        }
        out
    }

    /// Sets the beginning of a row, and says how many nodes that took.
    fn first(&self, nodes: &[Node]) -> (String, usize) {
        use Node::{Group, Number, Space, Symbol, Word};
        match nodes {
            [Symbol("^"), Word(_), Group(_), ..] => (self.raised(&self.row(&nodes[1..3])), 3),
            [Symbol("^"), Number(_), Word(_), ..] => (self.raised(&self.row(&nodes[1..3])), 3),
            [Symbol("^"), Group(inner), ..] => (self.raised(&self.row(inner)), 2),
            [Symbol("^"), Word(_) | Number(_), ..] => (self.raised(&self.row(&nodes[1..2])), 2),
            [Word(name), Group(inner), ..] => {
                self.call(name, inner).map_or_else(|| (self.word(name), 1), |call| (call, 2))
            }
            [Number(number), Symbol("*"), Word(_) | Group(_), ..] => ((*number).to_owned(), 2),
            // In a pattern of digits a space parts two blocks.
            [Space, Number(_) | Group(_), ..] => (self.pick(" ".into(), "\\,".into()), 1),
            [Space, ..] => (" ".into(), 1),
            [Word(word), ..] => (self.word(word), 1),
            [Number(number), ..] => ((*number).to_owned(), 1),
            [Group(inner), ..] => (format!("({})", self.row(inner)), 1),
            [Symbol(symbol), ..] => (self.symbol(symbol), 1),
            [] => (String::new(), 1),
        }
    }

    fn raised(&self, exponent: &str) -> String {
        self.pick(format!("<sup>{exponent}</sup>"), format!("{{}}^{{{exponent}}}"))
    }

    fn call(&self, name: &str, argument: &[Node]) -> Option<String> {
        let is_atom = matches!(argument, [Node::Number(_)]);
        let (html, latex) = match name {
            "floor" => (("⌊", "⌋"), ("\\lfloor ", "\\rfloor ")),
            "ceil" | "ceiling" => (("⌈", "⌉"), ("\\lceil ", "\\rceil ")),
            "abs" => (("|", "|"), ("\\lvert ", "\\rvert ")),
            "sqrt" => (if is_atom { ("√", "") } else { ("√(", ")") }, ("\\sqrt{", "}")),
            "F" => (("<var>F</var><sub>", "</sub>"), ("F_{", "}")),
            "L" => (("<var>L</var><sub>", "</sub>"), ("L_{", "}")),
            _ => return None,
        };
        let (before, after) = if self.markup == Markup::Latex { latex } else { html };
        Some(format!("{before}{}{after}", self.row(argument)))
    }

    fn word(&self, word: &str) -> String {
        match (word, (self.link)(word)) {
            ("phi", _) => self.pick("<var>φ</var>".into(), "\\varphi ".into()),
            ("in", _) => self.pick("∈".into(), "\\in ".into()),
            _ if KEYWORDS.contains(&word) => {
                self.pick(format!("<span class=\"word\">{word}</span>"), format!("\\allowbreak\\;\\text{{{word}}}\\;"))
            }
            (_, Some(address)) if self.markup == Markup::Html => {
                format!("<a href=\"{}\">{word}</a>", self.markup.escape(&address))
            }
            _ if word.len() == 1 => self.pick(format!("<var>{word}</var>"), word.into()),
            _ => self.pick(word.into(), format!("\\mathrm{{{}}}", word.replace('_', "\\_"))),
        }
    }

    fn symbol(&self, symbol: &str) -> String {
        match SYMBOLS.iter().find(|(known, ..)| *known == symbol) {
            Some(&(_, html, latex)) => self.pick(html.into(), latex.into()),
            None => self.pick(self.markup.escape(symbol), format!("\\text{{{}}}", self.markup.escape(symbol))),
        }
    }
}

/// The lines of a formula that are left without its comments.
pub fn code_lines(formula: &str) -> Vec<&str> {
    formula.lines().map(|line| line.split('#').next().unwrap_or("").trim()).filter(|line| !line.is_empty()).collect()
}

fn parse(mut text: &str) -> Vec<Node<'_>> {
    let (mut outer, mut row): (Vec<Vec<Node>>, _) = (Vec::new(), Vec::new());
    let mut too_deep = 0usize;
    while let Some(first) = text.chars().next() {
        let run = |goes_on: fn(char) -> bool| text.find(|c| !goes_on(c)).unwrap_or(text.len());
        let length = match first {
            'a'..='z' | 'A'..='Z' => run(|c| c.is_ascii_alphanumeric() || c == '_'),
            '0'..='9' => run(|c| c.is_ascii_digit()),
            _ => SYMBOLS.iter().find(|(known, ..)| text.starts_with(known)).map_or(first.len_utf8(), |s| s.0.len()),
        };
        let token;
        (token, text) = text.split_at(length);
        match first {
            'a'..='z' | 'A'..='Z' => row.push(Node::Word(token)),
            '0'..='9' => row.push(Node::Number(token)),
            ' ' => row.push(Node::Space),
            '(' if outer.len() < MAX_DEPTH => outer.push(std::mem::take(&mut row)),
            ')' if too_deep == 0 && !outer.is_empty() => {
                let inner = std::mem::replace(&mut row, outer.pop().unwrap_or_default());
                row.push(Node::Group(inner));
            }
            _ => {
                too_deep = (too_deep + usize::from(first == '(')).saturating_sub(usize::from(first == ')'));
                row.push(Node::Symbol(token));
            }
        }
    }
    outer.into_iter().flat_map(|before| before.into_iter().chain([Node::Symbol("(")])).chain(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::mutator::mutants;

    fn set(markup: Markup, formula: &str) -> String {
        Typesetter { markup, link: &|name| (name == "A000201").then(|| "here".to_owned()) }.set(formula)
    }

    #[test]
    fn formulas_get_their_usual_signs() {
        let html = set(Markup::Html, "A000201(2*n) <= floor(n*sqrt(5)) - (-1)^(k+1)");
        assert_eq!(
            html.replace("<var>", "").replace("</var>", ""),
            "<a href=\"here\">A000201</a>(2n) ≤ ⌊n·√5⌋ − (−1)<sup>k+1</sup>"
        );
        assert_eq!(set(Markup::Latex, "a_b(F(2*k)) != phi^2*k"), r"\mathrm{a\_b}(F_{2k}) \ne  \varphi {}^{2}\cdot k");
    }

    #[test]
    fn any_text_gives_balanced_markup_and_no_command_of_its_own() {
        let deep = "(".repeat(100_000);
        let samples = ["a(n) = floor(F(n)^(2*k)) for n >= 1", "<img src=x> \\input{x} $ % ^ (", &deep];
        for text in mutants(&samples[..2], 6).take(2000).chain(samples.map(String::from)) {
            let html = set(Markup::Html, &text);
            assert_eq!(html.matches('<').count(), 2 * html.matches("</").count() + html.matches("<br>").count());
            let latex = set(Markup::Latex, &text);
            assert!(!latex.contains("\\input"), "{text}");
            let bare = ["\\{", "\\}", "\\$", "\\%"].iter().fold(latex, |rest, escaped| rest.replace(escaped, ""));
            assert_eq!(bare.matches('{').count(), bare.matches('}').count(), "{text}");
            assert!(!bare.contains(['$', '%']), "{text}");
        }
    }
}
