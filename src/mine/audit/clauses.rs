//! The conditions in a sentence, such as `for n > 1`, `if n is odd` and `otherwise`, and the claims they belong to.

use crate::mine::prose::pattern;

/// A claim whose clauses are still being gathered.
#[derive(Default)]
pub struct Draft {
    pub body: String,
    pub conditions: Vec<String>,
}

/// A condition before the claim, the claim, and a condition after it.
pub fn split_conditions(text: &str) -> (Option<String>, &str, Option<String>) {
    if let Some(found) = pattern!(r"^(?i:for|if|when) +(.*?[\w)]) +(a\(.*[=<>].*)$").captures(text)
        && !pattern!(r"\b(?:and|or|not|if|mod|divides|all)$").is_match(&found[1])
    {
        return (Some(found[1].to_owned()), found.get(2).map_or("", |body| body.as_str()), None);
    }
    let alone = pattern!(r"^(?:(?i:for|if|when) +(.*)|([i-n] *(?:[<>]=? *-?\d+|(?:is )?(?:odd|even))|otherwise))$");
    if let Some(found) = alone.captures(text) {
        return (found.get(1).or(found.get(2)).map(|condition| condition.as_str().to_owned()), "", None);
    }
    if let Some(body) = pattern!(r"^[Oo]therwise +").find(text) {
        return (Some("otherwise".to_owned()), &text[body.end()..], None);
    }
    let is_outside = |at: usize| text[..at].matches(['(', '{']).count() == text[..at].matches([')', '}']).count();
    let mut joints = pattern!(r" (?:for|if|when) +| otherwise$").find_iter(text);
    match joints.find(|joint| is_outside(joint.start()) && !text[joint.end()..].starts_with("some ")) {
        Some(joint) if joint.end() == text.len() => (None, &text[..joint.start()], Some("otherwise".to_owned())),
        Some(joint) => (None, &text[..joint.start()], Some(text[joint.end()..].to_owned())),
        None => (None, text, None),
    }
}

/// The drafts that a condition after them belongs to: the last, if it `joins` that one's, else those without any.
pub fn open_drafts(drafts: &mut [Draft], open: usize, joins: bool) -> Vec<&mut Draft> {
    let candidates = drafts.iter_mut().skip(open).rev().filter(|draft| has_variable(&draft.body));
    if joins { candidates.take(1).collect() } else { candidates.take_while(|it| it.conditions.is_empty()).collect() }
}

/// `otherwise` stands for none of the earlier cases with the same left side.
pub fn fill_in_otherwise(drafts: &mut [Draft]) -> Result<(), String> {
    let left = |draft: &Draft| draft.body.split(['=', '<', '>']).next().unwrap_or("").replace(' ', "");
    for at in 0..drafts.len() {
        let (earlier, rest) = drafts.split_at_mut(at);
        let Some(slot) = rest[0].conditions.iter().position(|condition| condition == "otherwise") else { continue };
        let cases = earlier.iter().filter(|case| left(case) == left(&rest[0]) && !case.conditions.is_empty());
        let cases: Vec<String> = cases.map(|case| format!("not ({})", case.conditions.join(" and "))).collect();
        if cases.is_empty() {
            return Err("it is not clear what `otherwise` refers to".to_owned());
        }
        rest[0].conditions[slot] = cases.join(" and ");
    }
    Ok(())
}

/// Whether a condition only says where a variable begins.
pub fn is_range(condition: &str) -> bool {
    pattern!(r"^(?:all )?[a-z](?: *>=? *-?\d+)?$").is_match(condition)
}

pub fn has_variable(text: &str) -> bool {
    pattern!(r"(?:\b|\d)[b-z]\b(?:[^(]|$)").is_match(text)
}
