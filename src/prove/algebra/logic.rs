//! The parts of a claim that are left to first-order logic, such as floors of irrationals and quantifiers.
//!
//! Each becomes a sequence of its own. Its Walnut proof joins the certificate, and the PARI/GP script takes it as given.

use std::rc::Rc;
use std::sync::Arc;

use super::index::Table;
use super::value::{Scope, Value};
use super::{Algebra, Outcome, unsupported};
use crate::automata::Acceptor;
use crate::notation::{Definition, Expr, Form, OutsideError, Resolver, Rules, Span, Terms};
use crate::prove::establish::sequence_of;
use crate::prove::search::{Attempt, Workshop};
use crate::prove::theory::Theory;
use crate::prove::verify::Supplier;
use crate::prove::{Certificate, Known, Library};

/// The built sequences of a theory, under the names that they have there.
struct Built<'a>(&'a Theory<'a>);

impl Resolver for Built<'_> {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        self.0.resolve(name)
    }
}

impl Library for Built<'_> {
    fn known(&self, name: &str) -> Result<Option<Known>, OutsideError> {
        Ok(self.0.built(name).cloned().map(Known::Built))
    }
}

impl Algebra<'_> {
    pub fn table_by_logic(&mut self, name: &str) -> Outcome<Table> {
        self.proved_table(self.shop, name, name)
    }

    /// An expression with integer values, whose one variable stands for some function.
    pub fn value_by_logic(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Value> {
        let (table, index) = self.auxiliary(expr, scope)?;
        self.read(&table, (&index).into(), scope)
    }

    /// The pairs of the variable and an index. The caller checks that they are what it needs.
    pub fn pairs_by_logic(&mut self, index: &Expr, scope: &Scope) -> Outcome<Rc<Acceptor>> {
        self.auxiliary(index, scope)?
            .0
            .pairs
            .map_or_else(|| unsupported(format!("the index {index} is not synchronized")), Ok)
    }

    /// The expression as a sequence in its variable, and what that variable stands for.
    fn auxiliary(&mut self, expr: &Expr, scope: &Scope) -> Outcome<(Table, Value)> {
        let [(variable, index)] = scope.bindings.as_slice() else { return unsupported("a constant has no automaton") };
        if expr.variables().iter().any(|used| used != variable) {
            return unsupported("exact algebra takes functions of one variable");
        }
        let theory = self.shop.theory;
        let is_unverified = |name: &String| self.unverified.contains(name);
        if theory.closure(&expr.sequences()).iter().any(is_unverified) {
            return unsupported("a rule is neither linear nor first-order in its own sequence");
        }
        let first = match index {
            Value::Constant(index) => index.floor(),
            Value::Regular(index, _) => {
                // A rule's expression may have no value at the indices whose terms are given.
                let in_domain = match &scope.domain {
                    Value::Regular(domain, _) => domain.least_nonzero()?,
                    _ => None,
                };
                index.value(&in_domain.unwrap_or_else(|| scope.start.clone()))?.floor()
            }
            Value::Recurrent(index, _) => index.terms(1)?[0].floor(),
        };
        let offset = i64::try_from(first).unwrap_or(0).max(0);
        let mut definitions = theory.definitions.clone();
        let mut name = "part".to_owned();
        while definitions.get(&name).is_some() || theory.built(&name).is_some() {
            name.push('_');
        }
        let form = Form::Rules(Rules::formula(variable, offset, expr.clone()));
        definitions.sequences.push(Definition { name: name.clone(), form, span: Span::default() });
        let library = Built(theory);
        let extended = Theory::new(&definitions, std::slice::from_ref(&name), &library)?;
        let table = self.proved_table(&Workshop::new(&extended, self.shop.options)?, &name, &expr.to_string())?;
        Ok((table, index.clone()))
    }

    fn proved_table<'w>(&mut self, shop: &'w Workshop<'w>, name: &str, what: &str) -> Outcome<Table> {
        let offset = shop.offset(name)?;
        if offset < 0 {
            return unsupported("an automaton reads no negative index");
        }
        let proved = Attempt { shop, system: self.system.clone(), effort: self.effort }.graph(name)?;
        let table =
            self.table_of(&sequence_of(&proved, offset)?, &format!("{what}, as proved by first-order logic"))?;
        self.lemmas.push(Certificate::of_lemma(&proved.lemma));
        Ok(table)
    }
}
