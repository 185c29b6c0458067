//! The definitions that an entry's name may stand for. Any of them may be wrong; the published terms choose.

use dashu::integer::IBig;

use super::{formulas, words};
use crate::mine::prose::{pattern, pieces, spelled};
use crate::support::text::plain;

const MAX_NAME_BYTES: usize = 1000;
/// How deep phrases may nest, as in "positions of 1 in the first differences of A000201".
const MAX_NESTING: usize = 2;

/// What is known of the sequence that a phrase describes.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub offset: i64,
    /// Empty within another phrase.
    pub terms: &'a [IBig],
}

/// How the indices of a definition go with those of the entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Alignment {
    /// A formula in `n` holds at the entry's own `n`.
    ByIndex,
    /// The first term is the entry's first, whatever its index.
    InOrder,
    /// As in order, and the terms may be counted from 0 or from 1.
    Positions,
}

/// Definitions in the notation, of which `a` is the sequence.
#[derive(Debug, Clone)]
pub(super) struct Candidate {
    pub text: String,
    pub alignment: Alignment,
}

pub(super) fn candidates(name: &str, subject: Subject) -> Vec<Candidate> {
    if name.len() > MAX_NAME_BYTES { Vec::new() } else { read(&plain(name), subject, 0) }
}

/// The sequences that a phrase may mean, each as the definitions that it needs and its name.
fn sources(phrase: &str, depth: usize) -> Vec<(String, String)> {
    let mut found = Vec::new();
    // The first A-number of the sentence, unless it is taken at some other index.
    let number = pattern!(r"^(?:[^;.]|\.[^ ])*?\b(A\d{6})\b(\((?:[^nk]|.[^)]))?").captures(phrase);
    found.extend(number.filter(|number| number.get(2).is_none()).map(|number| (String::new(), number[1].to_owned())));
    if depth < MAX_NESTING && !pattern!(r"^A\d{6}(?:[;.]|$)").is_match(phrase) {
        let name = format!("w{}", depth + 1);
        let lead =
            pattern!(r"^(?:the )?(?:(?:zero-one |infinite )?(?:sequence|word) (?:given by )?)?(?:[a-z]\(n\) *= *)?");
        let phrase = lead.replace(phrase, "");
        for inner in read(&phrase, Subject { offset: 1, terms: &[] }, depth + 1) {
            let renamed = pattern!(r"(\d|\b)a\b").replace_all(&inner.text, format!("${{1}}{name}"));
            found.push((format!("{renamed}; "), name.clone()));
        }
    }
    found
}

fn number(word: &str) -> Option<i64> {
    let word = word.trim_end_matches("'s").trim_end_matches('s');
    let spelled =
        ["zero", "one", "two", "three", "four"].iter().position(|&name| name == word || word == format!("{name}e"));
    let letter = word.strip_prefix("letter ").and_then(|letter| "abcdef".find(letter));
    spelled.or(letter).map(|value| value as i64).or(word.parse().ok())
}

fn read(name: &str, subject: Subject, depth: usize) -> Vec<Candidate> {
    use Alignment::*;
    let mut found = Vec::new();
    let mut add = |alignment, text: String| found.push(Candidate { text, alignment });
    let offset = subject.offset;

    if name.contains("->") {
        words::fixed_points(name, offset).into_iter().for_each(|word| add(InOrder, format!("a = {word}")));
        if let Some(source) = pattern!(r"(?i:transform|image) of .*?\b(A\d{6})").captures(name) {
            words::images(name, &source[1]).into_iter().for_each(|text| add(InOrder, text));
        }
    }
    formulas::readings(name, offset, subject.terms).into_iter().for_each(|text| add(ByIndex, text));

    for sentence in pieces(name).iter().filter(|piece| piece.opens_sentence) {
        // A phrase may go on into later sentences, which give its constants.
        let rest = &name[sentence.text.as_ptr().addr() - name.as_ptr().addr()..];
        let rest = pattern!(r"^(?:a\(n\) *= *|[Aa]lso,? |[Tt]he )*").replace(rest, "");
        words::named(sentence.text, offset, subject.terms)
            .into_iter()
            .for_each(|word| add(InOrder, format!("a = {word}")));
        beatty(&rest, offset).into_iter().for_each(|text| add(ByIndex, text));
        digit_sum(sentence.text, offset).into_iter().for_each(|text| add(ByIndex, text));
        sets(&rest).into_iter().for_each(|text| add(InOrder, text));

        if let Some(parts) = pattern!(r"^(?i:positions|indices|locations) of (?:the )?(.+?) in (.+)").captures(&rest) {
            for (needs, source) in sources(&parts[2], depth) {
                positions(&parts[1], &source).into_iter().for_each(|text| add(Positions, format!("{needs}{text}")));
            }
        }
        let operation = pattern!(
            r"^(?i)(partial sums|n-th partial sum|first differences|differences|difference sequence|complement|characteristic (?:function|sequence)|run lengths|lengths of runs|duplicate|(?:even |odd |a )?bisection|parity) (?:of|in) (.+)"
        );
        if let Some(parts) = operation.captures(&rest) {
            for (needs, source) in sources(&parts[2], depth) {
                for (alignment, text) in operated(&parts[1].to_lowercase(), &source, offset) {
                    add(alignment, format!("{needs}{text}"));
                }
            }
        }
        if let Some(parts) =
            pattern!(r"^(?:[^=]* )?(A\d{6})(?:\(n\))?,? (?:read |reduced |taken )?\(?mod(?:ulo)? (\d+)\)?$")
                .captures(sentence.text)
        {
            add(ByIndex, format!("a(n) = {}(n) mod {} for n >= {offset}", &parts[1], &parts[2]));
        }
    }
    found
}

/// The positions in `source` of a value, of a block of digits, or of the terms of some kind.
fn positions(what: &str, source: &str) -> Vec<String> {
    let condition =
        match (what.trim_end_matches(" numbers").trim_end_matches(" terms"), what.strip_prefix("multiples of ")) {
            (_, Some(modulus)) => Some(format!("{source}(n) mod {modulus} = 0")),
            (parity @ ("even" | "odd"), _) => Some(format!("{source}(n) is {parity}")),
            ("nonzero", _) => Some(format!("{source}(n) != 0")),
            (block, _) if pattern!(r"^[0-9](?:,?[0-9])+$").is_match(block) => {
                let letters: Vec<i64> = block.chars().filter_map(|digit| digit.to_digit(10).map(i64::from)).collect();
                Some(words::occurrence(source, &letters))
            }
            _ => None,
        };
    let sets = condition.iter().flat_map(|condition| [1, 0].map(|from| format!("a = {{n >= {from} : {condition}}}")));
    number(what).map(|value| format!("a = positions({source}, {value})")).into_iter().chain(sets).collect()
}

fn operated(operation: &str, source: &str, offset: i64) -> Vec<(Alignment, String)> {
    use Alignment::*;
    let form = |name: &str| (InOrder, format!("a = {name}({source})"));
    let at = |index: &str| (ByIndex, format!("a(n) = {source}({index}) for n >= {offset}"));
    match operation {
        "partial sums" | "n-th partial sum" => vec![form("partial_sums")],
        "first differences" | "differences" | "difference sequence" => {
            let with_first = format!("a({offset}) = {source}({offset}); a(n) = {source}(n) - {source}(n-1)");
            vec![form("differences"), (ByIndex, with_first)]
        }
        "complement" => vec![form("complement"), (InOrder, format!("a = {{n >= 0 : n not in {source}}}"))],
        "run lengths" | "lengths of runs" => vec![form("run_lengths")],
        "duplicate" => vec![(InOrder, format!("a = {source}"))],
        "parity" => vec![(ByIndex, format!("a(n) = {source}(n) mod 2 for n >= {offset}"))],
        _ if operation.ends_with("bisection") => ["2*n", "2*n+1", "2*n-1", "2*n+2"].map(at).into(),
        _ => vec![(ByIndex, form("characteristic").1)],
    }
}

/// The constants that the pieces after the first give, each followed by `; `.
fn constants(text: &str) -> Option<(&str, String)> {
    let pieces = pieces(text);
    let (first, rest) = pieces.split_first()?;
    let constants = formulas::statements(rest)?.constants;
    Some((first.text, constants.iter().map(|constant| format!("{constant}; ")).collect()))
}

fn beatty(phrase: &str, offset: i64) -> Option<String> {
    let slope = spelled(&pattern!(r"^(?:A )?Beatty sequence (?:for|of) (.+)").captures(phrase)?[1]);
    let (slope, constants) = constants(&slope)?;
    let slope = slope.split('=').map(str::trim).rfind(|side| !side.contains('.') && !side.starts_with('A'))?;
    Some(format!("{constants}a(n) = floor(n*({slope})) for n >= {offset}"))
}

/// "Numbers k such that" a condition.
fn sets(phrase: &str) -> Vec<String> {
    let lead = pattern!(
        r"^(?:Numbers|Positions|Indices|Integers|Positive integers|Nonnegative integers)(?: ([a-z]))? (?:such that|for which|where|with) (.+)"
    );
    let Some(parts) =
        lead.captures(phrase).filter(|parts| parts[2].contains(['=', '<', '>']) || parts[2].contains('('))
    else {
        return Vec::new();
    };
    let variable = parts.get(1).map_or("n", |variable| variable.as_str());
    let condition = spelled(&parts[2]);
    let Some((condition, constants)) = constants(&condition) else { return Vec::new() };
    [1, 0].map(|from| format!("{constants}a = {{{variable} >= {from} : {condition}}}")).into()
}

fn digit_sum(sentence: &str, offset: i64) -> Option<String> {
    let sum = pattern!(
        r"(?i)^(?:a\(n\) *= *)?\(?(?:(?:the )?sum of (?:the )?digits of n(?: when)? (?:written )?in base (\d+)|number of 1's in (?:the )?binary (?:expansion|representation) of n|number of terms in (?:the )?(Zeckendorf) (?:expansion|representation) of n)\)?(?: mod(?:ulo)? (\d+))?(?: \(.*)?$"
    );
    let parts = sum.captures(sentence)?;
    let system = parts.get(1).map_or(if parts.get(2).is_some() { "fib" } else { "2" }, |base| base.as_str());
    let remainder = parts.get(3).map(|modulus| format!(" mod {}", modulus.as_str())).unwrap_or_default();
    Some(format!("a(n) = digit_sum(n, {system}){remainder} for n >= {offset}"))
}
