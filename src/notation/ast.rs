//! Expressions and conditions, with every name resolved.
//!
//! An expression is an exact real number, and a variable is always an integer. No binder hides another variable, so
//! substitution needs no renaming. Two trees are equal when they differ only in their spans.

use std::hash::{Hash, Hasher};

use dashu::integer::IBig;

use super::Quadratic;
use crate::numeration::Comparison;

/// Byte offsets into the text that was parsed. A tree built by the program has the empty default.
#[derive(Debug, Clone, Copy, Default)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Span {}

impl Hash for Span {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum ExprKind {
    Integer(IBig),
    Variable(String),
    /// `phi`, a decimal such as `1.53`, or a constant that a definition names.
    Constant(String, Quadratic),
    /// `a(index)`: a defined sequence, or else one from outside. A-numbers are spelled `A000201`.
    Term(String, Box<Expr>),
    Negate(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// The parser has checked the number of arguments.
    Call(Function, Vec<Expr>),
    /// `digit_sum(n, fib)`, with the name of a numeration system spelled out, as `msd_fib`.
    DigitSum(Box<Expr>, String),
    /// `frequency(condition, n)`: the natural density of the `n` that meet the condition. Not evaluated directly.
    Frequency(Box<Condition>, String),
    /// `growth(body, k)`: the limit of `abs(body)^(1/k)`. Not evaluated directly.
    Growth(Box<Expr>, String),
    /// `largest_root(x^3 - x - 1, x)`: the coefficients, the constant first. Not evaluated directly.
    LargestRoot(Vec<IBig>),
    /// `if condition then x else y`
    If(Box<Condition>, Box<Expr>, Box<Expr>),
    /// `sum(body, k = low..high)`. The range has an upper bound.
    Sum(Box<Range>, Box<Expr>),
    /// `count(k < n : condition)`
    Count(Box<Range>, Box<Condition>),
    /// `least k >= 1 such that condition`
    Least(Box<Range>, Box<Condition>),
    /// `body where condition`: the body at the least natural value of a new variable that meets the condition.
    Where {
        variable: String,
        condition: Box<Condition>,
        body: Box<Expr>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Exact division.
    Divide,
    /// `x mod m` is `x - m*floor(x/m)`.
    Modulo,
    /// The exponent is an integer.
    Power,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Function {
    Floor,
    Ceil,
    /// `floor(x + 1/2)`
    Round,
    /// `x - floor(x)`
    Frac,
    Abs,
    Sign,
    Sqrt,
    /// Of two arguments.
    Min,
    /// Of two arguments.
    Max,
    Gcd,
    Binomial,
    /// `F(k)` for any integer `k`, with `F(0) = 0` and `F(1) = 1`.
    Fibonacci,
    /// `L(k)` for any integer `k`, with `L(0) = 2` and `L(1) = 1`.
    Lucas,
    /// Arguments: the number, then the base. `log_phi(n)` and `log(n)/log(phi)` both give it.
    Log,
    /// `digit(n, base, i)`: the digit of `base^i` in the greedy expansion of `n`.
    Digit,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Condition {
    /// A chain such as `0 < x < 3` is an `And` of these.
    Compare(Expr, Comparison, Expr),
    /// True when empty.
    And(Vec<Condition>),
    /// False when empty.
    Or(Vec<Condition>),
    Not(Box<Condition>),
    Implies(Box<Condition>, Box<Condition>),
    Iff(Box<Condition>, Box<Condition>),
    ForAll(Box<Range>, Box<Condition>),
    Exists(Box<Range>, Box<Condition>),
    /// `x in a`: `x` is a term of the sequence. `x in a(1..n-1)` is an `Exists`, and so is `x in a` within the
    /// rules of `a`, where it speaks of the earlier terms.
    Member(Expr, String),
}

/// A variable and the integers that it runs through.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Range {
    pub variable: String,
    /// `0 <=` where the text gives none.
    pub low: Bound,
    pub high: Option<Bound>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Bound {
    pub value: Expr,
    /// The value itself is left out.
    pub strict: bool,
}
