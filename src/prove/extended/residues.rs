//! A digit sum modulo a constant is automatic, so first-order logic can take it as a constructed helper.

use super::{Rewriter, rules};
use crate::automata::WordAutomaton;
use crate::notation::{Expr, ExprKind, Form, Operator};
use crate::numeration::{Order, System};
use crate::sequence::{self, Sequence};

const MAX_MODULUS: i32 = 100;
/// No text can spell this name, so it marks the helpers.
const VARIABLE: &str = "n residue";

impl Rewriter<'_> {
    pub(super) fn digit_sum_residue(&mut self, expr: &Expr) -> Option<Expr> {
        if let ExprKind::Binary(Operator::Power, base, exponent) = &expr.kind
            && base.constant()?.to_integer()? == (-1).into()
        {
            let parity = Expr::binary(Operator::Modulo, (**exponent).clone(), Expr::integer(2));
            let twice = Expr::binary(Operator::Multiply, Expr::integer(2), self.digit_sum_residue(&parity)?);
            return Some(Expr::binary(Operator::Subtract, Expr::integer(1), twice));
        }
        let (number, system, modulus) = as_residue(expr)?;
        let sum = ExprKind::DigitSum(Expr::variable(VARIABLE).into(), system.name().to_owned());
        let body = Expr::binary(Operator::Modulo, sum.into(), Expr::integer(modulus));
        let helper = self.helper(&format!("digit_sum_mod_{modulus}"), &|_| rules(VARIABLE, 0, &[], body.clone()));
        Some(Expr::term(&helper, number.clone()))
    }
}

/// The system and the modulus, if the form is that of a helper.
pub(super) fn as_residue_helper(form: &Form) -> Option<(System, i32)> {
    let Form::Rules(rules) = form else { return None };
    let (_, system, modulus) = as_residue(&rules.rules.first().filter(|rule| rule.variable == VARIABLE)?.body)?;
    Some((system, modulus))
}

pub(super) fn residues(system: System, modulus: i32) -> Option<Sequence> {
    let step = |sum: &i32, letter: &[i32]| Some((sum + letter[0]) % modulus);
    let word = WordAutomaton::explore(vec![system.digits().clone()], 0, step, |&sum| sum.into()).ok()?;
    Some(Sequence { offset: 0, form: sequence::Form::Automatic(system, word) })
}

fn as_residue(expr: &Expr) -> Option<(&Expr, System, i32)> {
    let ExprKind::Binary(Operator::Modulo, sum, modulus) = &expr.kind else { return None };
    let ExprKind::DigitSum(number, system) = &sum.kind else { return None };
    let modulus = i32::try_from(modulus.constant()?.to_integer()?).ok().filter(|it| (1..=MAX_MODULUS).contains(it))?;
    let system = System::named(system).ok().filter(|system| !system.is_signed())?;
    Some((number, system.in_order(Order::Msd), modulus))
}
