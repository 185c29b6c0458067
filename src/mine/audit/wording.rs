//! The words around a formula that have one certain meaning, turned into the notation or dropped.

use std::sync::LazyLock;

use regex::Regex;

use crate::mine::prose::{pattern, spelled};
use crate::oeis::ANumber;

/// Applied in this order. Whatever words remain afterwards keep the sentence from being read.
const WORDINGS: [(&str, &str); 29] = [
    // Labels and lead-ins.
    (r"^(?:Conjectur\w+|Empirical\w*|Theorem|Lemma|Corollary|Formula|Recurrence)(?: \w+)?(?: \([^()]*\))? *[:,] *", ""),
    (r"^(?:Conjectured?|Empirical) ([OG]\.|[og]\.)", "$1"),
    (r"^(?:It (?:appears|seems|is conjectured|follows) that|(?:I|We) conjecture that|Note that|We have) +", ""),
    (r"^(?:Also|Apparently|Equivalently|Alternatively|Explicitly|Moreover|Furthermore|In addition),? +", ""),
    (r"^An? (?:[a-z]+ )*formula(?: for this sequence)? (?:seems to be|appears to be|is):? +", ""),
    (r"^D-finite with recurrence:? *", ""),
    // Remarks at the end.
    (r"\.$", ""),
    (r" +[(\[](?i:see|cf\.|note|conjectur|empirical|proved|due to)(?:[^()]|\((?:[^()]|\([^()]*\))*\))*[)\]]$", ""),
    (r" +[(\[]\p{Lu}\p{Ll}+(?:[/ &-]+(?:and )?\p{Lu}\p{Ll}+)*(?: numbers|,? \d{4})?[)\]]$", ""),
    (r"[;,] (?:thus, |and )?(?i:see|cf\.) [^=<>]*$", ""),
    (r"(?:,| is| denotes) the golden (?:ratio|mean|section)(?: \(?A001622\)?)?$", " = phi"),
    // Ranges.
    (r",? +\((?:for )?([a-z] *>=? *-?\d+)\)$", " for $1"),
    (r"\b([Ff]or) (?:any|each|every)\b", "$1 all"),
    (r"\b([Ff]or) (?:all )?positive (?:integers? )?([a-z])\b", "$1 $2 >= 1"),
    (r"\b([Ff]or) (?:all )?nonnegative (?:integers? )?([a-z])\b", "$1 $2 >= 0"),
    (r"\b([Ff]or all) (?:integers? )?([a-z])(?: in [ZN]\b)?", "$1 $2"),
    (r"\b([a-z]) *= *(\d+), *\d+,(?: *\d+,)* *\.\.\.?", "$1 >= $2"),
    (r"\b([Ff]or(?: all)?) ([a-z]), *([a-z]) *(>=? *-?\d+)", "$1 $2 $4 and $3 $4"),
    // Relations in words.
    (r"^(\S+) and (\S+) are (?:terms|members) of ", "$1 is a term of this sequence and $2 is a term of "),
    (r" (?:is (?:a term of|a term in|a member of|in)|belongs to) (?:this|the) sequence\b", " in a"),
    (r" (?:is (?:a term of|a term in|a member of|in)|belongs to) (A\d{6})", " in $1"),
    (r" equals ", " = "),
    (r"\bmodulo\b", "mod"),
    (r"(==[^=]*?) mod (\w+)($|,| for)", "$1 (mod $2)$3"),
    (r" = *(\d+) mod (\d+)", " == $1 (mod $2)"),
    // Functions.
    (r"\b(?:C|Binomial|binom)\(((?:[^(),]|\([^()]*\))+,)", "binomial($1"),
    (r"\bprime\(", "A000040("),
    (r"\bsigma\(", "A000203("),
    (r"\bCatalan\(", "A000108("),
];

/// The sentence with as much of it in the notation as is certain. The entry `id` is called `a`.
pub fn rewritten(sentence: &str, id: ANumber) -> String {
    static RULES: LazyLock<Vec<(Regex, &str)>> =
        LazyLock::new(|| WORDINGS.iter().filter_map(|&(from, to)| Some((Regex::new(from).ok()?, to))).collect());
    // The dots of `k = 1, 2, ...` also end the sentence, and a remark may follow them directly.
    let mut text = sentence.replace("...(", "... (").replace(&format!("{id}("), "a(");
    if text.ends_with("...") {
        text.push('.');
    }
    for (from, to) in RULES.iter() {
        text = from.replace_all(&text, *to).into_owned();
    }
    let text = match pattern!(r"^\{ *([a-z]) *[:|] *(.*)\}$").captures(&text) {
        Some(set) => format!("{0} in a iff ({1}) for {0} >= 1", &set[1], &set[2]),
        None => text,
    };
    with_factorials(&spelled(&text.replace(&format!(" in {id}"), " in a")))
}

/// `n!` and `(n+1)!` become calls of `factorial`. Double factorials stay, and are not read.
fn with_factorials(text: &str) -> String {
    let mut result = String::new();
    for (at, character) in text.char_indices() {
        let is_factorial = character == '!' && !text[at + 1..].starts_with(['=', '!']) && !result.ends_with('!');
        match operand_start(&result).filter(|_| is_factorial) {
            Some(start) => {
                let operand = result.split_off(start);
                let is_bracketed = operand.starts_with('(');
                result += &if is_bracketed { format!("factorial{operand}") } else { format!("factorial({operand})") };
            }
            None => result.push(character),
        }
    }
    result
}

/// Where the number, variable, bracket or call at the end of `text` begins. `2n!` could mean two things.
fn operand_start(text: &str) -> Option<usize> {
    let mut depth = 0;
    let is_open = |&(_, character): &(usize, char)| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth <= 0
    };
    let end = if text.ends_with(')') { text.char_indices().rev().find(is_open)?.0 } else { text.len() };
    let start = text[..end].trim_end_matches(|c: char| c.is_ascii_alphanumeric()).len();
    let word = &text[start..end];
    let is_mixed = word.starts_with(|c: char| c.is_ascii_digit()) && (end < text.len() || word.parse::<u64>().is_err());
    (start < text.len() && !is_mixed).then_some(start)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_wording_is_a_regular_expression() {
        assert!(WORDINGS.iter().all(|(from, _)| Regex::new(from).is_ok()));
    }

    #[test]
    fn a_factorial_takes_the_operand_before_it() {
        assert_eq!(with_factorials("(2*n)!/a(n)! != 3!"), "factorial(2*n)/factorial(a(n)) != factorial(3)");
        assert_eq!(with_factorials("n!! + 2n!"), "n!! + 2n!");
    }
}
