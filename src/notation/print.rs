//! Printing trees as notation. What is printed parses back to a tree with the same meaning.

use std::fmt::{self, Display, Formatter};

use dashu::integer::IBig;

use super::parse::COMPARISONS;
use super::{
    Claim, Condition, Definition, Definitions, Expr, ExprKind, Form, Function, Morphism, Operator, Range, Rule, Rules,
    Statement,
};
use crate::linear::Polynomial;
use crate::numeration::Comparison;

/// How tightly a tree holds together. It needs brackets where more is asked for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grip {
    Where,
    /// Reaches as far right as it can.
    Open,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Compare,
    Modulo,
    Sum,
    Product,
    Sign,
    Power,
    Operand,
}

fn gripped(text: impl Display, grip: Grip, wanted: Grip) -> String {
    if grip < wanted { format!("({text})") } else { text.to_string() }
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Expr {
    fn within(&self, wanted: Grip) -> String {
        let grip = match &self.kind {
            ExprKind::Where { .. } => Grip::Where,
            ExprKind::If(..) | ExprKind::Least(..) => Grip::Open,
            // `mod` binds like `*`, but readers differ, so that it gets brackets within a sum.
            ExprKind::Binary(Operator::Modulo, ..) => Grip::Modulo,
            ExprKind::Binary(Operator::Add | Operator::Subtract, ..) => Grip::Sum,
            ExprKind::Binary(Operator::Multiply | Operator::Divide, ..) => Grip::Product,
            ExprKind::Binary(Operator::Power, ..) => Grip::Power,
            ExprKind::Negate(_) => Grip::Sign,
            ExprKind::Integer(value) if *value < IBig::ZERO => Grip::Sign,
            _ => Grip::Operand,
        };
        gripped(self, grip, wanted)
    }

    fn side(&self) -> String {
        self.within(Grip::Modulo)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            ExprKind::Integer(value) => write!(f, "{value}"),
            ExprKind::Variable(name) | ExprKind::Constant(name, _) => f.write_str(name),
            ExprKind::Term(name, index) => write!(f, "{name}({index})"),
            ExprKind::Negate(inner) => write!(f, "-{}", inner.within(Grip::Power)),
            ExprKind::Binary(operator, left, right) => {
                let (symbol, left_grip, right_grip) = match operator {
                    Operator::Add => (" + ", Grip::Sum, Grip::Product),
                    Operator::Subtract => (" - ", Grip::Sum, Grip::Product),
                    Operator::Multiply => ("*", Grip::Product, Grip::Power),
                    Operator::Divide => ("/", Grip::Product, Grip::Power),
                    Operator::Modulo => (" mod ", Grip::Sign, Grip::Power),
                    Operator::Power => ("^", Grip::Operand, Grip::Operand),
                };
                write!(f, "{}{symbol}{}", left.within(left_grip), right.within(right_grip))
            }
            ExprKind::Call(function, arguments) => match (function, &arguments[..]) {
                (Function::Log, [number, base @ Expr { kind: ExprKind::Integer(_) | ExprKind::Constant(..), .. }]) => {
                    write!(f, "log_{}({})", base.within(Grip::Operand), number.side())
                }
                _ => write!(f, "{function}({})", joined(arguments.iter().map(Expr::side), ", ")),
            },
            ExprKind::DigitSum(number, system) => {
                write!(f, "digit_sum({}, {})", number.side(), system.strip_prefix("msd_").unwrap_or(system))
            }
            ExprKind::Frequency(test, variable) => write!(f, "frequency({}, {variable})", test.within(Grip::Iff)),
            ExprKind::Growth(body, variable) => write!(f, "growth({}, {variable})", body.side()),
            ExprKind::LargestRoot(coefficients) => write!(f, "largest_root({}, x)", polynomial(coefficients)),
            ExprKind::If(test, yes, no) => {
                let no = if matches!(no.kind, ExprKind::If(..)) { no.to_string() } else { no.side() };
                write!(f, "if {} then {} else {no}", test.within(Grip::Iff), yes.side())
            }
            ExprKind::Sum(range, body) => match &range.high {
                Some(high) if !high.strict && !range.low.strict => {
                    write!(
                        f,
                        "sum({}, {} = {}..{})",
                        body.side(),
                        range.variable,
                        range.low.value.side(),
                        high.value.side()
                    )
                }
                _ => write!(f, "sum({}, {range})", body.side()),
            },
            ExprKind::Count(range, test) => write!(f, "count({range} : {test})"),
            ExprKind::Least(range, test) => write!(f, "least {range} such that {test}"),
            ExprKind::Where { condition, body, .. } => {
                // `where k = ...` would be read as a substitution.
                let is_equation = matches!(condition.conjuncts().first(), Some(Condition::Compare(left, how, _))
                    if matches!(left.kind, ExprKind::Variable(_)) && *how == Comparison::Equal);
                write!(
                    f,
                    "{} where {}",
                    body.side(),
                    condition.within(if is_equation { Grip::Operand } else { Grip::Iff })
                )
            }
        }
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fibonacci => f.write_str("F"),
            Self::Lucas => f.write_str("L"),
            other => f.write_str(&format!("{other:?}").to_lowercase()),
        }
    }
}

fn polynomial(coefficients: &[IBig]) -> Polynomial {
    Polynomial::new(coefficients.iter().cloned())
}

fn symbol(comparison: Comparison) -> &'static str {
    COMPARISONS.iter().find(|(_, known)| *known == comparison).map_or("=", |(symbol, _)| symbol)
}

impl Display for Range {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { variable, low, high } = self;
        match high {
            None => write!(f, "{variable} {} {}", if low.strict { ">" } else { ">=" }, low.value.side()),
            Some(high) => {
                let (below, above) = (symbol(low.comparison()), symbol(high.comparison()));
                write!(f, "{} {below} {variable} {above} {}", low.value.side(), high.value.side())
            }
        }
    }
}

impl Condition {
    /// `0 < x < 3`, if each part begins with the side on which the one before ends.
    fn as_chain(parts: &[Condition]) -> Option<String> {
        let (mut text, mut last) = (String::new(), None);
        for part in parts {
            let Self::Compare(left, how, right) = part else { return None };
            match last {
                None => text = left.side(),
                Some(last) if last == left && !matches!(left.kind, ExprKind::Integer(_)) => {}
                Some(_) => return None,
            }
            text += &format!(" {} {}", symbol(*how), right.side());
            last = Some(right);
        }
        last.map(|_| text)
    }

    fn within(&self, wanted: Grip) -> String {
        let grip = match self {
            Self::ForAll(..) | Self::Exists(..) => Grip::Open,
            Self::Iff(..) => Grip::Iff,
            Self::Implies(..) => Grip::Implies,
            Self::Or(_) => Grip::Or,
            Self::And(parts) if Self::as_chain(parts).is_none() => Grip::And,
            Self::Not(_) => Grip::Not,
            Self::And(_) | Self::Compare(..) | Self::Member(..) => Grip::Compare,
        };
        gripped(self, grip, wanted)
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(left, how, right) => write!(f, "{} {} {}", left.side(), symbol(*how), right.side()),
            Self::And(parts) if parts.is_empty() => f.write_str("0 = 0"),
            Self::Or(parts) if parts.is_empty() => f.write_str("0 = 1"),
            Self::And(parts) => f.write_str(
                &Self::as_chain(parts).unwrap_or_else(|| joined(parts.iter().map(|it| it.within(Grip::Not)), " and ")),
            ),
            Self::Or(parts) => f.write_str(&joined(parts.iter().map(|part| part.within(Grip::And)), " or ")),
            Self::Not(inner) => match inner.as_ref() {
                Self::Member(value, sequence) => write!(f, "{} not in {sequence}", value.side()),
                _ => write!(f, "not ({inner})"),
            },
            Self::Implies(left, right) => {
                write!(f, "{} implies {}", left.within(Grip::Or), right.within(Grip::Implies))
            }
            Self::Iff(left, right) => {
                let right =
                    if matches!(**right, Self::Exists(..)) { right.to_string() } else { right.within(Grip::Implies) };
                write!(f, "{} iff {right}", left.within(Grip::Implies))
            }
            Self::ForAll(range, body) => write!(f, "for all {range}: {body}"),
            Self::Exists(range, body) => write!(f, "exists {range}: {body}"),
            Self::Member(value, sequence) => write!(f, "{} in {sequence}", value.side()),
        }
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.statement {
            Statement::Holds(condition) => write!(f, "{condition}"),
            Statement::Values(expr, values) => write!(f, "values({expr}) = {{{}}}", joined(values, ", ")),
            Statement::Recurrence(expr, coefficients) => write!(f, "recurrence({expr}) = {}", polynomial(coefficients)),
        }?;
        let bounds = self.variables.iter().filter_map(|it| Some(format!("{} >= {}", it.name, it.from.as_ref()?)));
        let unbounded =
            self.variables.iter().filter(|it| it.from.is_none() && it.name != "n").map(|it| it.name.clone());
        let guard = self.guard.iter().map(|guard| guard.within(Grip::Iff));
        let clause = joined(bounds.chain(guard).chain(unbounded), ", ");
        if clause.is_empty() { Ok(()) } else { write!(f, " for {clause}") }
    }
}

impl Display for Morphism {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rule = |(letter, image): &(i64, Vec<i64>)| {
            let in_digits = !image.is_empty() && image.iter().all(|letter| (0..10).contains(letter));
            if in_digits {
                format!("{letter}->{}", joined(image, ""))
            } else {
                format!("{letter}->[{}]", joined(image, ", "))
            }
        };
        f.write_str(&joined(self.rules.iter().map(rule), ", "))
    }
}

impl Rule {
    fn statement(&self, name: &str, owner: &Rules) -> String {
        let is_implied = self.from == 0 && (owner.offset == 0 || (owner.offset > 0 && !owner.given.is_empty()));
        let bound = (!is_implied).then(|| format!("{} >= {}", self.variable, self.from));
        let clause = joined(bound.into_iter().chain(self.guard.iter().map(|guard| guard.within(Grip::And))), " and ");
        format!("{name}({}) = {}{}{clause}", self.index(), self.body, if clause.is_empty() { "" } else { " for " })
    }
}

impl Display for Definition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        let option = |option: &str, value: i64, default: i64| {
            if value == default { String::new() } else { format!(", {option}={value}") }
        };
        let form = match &self.form {
            Form::Rules(rules) => {
                let given = rules.given.iter().map(|(index, value)| format!("{name}({index}) = {value}"));
                return f.write_str(&joined(given.chain(rules.rules.iter().map(|it| it.statement(name, rules))), "; "));
            }
            Form::Alias(source) => source.clone(),
            Form::FixedPoint { morphism, offset } => format!("fixed_point({morphism}{})", option("offset", *offset, 0)),
            Form::Image { source, morphism } => format!("image({source}, {morphism})"),
            Form::Positions { source, value } => format!("positions({source}, {value})"),
            Form::PartialSums { source } => format!("partial_sums({source})"),
            Form::Differences { source } => format!("differences({source})"),
            Form::Complement { source } => format!("complement({source})"),
            Form::Characteristic { source } => format!("characteristic({source})"),
            Form::RunLengths { source, offset } => format!("run_lengths({source}{})", option("offset", *offset, 1)),
            Form::Complexity { source } => format!("complexity({source})"),
            Form::Partitions { source, at_most } => {
                format!("partitions({source}{})", option("at_most", at_most.map_or(0, i64::from), 0))
            }
            Form::Set { variable, from, condition } => format!("{{{variable} >= {from} : {condition}}}"),
        };
        write!(f, "{name} = {form}")
    }
}

impl Display for Definitions {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let constants = self.constants.iter().map(|(name, value)| format!("{name} = {value}"));
        f.write_str(&joined(constants.chain(self.sequences.iter().map(ToString::to_string)), "; "))
    }
}
