//! Names that are formulas or recurrences, such as `a(0) = 0; for n > 0, a(n) = n - a(a(n-1))`.

use dashu::integer::IBig;

use crate::mine::prose::{Piece, pattern, pieces, spelled};

/// A recurrence that gives no first terms may take so many from the published ones.
const MAX_BORROWED_TERMS: usize = 4;

/// A formula's statements in the notation.
#[derive(Default)]
pub(super) struct Statements {
    pub constants: Vec<String>,
    rules: Vec<String>,
}

/// `r = phi = (1+sqrt(5))/2 = 1.618...` gives `r` the first value that is no decimal.
fn constant(piece: &str) -> Option<Vec<String>> {
    let sides: Vec<&str> = piece.split('=').map(str::trim).filter(|side| !side.is_empty()).collect();
    let is_name = |side: &&str| pattern!(r"^[A-Za-z]{1,6}$").is_match(side) && !["a", "n", "phi"].contains(side);
    let is_value = |side: &&str| !is_name(side) && !side.contains(['.', '<', '>', '!']) && *side != "n";
    let value = sides.iter().copied().find(is_value).filter(|_| sides.len() > 1)?;
    let names: Vec<&str> = sides.iter().copied().filter(is_name).collect();
    if sides.contains(&"phi") {
        // Some call 1/phi by that name, and then the terms will not fit.
        return Some(names.iter().map(|name| format!("{name} = phi")).collect());
    }
    (!names.is_empty()).then(|| names.iter().map(|name| format!("{name} = {value}")).collect())
}

/// Sorts the pieces of a spelled text. Words may stand in a sentence of their own, or else they may change the
/// meaning, and then nothing is read.
pub(super) fn statements(pieces: &[Piece]) -> Option<Statements> {
    let mut found = Statements::default();
    let (mut waiting, mut after_rule, mut in_words) = (String::new(), false, false);
    for (at, &Piece { text, opens_sentence }) in pieces.iter().enumerate() {
        in_words &= !opens_sentence;
        let text = pattern!(r"^(?i:let|set|thereafter|then|also|i\.e\.|otherwise|else) +").replace(text, "");
        let text = pattern!(r"^([Ff]or [^=<>]*[<>]=? *\d+) +(a\(.*)")
            .replace(&text, "$2 $1")
            .replace("For ", "for ")
            .replace("for any ", "for ");
        let is_rule = |text: &str| pattern!(r"^[a-z]\([^=]*\) *=").is_match(text);
        let bound = pattern!(r"^(?:(?:for|[Ii]f) .*|(n *>=? *-?\d+)|otherwise)$")
            .captures(&text)
            .filter(|_| !text.contains("a(n) ="));
        if is_rule(&text) {
            let is_given = pattern!(r"^[a-z]\(-?\d+\)").is_match(&text);
            found.rules.push(format!("{text}{}", if is_given { String::new() } else { std::mem::take(&mut waiting) }));
            after_rule = !is_given;
        } else if let Some(bound) = bound {
            let clause = format!(" {}{text}", if bound.get(1).is_some() { "for " } else { "" }).replace("If ", "if ");
            let leads = pieces.get(at + 1).is_some_and(|next| !next.opens_sentence && is_rule(next.text));
            match found.rules.last_mut() {
                Some(rule) if after_rule && !opens_sentence && !leads => *rule += &clause,
                _ => waiting = clause,
            }
        } else if let Some(constants) = constant(&text) {
            found.constants.extend(
                constants.into_iter().filter(|constant| !found.constants.contains(constant)).collect::<Vec<_>>(),
            );
        } else if found.rules.is_empty() && opens_sentence && is_formula(&text) {
            found.rules.push(format!("a(n) = {text}"));
            after_rule = true;
        } else if opens_sentence
            || in_words
            || pattern!(r"^(?i:complement of|see|cf|a Beatty|phi$|A\d{6}$)").is_match(&text)
        {
            (in_words, after_rule) = (true, false);
        } else {
            return None;
        }
    }
    Some(found)
}

fn is_formula(text: &str) -> bool {
    let words = pattern!(r"[A-Za-z]{2,} +[A-Za-z]{2,}");
    pattern!(r"\bn\b|\dn\b").is_match(text) && !words.is_match(text) && text.contains(['(', '+', '*', '^', '/', ' '])
}

impl Statements {
    /// A constant whose value depends on `n` is a local name in every rule.
    fn text(&self, rules: &[String]) -> String {
        let varies = |constant: &&String| pattern!(r"\bn\b").is_match(constant);
        let (local, global): (Vec<&String>, Vec<&String>) = self.constants.iter().partition(varies);
        let local: Vec<&str> = local.into_iter().map(String::as_str).collect();
        let with_names = |rule: &String| match local.is_empty() || !rule.contains('n') {
            true => rule.clone(),
            false => format!("{rule} where {}", local.join(", ")),
        };
        global.into_iter().cloned().chain(rules.iter().map(with_names)).collect::<Vec<_>>().join("; ")
    }
}

/// The ways to read a name as a formula for `a`.
pub(super) fn readings(name: &str, offset: i64, terms: &[IBig]) -> Vec<String> {
    if !name.contains(['=', '[', '(', '^', '*']) {
        return Vec::new();
    }
    // In `a(n) = x (mod m)` a remainder is meant.
    let text = spelled(&pattern!(r"^a\(n\) *= *([^;,=]*) \(mod (\d+)\)").replace(name, "a(n) = ($1) mod $2"));
    let Some(found) = statements(&pieces(&text)).filter(|found| found.rules.iter().any(|rule| rule.starts_with("a(")))
    else {
        return Vec::new();
    };
    let mut readings = Vec::new();
    let recurs = found.rules.iter().any(|rule| pattern!(r"=.*(?:\b|\d)a\(").is_match(rule));
    let has_given = found.rules.iter().any(|rule| pattern!(r"^a\(-?\d+\)").is_match(rule));
    if let ([rule], false) = (&found.rules[..], recurs || has_given || text.contains(" for ")) {
        readings.push(found.text(&[format!("{rule} for n >= {offset}")]));
    }
    readings.push(found.text(&found.rules));
    for count in (1..=MAX_BORROWED_TERMS).filter(|_| recurs && !has_given) {
        let given = (offset..).zip(terms).take(count).map(|(n, term)| format!("a({n}) = {term}"));
        readings.push(found.text(&given.chain(found.rules.iter().cloned()).collect::<Vec<_>>()));
    }
    readings
}
