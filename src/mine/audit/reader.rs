//! From a sentence to claims in the notation.
//!
//! A sentence is read whole or not at all: one word that is not understood might be the one that matters.

use super::clauses::{Draft, fill_in_otherwise, has_variable, is_range, open_drafts, split_conditions};
use super::sentences::MAX_SENTENCE_BYTES;
use super::series::Series;
use super::wording;
use crate::mine::prose::{Piece, pattern, pieces};
use crate::notation::{Claim, Condition, Definitions, Expr, ExprKind, Node, Operator};
use crate::oeis::ANumber;

const FACTORIAL: &str = "factorial(0) = 1; factorial(n) = n*factorial(n-1)";

/// What a sentence says: all of its claims, about the sequence `a`.
#[derive(Debug, Clone)]
pub struct Reading {
    /// The constants and helper sequences that the claims use.
    pub definitions: Definitions,
    pub claims: Vec<Claim>,
    /// The generating function that the claims spell out, and its text.
    pub series: Option<(Series, String)>,
}

/// Reads the sentences of one passage in order, and keeps what each sets up for the next.
#[derive(Clone)]
pub struct Reader {
    id: ANumber,
    offset: i64,
    /// Each name with its definition in the notation.
    names: Vec<(String, String)>,
    /// A range that a heading such as `For n > 1:` gives to all that follows.
    heading: Option<String>,
    /// An earlier sentence that was not read made an assumption or named something.
    is_clouded: bool,
}

impl Reader {
    /// Constants that the entry's name gives, as in `where r = sqrt(2)`, hold throughout the entry.
    pub fn new(id: ANumber, offset: i64, name: &str) -> Self {
        let mut reader = Self { id, offset, names: Vec::new(), heading: None, is_clouded: false };
        let name = if name.len() <= MAX_SENTENCE_BYTES { wording::rewritten(name, id) } else { String::new() };
        let constants = pieces(&name).into_iter().filter_map(|piece| reader.definition(piece.text)).flatten();
        reader.names = constants.filter(|(_, text)| !pattern!(r"\bn\b").is_match(text)).collect();
        reader
    }

    /// `Ok(None)` for a sentence that only sets something up, and the reason if it is not read.
    pub fn read(&mut self, sentence: &str) -> Result<Option<Reading>, String> {
        if sentence.len() > MAX_SENTENCE_BYTES {
            return Err(format!("it is longer than {MAX_SENTENCE_BYTES} bytes"));
        }
        let earlier_names = self.names.clone();
        let mut outcome = self.interpret(&wording::rewritten(sentence, self.id));
        if matches!(outcome, Ok(None)) && !pattern!(r"^(?:Let|Here|For)\b").is_match(sentence) {
            outcome = Err("it makes no claim about a(n)".to_owned());
        }
        if outcome.is_err() {
            self.names = earlier_names;
        }
        let assumes = pattern!(r"^(?:Let|Define|Suppose|Assume|Set|Put|Write)\b|^(?:For|If|When)\b.*[:,]$");
        self.is_clouded |= outcome.is_err() && assumes.is_match(sentence);
        outcome
    }

    fn interpret(&mut self, text: &str) -> Result<Option<Reading>, String> {
        if self.is_clouded {
            return Err("it may depend on an earlier sentence that was not read".to_owned());
        }
        if let Some(found) = pattern!(r"^(?:[Oo]\.g|[Gg])\.f\.?(?::| =| is)? *(?:A\(x\) *= *)?(.*?);?$").captures(text)
        {
            let series = Series::parse(&found[1]).map(|series| (series, found[1].to_owned()));
            let claims = series.as_ref().and_then(|(series, _)| series_claims(series, self.offset, 0));
            let claims = claims.ok_or("only rational generating functions with integer terms are read")?;
            return Ok(Some(Reading { definitions: Definitions::default(), claims, series }));
        }
        // The notation has cases and conjunctions of its own, which cutting the text into pieces would tear apart.
        let whole = pattern!(r"\b(?:else|iff|only if|such that|implies)\b").is_match(text);
        let drafts = match whole {
            true => vec![Draft { body: text.to_owned(), ..Draft::default() }],
            false => self.drafts(&pieces(text), text.ends_with(':'))?,
        };
        if drafts.is_empty() {
            return Ok(None);
        }
        let definitions = self.definitions_for(text)?;
        let claims = drafts.iter().map(|draft| self.claim(draft, &definitions)).collect::<Result<Vec<_>, _>>()?;
        if !claims.iter().any(|claim| claim.sequences().iter().any(|name| name == "a")) {
            return Err("it says nothing of a(n)".to_owned());
        }
        Ok(Some(Reading { definitions, claims: after_given_terms(claims), series: None }))
    }

    /// Sorts pieces into claims, conditions and definitions.
    fn drafts(&mut self, pieces: &[Piece], is_heading: bool) -> Result<Vec<Draft>, String> {
        let (mut drafts, mut leading): (Vec<Draft>, Vec<String>) = (Vec::new(), Vec::new());
        // The drafts from here on take a condition that follows them.
        let (mut open, mut after_condition) = (0, false);
        let mut inherited: Vec<(usize, String)> = Vec::new();
        for piece in pieces {
            let text = pattern!(r"^(?:[Ll]et|then|thereafter|we have|i\.e\.)(?: +|$)").replace(piece.text, "");
            let (before, body, after) = split_conditions(&text);
            if piece.opens_sentence && !drafts.is_empty() {
                (open, after_condition) = (drafts.len(), false);
                // In `For n > 1, x; y` the range may be meant for y too, and asking less of y is the fair reading.
                inherited.extend(leading.drain(..).filter(|it| is_range(it)).map(|range| (drafts.len(), range)));
            }
            let was_after_condition = std::mem::replace(&mut after_condition, after.is_some());
            if body.is_empty() {
                let Some(condition) = before.or(after) else { continue };
                let joins = was_after_condition && !pattern!(r"^(?i:for|if|when) ").is_match(&text);
                let has_claims = drafts.len() > open;
                let targets = open_drafts(&mut drafts, open, joins);
                after_condition = !targets.is_empty();
                if targets.is_empty() {
                    leading.retain(|_| !has_claims);
                    leading.push(condition.clone());
                }
                targets.into_iter().for_each(|draft| draft.conditions.push(condition.clone()));
            } else if let Some(names) = self.definition(body).filter(|_| before.is_none()) {
                let head = |definition: &str| definition.split('=').next().map(str::to_owned);
                self.names.retain(|(_, old)| names.iter().all(|(_, new)| head(new) != head(old)));
                self.names.extend(names);
                let targets = open_drafts(&mut drafts, open, false).into_iter();
                targets.for_each(|draft| draft.conditions.extend(after.clone()));
            } else if pattern!(r"^phi *=").is_match(body) {
                return Err("it gives phi another value than the golden ratio".to_owned());
            } else {
                let conditions = leading.iter().cloned().chain(before).collect();
                drafts.push(Draft { body: body.to_owned(), conditions });
                if let Some(condition) = after {
                    let last = drafts.len() - 1;
                    let earlier =
                        if is_range(&condition) { open_drafts(&mut drafts[..last], open, false) } else { Vec::new() };
                    earlier.into_iter().for_each(|draft| draft.conditions.push(condition.clone()));
                    drafts[last].conditions.push(condition);
                }
            }
        }
        if drafts.is_empty() && !leading.is_empty() {
            if !is_heading || !leading.iter().all(|it| is_range(it)) {
                return Err("it is a bare condition".to_owned());
            }
            self.heading = Some(leading.join(" for "));
        }
        for (first, range) in inherited.into_iter().rev() {
            let bare = drafts[first..].iter_mut().filter(|draft| draft.conditions.is_empty());
            bare.for_each(|draft| draft.conditions.push(range.clone()));
        }
        fill_in_otherwise(&mut drafts)?;
        Ok(drafts)
    }

    /// The names that a piece such as `r = sqrt(2) = 1.41...`, `b(n) = 2*n` or `L = A000032` defines.
    fn definition(&self, piece: &str) -> Option<Vec<(String, String)>> {
        let sides: Vec<&str> = piece.split('=').map(str::trim).filter(|side| !side.is_empty()).collect();
        let value = |side: &str| Expr::parse(side, &Definitions::default()).ok();
        if sides.len() < 2 || piece.contains(['<', '>', '!']) {
            return None;
        }
        if let Some(given) = pattern!(r"^([b-z])\(\d+\) *= *-?\d+$").captures(piece) {
            return Some(vec![(given[1].to_owned(), piece.to_owned())]);
        }
        if let Some(head) = pattern!(r"^([A-Zb-z]|Fibonacci|Lucas)(?:\(([a-z])\))?$").captures(sides[0]) {
            let (name, variable) = (&head[1], head.get(2).map_or("n", |variable| variable.as_str()));
            let entry = pattern!(r"^(A\d{6})(?: \([A-Za-z ]*\))?$").captures(sides[1]);
            let body = entry.as_ref().map_or(sides[1].to_owned(), |entry| format!("{}({variable})", &entry[1]));
            if (head.get(2).is_some() || entry.is_some()) && sides.len() == 2 {
                let call = format!("{name}({variable})");
                let is_built_in = value(&body)? == value(&call)?;
                return Some(Vec::from_iter((!is_built_in).then(|| (name.to_owned(), format!("{call} = {body}")))));
            }
        }
        let is_name = |side: &&str| pattern!(r"^[A-Za-z]{1,6}$").is_match(side) && !["a", "n"].contains(side);
        let exact = sides.iter().find(|side| !is_name(side) && !side.contains('.'));
        let exact = if exact.is_none() && sides.contains(&"phi") { "phi" } else { exact? };
        if !is_name(&sides[0]) || pattern!(r"\ba\(").is_match(piece) || value(exact).is_none() {
            return None;
        }
        // Some call 1/phi by that name, which the notation cannot.
        if sides.contains(&"phi") && value(exact)?.constant() != value("phi")?.constant() {
            return None;
        }
        let names = sides.iter().filter(|side| is_name(side) && **side != "phi");
        Some(names.map(|name| (name.to_string(), format!("{name} = {exact}"))).collect())
    }

    /// The definitions that `text` uses, directly or not, but for those that depend on a variable.
    fn definitions_for(&self, text: &str) -> Result<Definitions, String> {
        let mut used: Vec<&str> = Vec::from_iter(text.contains("factorial(").then_some(FACTORIAL));
        for _ in &self.names {
            for (name, definition) in self.names.iter().filter(|(_, definition)| !self.is_local(definition)) {
                if !used.contains(&definition.as_str()) && [text].iter().chain(&used).any(|it| mentions(it, name)) {
                    used.push(definition);
                }
            }
        }
        Definitions::parse(&used.join("; ")).map_err(|error| error.message)
    }

    /// Whether a definition such as `m = floor(n/2)` names a value that depends on a variable.
    fn is_local(&self, definition: &str) -> bool {
        let Some((head, body)) = definition.split_once('=') else { return false };
        let variables = Expr::parse(body, &Definitions::default()).map(|body| body.variables()).unwrap_or_default();
        !head.contains('(') && variables.iter().any(|variable| self.names.iter().all(|(name, _)| name != variable))
    }

    fn claim(&self, draft: &Draft, definitions: &Definitions) -> Result<Claim, String> {
        let mut text = draft.body.clone();
        if has_variable(&text) {
            draft.conditions.iter().chain(&self.heading).for_each(|condition| text += &format!(" for {condition}"));
        }
        for (name, definition) in self.names.iter().rev().filter(|(_, definition)| self.is_local(definition)) {
            if mentions(&text, name) {
                text += &format!(" where {definition}");
            }
        }
        let claim = Claim::parse(&text, definitions)
            .map_err(|error| format!("it is not in the notation: {}", error.message))?;
        let is_known = |name: &String| name == "a" || ANumber::parse(name).is_some() || definitions.get(name).is_some();
        if let Some(name) = names_in(std::slice::from_ref(&claim), definitions).into_iter().find(|name| !is_known(name))
        {
            return Err(format!("`{name}` is not a function that Pinyon knows"));
        }
        let condition = claim.pointwise().ok_or("it is not a plain statement")?;
        match Node::Condition(&condition).descendants().find_map(doubt) {
            Some(doubt) => Err(doubt.to_owned()),
            None => Ok(claim),
        }
    }
}

/// The sequences that claims and their definitions mention.
pub fn names_in(claims: &[Claim], definitions: &Definitions) -> Vec<String> {
    let defining = definitions.sequences.iter().flat_map(|definition| definition.form.sequences());
    claims.iter().flat_map(Claim::sequences).chain(defining).collect()
}

pub fn series_claims(series: &Series, offset: i64, shift: i64) -> Option<Vec<Claim>> {
    series.claims(offset, shift)?.iter().map(|claim| Claim::parse(claim, &Definitions::default()).ok()).collect()
}

/// What the notation reads in one way, and a contributor may have meant in another.
fn doubt(node: Node) -> Option<&'static str> {
    use Operator::*;
    let Node::Expr(expr) = node else { return None };
    let is_bare_remainder =
        |part: &Expr| matches!(&part.kind, ExprKind::Binary(Modulo, left, _) if left.span.start == part.span.start);
    match &expr.kind {
        ExprKind::Constant(name, _) if name.contains('.') => Some("a decimal may be rounded, so it is not read"),
        ExprKind::Binary(Add | Subtract, _, right) if is_bare_remainder(right) => {
            Some("`mod` after a sum may apply to the last term or to all")
        }
        ExprKind::Binary(Multiply, left, right) if left.to_string() == "phi" && left.span.end == right.span.start => {
            Some("`phi(...)` may be Euler's function or a product")
        }
        _ => None,
    }
}

/// In `a(0) = 1, a(n) = 2*a(n-1)`, the rule is meant for the indices after the given ones.
fn after_given_terms(mut claims: Vec<Claim>) -> Vec<Claim> {
    let subjects = |claim: &Claim| {
        let condition = claim.pointwise().unwrap_or(Condition::And(Vec::new()));
        let index = |part: &Condition| match part {
            Condition::Compare(Expr { kind: ExprKind::Term(name, index), .. }, ..) if name == "a" => {
                Some(*index.clone())
            }
            _ => None,
        };
        condition.conjuncts().into_iter().filter_map(index).collect::<Vec<Expr>>()
    };
    let given: Vec<Expr> = claims.iter().filter(|claim| claim.variables.is_empty()).flat_map(subjects).collect();
    let given: Vec<_> = given.iter().filter_map(Expr::constant).collect();
    for claim in &mut claims {
        let index = subjects(claim).into_iter().next();
        let ([variable], Some(index)) = (&mut claim.variables[..], index) else { continue };
        let is_given = |&n: &i64| {
            index.substituted(&variable.name, &Expr::integer(n)).constant().is_some_and(|at| given.contains(&at))
        };
        variable.from = variable.from.take().or((0..100).rfind(is_given).map(|last| (last + 1).into()));
    }
    claims
}

fn mentions(text: &str, name: &str) -> bool {
    text.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word == name)
}
