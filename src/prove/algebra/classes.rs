//! Deciding a claim in each residue class of its variable, where an index such as `k/2` or `floor(k/3)` is a line.

use dashu::base::Gcd;
use dashu::integer::IBig;

use super::claim::Decision;
use super::value::Kind;
use super::{Algebra, Outcome, unsupported};
use crate::notation::{Claim, Expr, ExprKind, Node, Operator, Statement, Variable};

const MAX_MODULUS: u32 = 60;

impl Algebra<'_> {
    pub fn decide_by_classes(&mut self, claim: &Claim) -> Outcome<Decision> {
        let (Statement::Holds(condition), [variable]) = (&claim.statement, &claim.variables[..]) else {
            return unsupported("only a condition on one variable has residue classes");
        };
        let Some(modulus) = modulus(Node::Condition(condition), &variable.name) else {
            return unsupported("no index has a small divisor");
        };
        let name = &variable.name;
        self.note(format!("Each class of {name} modulo {modulus} is taken by itself."));
        let mut failures = Vec::new();
        for first in (0..modulus).map(|step| variable.start() + step) {
            let member = Expr::binary(Operator::Multiply, Expr::integer(modulus), Expr::variable(name));
            let member = member.plus(first.clone());
            self.script.comment(&format!("The class {member}, for {name} from 0 on."));
            let in_class = Claim {
                statement: Statement::Holds(condition.substituted(name, &member)),
                variables: vec![Variable { name: name.clone(), from: Some(IBig::ZERO) }],
                guard: claim.guard.as_ref().map(|guard| guard.substituted(name, &member)),
            };
            match self.decide(&in_class, Kind::Recurrent)? {
                Decision::Holds => {}
                Decision::FailsAt(steps) => failures.push(first + steps * modulus),
                fails @ Decision::Fails(_) => return Ok(fails),
            }
        }
        Ok(failures.into_iter().min().map_or(Decision::Holds, Decision::FailsAt))
    }
}

/// The least common multiple of the constants that lines in the variable are divided by, if that is small and above 1.
fn modulus(statement: Node, variable: &str) -> Option<u32> {
    let divisors = statement.descendants().filter_map(|node| {
        let Node::Expr(Expr { kind: ExprKind::Binary(Operator::Divide | Operator::Modulo, line, divisor), .. }) = node
        else {
            return None;
        };
        line.polynomial(variable).filter(|coefficients| coefficients.len() == 2)?;
        u32::try_from(divisor.constant()?.to_integer()?).ok().filter(|&divisor| divisor > 0)
    });
    let multiple = |so_far: u32, divisor: u32| (so_far / so_far.gcd(divisor)).checked_mul(divisor);
    divisors.into_iter().try_fold(1, multiple).filter(|modulus| (2..=MAX_MODULUS).contains(modulus))
}
