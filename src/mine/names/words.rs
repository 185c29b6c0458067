//! Names that speak of morphisms: their fixed points, limiting words and images.

use dashu::integer::IBig;

use crate::mine::prose::pattern;

/// A limiting word is a fixed point of a power of the morphism, up to this one.
const MAX_POWER: usize = 4;
const MAX_IMAGE: usize = 2000;

/// Words that are known by name, each as a fixed point and a coding of its letters.
const NAMED: [(&str, &str, &[usize]); 8] = [
    ("thue-morse", "0->01, 1->10", &[0, 1]),
    ("fibonacci word", "0->01, 1->0", &[0, 1]),
    ("tribonacci word", "0->01, 1->02, 2->0", &[0, 1, 2]),
    ("pell word", "0->001, 1->0", &[0, 1]),
    ("period-doubling", "0->01, 1->00", &[0, 1]),
    ("rudin-shapiro", "0->01, 1->02, 2->31, 3->32", &[0, 0, 1, 1]),
    ("paper-folding", "0->01, 1->21, 2->03, 3->23", &[0, 0, 1, 1]),
    ("baum-sweet", "0->01, 1->21, 2->13, 3->33", &[0, 0, 1, 1]),
];

type Rule = (Vec<i64>, Vec<i64>);

/// The rules `word -> word` in a text. Letters `a`, `b`, … count from `first_letter`.
fn rules(text: &str, first_letter: i64) -> Vec<Rule> {
    let word = |text: &str| -> Option<Vec<i64>> {
        let inside = text.trim_matches(['{', '}', '(', ')', '[', ']', ' ']);
        if !inside.is_ascii() {
            return None;
        }
        if inside.contains([',', ' ', '-']) {
            return inside
                .split([',', ' '])
                .filter(|letter| !letter.is_empty())
                .map(|letter| letter.parse().ok())
                .collect();
        }
        let letter = |byte: u8| {
            if byte.is_ascii_digit() { i64::from(byte - b'0') } else { i64::from(byte - b'a') + first_letter }
        };
        Some(inside.bytes().filter(|_| inside != "null").map(letter).collect())
    };
    // An image may hold commas, so it ends where the next rule begins.
    let heads: Vec<_> = pattern!(r"(-?\d+|\b[a-f]) *(?:--?>|=>) *").captures_iter(text).collect();
    let mut rules: Vec<Rule> = Vec::new();
    for (at, head) in heads.iter().enumerate() {
        let end = heads.get(at + 1).map_or(text.len(), |next| next.get_match().start());
        let image = pattern!(r"^(?:[{(\[][-\d, ]*[})\]]|null|-?\d+(?:, *-?\d+)*|[a-f]+\b)")
            .find(&text[head.get_match().end()..end]);
        if let Some((from, to)) = word(&head[1]).zip(image.and_then(|image| word(image.as_str())))
            && rules.iter().all(|(known, _)| *known != from)
        {
            rules.push((from, to));
        }
    }
    rules
}

fn spelled(word: &[i64]) -> String {
    let letters: Vec<String> = word.iter().map(i64::to_string).collect();
    let is_digits = !word.is_empty() && word.iter().all(|letter| (0..10).contains(letter));
    if is_digits { letters.concat() } else { format!("[{}]", letters.join(", ")) }
}

fn morphism_text<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> String {
    rules.into_iter().map(|(from, to)| format!("{}->{}", from[0], spelled(to))).collect::<Vec<_>>().join(", ")
}

/// For each letter, the fixed point that begins with it, of the least power of the text's morphism that has one.
pub(super) fn fixed_points(text: &str, offset: i64) -> Vec<String> {
    let mut found = Vec::new();
    for first_letter in [0, 1] {
        let rules = rules(text, first_letter);
        let image = |letter: &i64| rules.iter().find(|(from, _)| from[..] == [*letter]).map(|(_, to)| to.clone());
        let applied = |(from, word): &Rule| {
            let word = word.iter().map(image).collect::<Option<Vec<_>>>()?.concat();
            (word.len() <= MAX_IMAGE).then(|| (from.clone(), word))
        };
        if rules.iter().any(|(from, _)| from.len() != 1) {
            break;
        }
        let powers: Vec<Vec<Rule>> =
            std::iter::successors(Some(rules.clone()), |power| power.iter().map(applied).collect())
                .take(MAX_POWER)
                .collect();
        for start in 0..rules.len() {
            let grows = |power: &&Vec<Rule>| power[start].1.len() > 1 && power[start].1.starts_with(&power[start].0);
            let Some(power) = powers.iter().find(grows) else { continue };
            let rotated = power[start..].iter().chain(&power[..start]);
            let form = format!("fixed_point({}, offset={offset})", morphism_text(rotated));
            if !found.contains(&form) {
                found.push(form);
            }
        }
    }
    found
}

/// A word that a name begins with, over the letters that its published terms begin with.
pub(super) fn named(title: &str, offset: i64, terms: &[IBig]) -> Option<String> {
    let title = title.to_lowercase().replace("paperfolding", "paper-folding");
    let title = pattern!(r"^(?:the |infinite |regular |binary |ternary |golay-)*").replace(&title, "");
    let (_, morphism, coding) = NAMED.iter().find(|(name, ..)| title.starts_with(name))?;
    let mut letters: Vec<i64> = Vec::new();
    for term in terms.iter().filter_map(|term| i64::try_from(term).ok()) {
        if !letters.contains(&term) {
            letters.push(term);
        }
    }
    let code = |(letter, &class): (i64, &usize)| Some((vec![letter], vec![*letters.get(class)?]));
    let coding: Vec<Rule> = (0..).zip(*coding).map(code).collect::<Option<_>>()?;
    let word = format!("fixed_point({morphism}, offset={offset})");
    let is_identity = coding.iter().all(|(from, to)| from == to);
    Some(if is_identity { word } else { format!("image({word}, {})", morphism_text(&coding)) })
}

/// The condition that a block begins at index `n` of `source`.
pub(super) fn occurrence(source: &str, block: &[i64]) -> String {
    let index = |at: usize| if at == 0 { "n".to_owned() } else { format!("n+{at}") };
    let letters = block.iter().enumerate().map(|(at, letter)| format!("{source}({}) = {letter}", index(at)));
    letters.collect::<Vec<_>>().join(" and ")
}

/// Definitions of `a` as the image of `source` under the text's rules. A single rule may replace a block, which it
/// does from left to right, without overlaps.
pub(super) fn images(text: &str, source: &str) -> Vec<String> {
    let rules = rules(text, 0);
    match &rules[..] {
        [(block, replacement)] if block.len() > 1 => {
            // The state counts the letters of a replaced block that have been passed.
            let (matches, length) = (occurrence(source, block), block.len());
            let reading = |first: i64| {
                format!(
                    "s({first}) = 0; s(n+1) = if s(n) > 0 or ({matches}) then (s(n) + 1) mod {length} else 0 for n >= {first}; \
                     c(n) = if s(n) > 0 then 3 else if {matches} then 2 else {source}(n) for n >= {first}; \
                     a = image(c, 0->0, 1->1, 2->{}, 3->[])",
                    spelled(replacement)
                )
            };
            vec![reading(0), reading(1)]
        }
        [_, ..] if rules.iter().all(|(from, _)| from.len() == 1) => {
            // In a word of zeros and ones, a letter without a rule stays.
            let kept = [0, 1].map(|letter| (vec![letter], vec![letter]));
            let kept = kept.iter().filter(|(letter, _)| rules.len() == 1 && rules[0].0 != *letter);
            vec![format!("a = image({source}, {})", morphism_text(rules.iter().chain(kept)))]
        }
        _ => Vec::new(),
    }
}
