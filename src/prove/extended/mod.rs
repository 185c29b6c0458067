//! The extended forms of the notation, rewritten into those that first-order logic takes.
//!
//! Wherever a rewritten expression has a value, it is that of the original. It may lack a value that the original
//! has; a proof then fails, since it always checks that there is one. What cannot be rewritten is left as it is.

mod constructed;
mod counts;
mod families;
mod forms;
mod periodic;
mod residues;
mod sums;
#[cfg(test)]
mod tests;

use constructed::as_digit_sequence;
pub use constructed::constructed;
pub use forms::characterization;

use crate::notation::{Claim, Definition, Definitions, Expr, Form, NodeMut, Resolver, Rules, Span, Statement};

/// The same sequences under the same names, with helper sequences after them.
pub fn simplified(definitions: &Definitions, resolver: &dyn Resolver) -> Definitions {
    let mut rewriter = Rewriter::new(definitions, resolver);
    let mut sequences = definitions.sequences.clone();
    let is_constructed = |form: &Form| as_digit_sequence(form).is_some() || residues::as_residue_helper(form).is_some();
    for Definition { name, form, .. } in sequences.iter_mut().filter(|it| !is_constructed(&it.form)) {
        rewriter.defining = definitions.recursive_group(name);
        form.edit(&mut |node| rewriter.rewrite(node));
        if let Some(simpler) = rewriter.plain_form(name, form) {
            *form = simpler;
        }
    }
    sequences.append(&mut rewriter.helpers);
    Definitions { constants: definitions.constants.clone(), sequences }
}

/// The same claim, and the definitions with the helper sequences that it now calls.
pub fn simplified_claim(claim: &Claim, definitions: &Definitions, resolver: &dyn Resolver) -> (Claim, Definitions) {
    let mut rewriter = Rewriter::new(definitions, resolver);
    let mut claim = claim.clone();
    claim.guard.iter_mut().for_each(|guard| guard.edit(&mut |node| rewriter.rewrite(node)));
    match &mut claim.statement {
        Statement::Holds(condition) => condition.edit(&mut |node| rewriter.rewrite(node)),
        Statement::Values(expr, _) | Statement::Recurrence(expr, _) => expr.edit(&mut |node| rewriter.rewrite(node)),
    }
    let mut definitions = definitions.clone();
    definitions.sequences.append(&mut rewriter.helpers);
    (claim, definitions)
}

struct Rewriter<'a> {
    original: &'a Definitions,
    resolver: &'a dyn Resolver,
    helpers: Vec<Definition>,
    /// The recursive sequences whose rule is being rewritten. A helper must not call them.
    defining: Vec<String>,
}

impl<'a> Rewriter<'a> {
    fn new(original: &'a Definitions, resolver: &'a dyn Resolver) -> Self {
        Self { original, resolver, helpers: Vec::new(), defining: Vec::new() }
    }

    fn rewrite(&mut self, node: NodeMut<'_>) {
        match node {
            NodeMut::Expr(expr) => {
                let rewritten = self
                    .family_value(expr)
                    .or_else(|| self.sum(expr))
                    .or_else(|| self.count(expr))
                    .or_else(|| self.digit(expr))
                    .or_else(|| self.digit_sum_residue(expr))
                    .or_else(|| periodic::periodic(expr));
                if let Some(rewritten) = rewritten {
                    *expr = rewritten;
                }
            }
            NodeMut::Condition(condition) => {
                if let Some(rewritten) = self.family_quantifier(condition) {
                    *condition = rewritten;
                }
            }
        }
    }

    /// Defines a helper, whose form may use its name, unless the same one exists. Gives the name.
    fn helper(&mut self, stem: &str, form: &dyn Fn(&str) -> Form) -> String {
        let mut name = stem.to_owned();
        for number in 2.. {
            match self.helpers.iter().chain(&self.original.sequences).find(|it| it.name == name) {
                Some(known) if known.form == form(&name) => return name,
                None if !matches!(self.resolver.resolve(&name), Ok(Some(_))) => break,
                _ => name = format!("{stem}{number}"),
            }
        }
        self.helpers.push(Definition { name: name.clone(), form: form(&name), span: Span::default() });
        name
    }
}

/// The given values, and `body` for all other `variable >= offset`.
fn rules(variable: &str, offset: i64, given: &[(i64, i64)], body: Expr) -> Form {
    let given = given.iter().map(|&(at, value)| (at, value.into())).collect();
    Form::Rules(Rules { given, ..Rules::formula(variable, offset, body) })
}
