//! What the built-in relations mean, for the reader of a script that calls them.

use super::{SEQUENCES, Script, script};

const PARTS: &str = "x is the left part and y the right part, reversed so that both end at the point.";

impl Script {
    /// Each built-in relation that this script or `claim` uses, with its meaning.
    pub fn glossary(&self, claim: &str) -> Vec<(String, String)> {
        let sized = claim.split("states(").skip(1).filter_map(|rest| rest.split(')').next());
        let mut glossary: Vec<(String, String)> = Vec::new();
        for name in script::calls(&self.text).chain(script::calls(claim)).chain(sized) {
            let is_own = ["def", "reg"].iter().any(|command| self.text.contains(&format!("{command} {name} ")));
            if !is_own && glossary.iter().all(|(listed, _)| listed != name) {
                glossary.extend(self.meaning(name).map(|meaning| (name.to_owned(), meaning)));
            }
        }
        glossary
    }

    fn meaning(&self, name: &str) -> Option<String> {
        let (arguments, kind, number) = match name {
            "expansion" => ("n", "any finite", "n"),
            "canonical" => ("n", "the canonical", "n"),
            "pair_expansion" => ("m, n", "any finite", "m*phi + n"),
            "pair_canonical" => ("m, n", "the canonical", "m*phi + n"),
            _ => {
                let text = SEQUENCES.get_file(format!("relations/{name}.txt"))?.contents_utf8()?;
                return Some(text.lines().map_while(|line| line.strip_prefix("# ")).collect::<Vec<_>>().join(" "));
            }
        };
        Some(format!("({arguments}, x, y): {kind} expansion of {number} in base {}; {PARTS}", self.beta))
    }
}
