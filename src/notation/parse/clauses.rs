//! What may follow a statement: `for n >= 1`, `if n is odd`, `otherwise`, `where r = sqrt(2)`.

use dashu::integer::IBig;

use super::calls::has_remainder;
use super::lexer::Kind;
use super::scopes::check_scopes;
use super::{Fault, Parsed, Parser, Tree};
use crate::notation::{Condition, Expr, ExprKind, Node, Operator};
use crate::numeration::Comparison;

/// What the `for` and `if` clauses of a statement ask.
#[derive(Default)]
pub(super) struct Domain {
    pub conditions: Vec<Condition>,
    /// Variables that are only named, as in `for all m`.
    pub named: Vec<String>,
}

impl Domain {
    /// Takes out the constant lower bounds on a variable, and gives the greatest.
    pub fn take_lower_bound(&mut self, variable: &str) -> Option<IBig> {
        let mut greatest = None;
        self.conditions.retain(|condition| {
            let bound = lower_bound(condition, variable).and_then(|(value, strict)| Some((value.constant()?, strict)));
            let Some((value, strict)) = bound else { return true };
            greatest = greatest.take().max(Some(if strict { value.floor() + IBig::ONE } else { value.ceil() }));
            false
        });
        greatest
    }

    /// Variables are natural numbers unless a constant says otherwise, which `for k >= -n` would hide.
    pub fn refuse_negative_bound(&self, variable: &str) -> Parsed<()> {
        let subtracts = |node| {
            matches!(
                node,
                Node::Expr(Expr { kind: ExprKind::Negate(_) | ExprKind::Binary(Operator::Subtract, ..), .. })
            )
        };
        let mut bounds = self.conditions.iter().filter_map(|condition| lower_bound(condition, variable));
        match bounds.find(|(value, _)| Node::Expr(value).descendants().any(subtracts)) {
            None => Ok(()),
            Some((value, _)) => {
                let message = format!("add `{variable} >= 0`, or begin with `for all {variable} >= {value}:`");
                Err(Fault::new(value.span, format!("this bound may be negative; {message}")))
            }
        }
    }

    pub fn guard(self) -> Option<Condition> {
        (!self.conditions.is_empty()).then(|| Condition::all(self.conditions))
    }
}

/// The other side of `variable >= value`, and whether it is strict.
fn lower_bound<'a>(condition: &'a Condition, variable: &str) -> Option<(&'a Expr, bool)> {
    match condition {
        Condition::Compare(it, how @ (Comparison::AtLeast | Comparison::Greater), value)
        | Condition::Compare(value, how @ (Comparison::AtMost | Comparison::Less), it)
            if it.is_variable(variable) =>
        {
            Some((value, matches!(how, Comparison::Greater | Comparison::Less)))
        }
        _ => None,
    }
}

impl Parser {
    /// A whole text whose free variables are its own business.
    pub(super) fn open_tree(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        let tree = self.qualified_tree()?;
        check_scopes(tree.node(), &mut tree.node().variables(), start)?;
        Ok(tree)
    }

    /// A tree within brackets, where every clause must have a meaning of its own.
    pub(super) fn qualified_tree(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        let mut tree = self.tree()?;
        loop {
            tree = if self.eat("where") {
                self.where_clause(tree, &mut Domain::default())?
            } else if self.eat("if") {
                let test = self.tree()?.condition()?;
                match tree {
                    Tree::Expr(yes) => self.expect("else").and_then(|()| self.other_case(test, yes))?,
                    Tree::Condition(then, _) => self.condition_since(start, Condition::Implies(test.into(), then)),
                }
            } else if self.sees("for all") || self.sees("for every") || self.sees("for some") {
                let quantifier = if self.sees("for some") { Condition::Exists } else { Condition::ForAll };
                self.at += 2;
                let whole = quantifier(self.range()?.into(), tree.condition()?.into());
                self.condition_since(start, whole)
            } else {
                return Ok(tree);
            };
        }
    }

    /// After `yes if test else`.
    fn other_case(&mut self, test: Condition, yes: Expr) -> Parsed<Tree> {
        let no = self.nested(|parser| {
            let value = parser.expr()?;
            if !parser.eat("if") {
                return Ok(Tree::Expr(value));
            }
            let test = parser.tree()?.condition()?;
            parser.expect("else")?;
            parser.other_case(test, value)
        })?;
        Ok(self.expr_since(yes.span, ExprKind::If(test.into(), yes.into(), no.expr()?.into())))
    }

    /// The clauses after a rule or a claim. Only a claim lists conditions with commas.
    pub(super) fn clauses(&mut self, mut tree: Tree, in_claim: bool) -> Parsed<(Tree, Domain)> {
        let start = self.peek().span;
        let mut domain = Domain::default();
        loop {
            if self.sees(", for") || self.sees(", where") || self.sees(", if") || self.sees(", with") {
                self.advance();
            }
            if self.eat("where") || (self.ahead(2).is("=") && self.eat("with")) {
                tree = self.where_clause(tree, &mut domain)?;
            } else if self.eat("for some") {
                let whole = Condition::Exists(self.range()?.into(), tree.condition()?.into());
                tree = self.condition_since(start, whole);
            } else if self.eat("for") {
                let _ = self.eat("all") || self.eat("every");
                self.domain(&mut domain, in_claim)?;
            } else if self.eat("if") {
                let test = self.tree()?.condition()?;
                match tree {
                    Tree::Expr(yes) if self.eat("else") || self.eat(", else") => tree = self.other_case(test, yes)?,
                    _ => domain.conditions.extend(test.conjuncts().into_iter().cloned()),
                }
            } else if in_claim || !self.eat("otherwise") {
                return Ok((tree, domain));
            }
        }
    }

    /// `n >= 1`, `odd n`, `n, k >= 0`.
    fn domain(&mut self, domain: &mut Domain, with_commas: bool) -> Parsed<()> {
        let mut bare: Vec<String> = Vec::new();
        loop {
            if self.sees("odd") || self.sees("even") {
                let remainder = u8::from(self.advance().is("odd"));
                let variable = Expr::variable(&self.peek().text);
                domain.conditions.push(has_remainder(variable, Expr::integer(2), remainder));
            }
            match self.tree()? {
                Tree::Expr(Expr { kind: ExprKind::Variable(name), .. }) => bare.push(name),
                other => {
                    let condition = other.condition()?;
                    if let Condition::Compare(Expr { kind: ExprKind::Variable(_), .. }, how, bound) = &condition {
                        for name in bare.iter().filter(|name| !bound.mentions(name)) {
                            domain.conditions.push(Condition::Compare(Expr::variable(name), *how, self.copy(bound)?));
                        }
                    }
                    domain.named.append(&mut bare);
                    domain.conditions.extend(condition.conjuncts().into_iter().cloned());
                }
            }
            let goes_on = with_commas && self.sees(",") && !self.sees(", where") && !self.sees(", with");
            if !goes_on {
                domain.named.append(&mut bare);
                return Ok(());
            }
            self.advance();
        }
    }

    /// `where r = sqrt(2), k = floor(n/2)` substitutes; any other condition picks out a new variable.
    fn where_clause(&mut self, mut tree: Tree, domain: &mut Domain) -> Parsed<Tree> {
        let start = self.peek().span;
        if !self.sees_assignment(0) {
            let condition = self.tree()?.condition()?;
            let mut new = condition.variables();
            new.retain(|name| name != "n" && !self.scope.contains(name));
            return match (tree, <[String; 1]>::try_from(new)) {
                (Tree::Expr(body), Ok([variable])) => {
                    let span = body.span;
                    Ok(self
                        .expr_since(span, ExprKind::Where { variable, condition: condition.into(), body: body.into() }))
                }
                (Tree::Expr(_), Err(_)) => {
                    Err(Fault::new(start, "the condition after `where` must have one new variable"))
                }
                _ => Err(Fault::new(start, "in a claim, write this condition after `for`")),
            };
        }
        let mut earlier: Vec<(String, Expr)> = Vec::new();
        loop {
            let name = self.advance().text;
            self.advance();
            let mut value = Tree::Expr(self.expr()?);
            for (name, known) in &earlier {
                value = self.substitute(value, name, known)?;
            }
            let value = value.expr()?;
            if name == "phi" && value.constant() != Some(crate::notation::Quadratic::phi()) {
                return Err(Fault::new(value.span, "`phi` is (1 + sqrt(5))/2; call this something else"));
            }
            tree = self.substitute(tree, &name, &value)?;
            for condition in std::mem::take(&mut domain.conditions) {
                let changed = self.substitute(Tree::Condition(condition.into(), start), &name, &value)?;
                domain.conditions.push(changed.condition()?);
            }
            earlier.push((name, value));
            let is_open = |name: &String| tree.node().variables().contains(name) || name == "phi";
            if !((self.sees(",") || self.sees("and")) && self.sees_assignment(1) && is_open(&self.ahead(1).text)) {
                return Ok(tree);
            }
            self.advance();
        }
    }

    fn sees_assignment(&self, distance: usize) -> bool {
        let name = self.ahead(distance);
        let is_new = name.text != "n" && !self.scope.contains(&name.text) && !self.names.contains_key(&name.text);
        name.kind == Kind::Name && is_new && self.ahead(distance + 1).is("=")
    }

    fn substitute(&mut self, tree: Tree, name: &str, value: &Expr) -> Parsed<Tree> {
        let mut free = value.variables();
        free.push(name.to_owned());
        let mut uses = 0;
        for node in tree.node().descendants() {
            uses += usize::from(matches!(node, Node::Expr(expr) if expr.is_variable(name)));
            if let Some(bound) = node.binds().filter(|bound| free.iter().any(|it| it == bound)) {
                return Err(Fault::new(value.span, format!("`{bound}` is already a variable here; add brackets")));
            }
        }
        self.grow(uses * Node::Expr(value).descendants().count())?;
        Ok(match tree {
            Tree::Expr(expr) => Tree::Expr(expr.substituted(name, value)),
            Tree::Condition(condition, span) => Tree::Condition(condition.substituted(name, value).into(), span),
        })
    }
}
