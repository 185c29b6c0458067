//! Forms that make one sequence from another, or from a morphism.

use super::lexer::{Kind, Token};
use super::scopes::check_scopes;
use super::{Fault, Parsed, Parser, Tree, integer_value, small};
use crate::notation::{Condition, Definition, Definitions, Expr, Form, Morphism, Node, Rules, Span};

const FORMS: [&str; 10] = [
    "fixed_point",
    "image",
    "positions",
    "partial_sums",
    "differences",
    "complement",
    "characteristic",
    "run_lengths",
    "complexity",
    "partitions",
];
const MAX_LETTERS: usize = 20_000;
const MAX_MORPHISM_RULES: usize = 1000;
const MAX_FORM_NESTING: usize = 20;

impl Parser {
    pub(super) fn sees_form(&self) -> bool {
        self.sees("{") || (FORMS.contains(&self.peek().text.as_str()) && self.ahead(1).is("("))
    }

    /// The right side of `owner = ...`. Nested forms are added to `all` under invented names.
    pub(super) fn form(&mut self, owner: &str, all: &mut Definitions) -> Parsed<Form> {
        if self.eat("{") {
            return self.set();
        }
        if !self.sees_form() {
            return Ok(Form::Alias(self.source(owner, all)?));
        }
        let name = self.advance();
        self.bracketed(|parser| {
            if name.text == "fixed_point" {
                let morphism = parser.morphism()?;
                check_fixed_point(&morphism, name.span)?;
                return Ok(Form::FixedPoint { morphism, offset: parser.option("offset")?.unwrap_or(0) });
            }
            let source = parser.source(owner, all)?;
            Ok(match name.text.as_str() {
                "image" => Form::Image { source, morphism: parser.expect(",").and_then(|()| parser.morphism())? },
                "positions" => Form::Positions { source, value: parser.expect(",").and_then(|()| parser.integer())? },
                "partial_sums" => Form::PartialSums { source },
                "differences" => Form::Differences { source },
                "complement" => Form::Complement { source },
                "characteristic" => Form::Characteristic { source },
                "complexity" => Form::Complexity { source },
                "run_lengths" => Form::RunLengths { source, offset: parser.option("offset")?.unwrap_or(1) },
                _ => {
                    let at_most = parser.option("at_most")?.map(|times| u32::try_from(times).ok().filter(|&it| it > 0));
                    let at_most =
                        at_most.map(|it| it.ok_or_else(|| Fault::new(name.span, "`at_most` must be positive")));
                    Form::Partitions { source, at_most: at_most.transpose()? }
                }
            })
        })
    }

    /// The name of a sequence, or another form.
    fn source(&mut self, owner: &str, all: &mut Definitions) -> Parsed<String> {
        let start = self.peek().span;
        let form = if self.sees_form() {
            if self.nesting >= MAX_FORM_NESTING {
                return Err(Fault::new(start, format!("more than {MAX_FORM_NESTING} forms are nested; name some")));
            }
            self.nesting += 1;
            let form = self.form(owner, all)?;
            self.nesting -= 1;
            form
        } else {
            let name = self.name("the name of a sequence")?;
            if self.constant(&name)?.is_some() || self.sees("(") {
                return Err(Fault::new(start, "the name of a sequence is needed here; define one as `b(n) = ...`"));
            }
            let Some(function) = self.numbers_named(&name.text) else { return Ok(self.sequence_name(&name.text)) };
            Form::Rules(Rules::formula("n", 0, Expr::call(function, Expr::variable("n"))))
        };
        let name = self.invent_name(&format!("{owner:.50}_"));
        all.sequences.push(Definition { name: name.clone(), form, span: self.since(start) });
        Ok(name)
    }

    fn option(&mut self, name: &str) -> Parsed<Option<i64>> {
        if !self.eat(",") {
            return Ok(None);
        }
        if !self.eat_word(name) {
            return Err(self.expected(&format!("`{name}=...`")));
        }
        self.expect("=")?;
        self.small_integer().map(Some)
    }

    /// After the brace of `{n >= 1 : condition}`.
    fn set(&mut self) -> Parsed<Form> {
        let start = self.peek().span;
        let range = self.range()?;
        if !(self.eat(":") || self.eat("|") || self.eat("such that")) {
            return Err(self.expected("`:` and a condition"));
        }
        self.scope = vec![range.variable.clone()];
        let mut parts: Vec<Condition> = range.condition().conjuncts().into_iter().skip(1).cloned().collect();
        parts.push(self.nested(Self::qualified_tree).and_then(Tree::condition)?);
        self.expect("}")?;
        let condition = Condition::all(parts);
        check_scopes(Node::Condition(&condition), &mut std::mem::take(&mut self.scope), start)?;
        let from = small(&integer_value(&range.low.value)?, start)? + i64::from(range.low.strict);
        Ok(Form::Set { variable: range.variable, from, condition: condition.into() })
    }

    /// `0->01, 1->0`. Letters that are no digits go in lists: `-1->[-1, 10]`.
    fn morphism(&mut self) -> Parsed<Morphism> {
        let mut morphism = Morphism { rules: Vec::new() };
        let mut letters = 0;
        loop {
            let start = self.peek().span;
            let letter = self.letter()?;
            self.expect("->")?;
            let image = self.word()?;
            letters += image.len();
            if morphism.image(letter).is_some() {
                return Err(Fault::new(start, format!("the letter {letter} already has a rule")));
            }
            if letters > MAX_LETTERS || morphism.rules.len() >= MAX_MORPHISM_RULES {
                let message =
                    format!("a morphism may have {MAX_MORPHISM_RULES} rules and {MAX_LETTERS} letters at most");
                return Err(Fault::new(start, message));
            }
            morphism.rules.push((letter, image));
            if self.ahead(2).is("=") || !self.eat(",") {
                return Ok(morphism);
            }
        }
    }

    fn letter(&mut self) -> Parsed<i64> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let letter =
            self.peek().text.parse::<i32>().map_err(|_| self.expected("a letter, which is a small integer"))?;
        self.advance();
        Ok(sign * i64::from(letter))
    }

    fn word(&mut self) -> Parsed<Vec<i64>> {
        if self.sees("-") {
            return Ok(vec![self.letter()?]);
        }
        if self.peek().kind == Kind::Integer {
            let Token { text, .. } = self.advance();
            return Ok(text.bytes().map(|digit| i64::from(digit - b'0')).collect());
        }
        if !self.eat("[") {
            return Err(self.expected("digits such as `010`, or a list such as `[10, -1]`"));
        }
        let mut word = Vec::new();
        while !self.eat("]") {
            word.push(self.letter()?);
            self.eat(",");
        }
        Ok(word)
    }
}

fn check_fixed_point(morphism: &Morphism, span: Span) -> Parsed<()> {
    let mut letters = morphism.rules.iter().flat_map(|(_, image)| image);
    if let Some(letter) = letters.find(|&&letter| morphism.image(letter).is_none()) {
        return Err(Fault::new(span, format!("the letter {letter} has no rule; add `{letter}->...`")));
    }
    let (first, image) = &morphism.rules[0];
    if image.first() != Some(first) {
        let mend = "put first a rule whose image begins with its letter, or use a power of the morphism";
        return Err(Fault::new(span, format!("the image of {first} must begin with {first}; {mend}")));
    }
    // The word is infinite unless all that follows its first letter is erased in the end.
    let mut mortal = std::collections::HashSet::new();
    loop {
        let dying = morphism
            .rules
            .iter()
            .filter(|(letter, image)| !mortal.contains(letter) && image.iter().all(|letter| mortal.contains(letter)));
        let dying: Vec<i64> = dying.map(|(letter, _)| *letter).collect();
        if dying.is_empty() {
            break;
        }
        mortal.extend(dying);
    }
    if image[1..].iter().all(|letter| mortal.contains(letter)) {
        return Err(Fault::new(span, format!("the word that begins with {first} does not grow; lengthen its image")));
    }
    Ok(())
}
