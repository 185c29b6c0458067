//! The built-in functions, exactly.

use dashu::base::{Gcd, SquareRoot};
use dashu::integer::{IBig, UBig};

use super::error::{EvalError, Outcome, invalid, too_many};
use super::number::{MAX_BITS, Number};
use crate::notation::{Function, Operator, Quadratic};
use crate::support::limits;

const MAX_BINOMIAL_FACTORS: usize = 100_000;
const MAX_DIGIT_POSITION: usize = 100_000;

pub fn apply(function: Function, arguments: &[Number]) -> Outcome<Number> {
    let zero = Number::Int(0);
    Ok(match (function, arguments) {
        (Function::Floor, [x]) => x.floor(),
        (Function::Ceil, [x]) => x.ceil()?,
        (Function::Round, [x]) => {
            x.apply(Operator::Add, &Number::Int(1).apply(Operator::Divide, &Number::Int(2))?)?.floor()
        }
        (Function::Frac, [x]) => x.apply(Operator::Subtract, &x.floor())?,
        (Function::Abs, [x]) if x.compare(&zero).is_lt() => x.negated()?,
        (Function::Abs, [x]) => x.clone(),
        (Function::Sign, [x]) => Number::Int(x.compare(&zero) as i64),
        (Function::Sqrt, [x]) => match x.exact().to_rational().and_then(|x| Quadratic::sqrt(&x)) {
            Some(root) => root.into(),
            None => return invalid("`sqrt` needs a rational number from 0 to 2^56, or a `floor` around it"),
        },
        (Function::Min, [x, y]) => if x.compare(y).is_le() { x } else { y }.clone(),
        (Function::Max, [x, y]) => if x.compare(y).is_ge() { x } else { y }.clone(),
        (Function::Gcd, [x, y]) => match (x.integer("an argument of gcd")?, y.integer("an argument of gcd")?) {
            (x, y) if x.is_zero() && y.is_zero() => zero,
            (x, y) => IBig::from(x.gcd(y)).into(),
        },
        (Function::Binomial, [n, k]) => binomial(n.integer("a binomial's top")?, k.integer("a binomial's bottom")?)?,
        (Function::Fibonacci, [k]) => fibonacci_pair(k)?.0.into(),
        (Function::Lucas, [k]) => fibonacci_pair(k).map(|(this, next)| (next << 1) - this)?.into(),
        (Function::Log, [x, base]) => match integer_logarithm(x, base)? {
            (exponent, true) => Number::Int(exponent),
            _ => {
                return Err(EvalError::NotDirect("a logarithm has an exact value only within `floor` or `ceil`").into());
            }
        },
        (Function::Digit, [x, base, position]) => digit(x, base, position)?,
        _ => return invalid(format!("`{function}` has the wrong number of arguments")),
    })
}

/// `floor(sqrt(x))`, which needs no factoring.
pub fn integer_root(x: &Number) -> Outcome<Number> {
    let whole = UBig::try_from(x.floor().integer("a floor")?);
    whole.map_or_else(|_| invalid("a negative number has no square root"), |whole| Ok(IBig::from(whole.sqrt()).into()))
}

/// `floor(log_base(x))`, and whether `x` is that power of the base.
pub fn integer_logarithm(x: &Number, base: &Number) -> Outcome<(i64, bool)> {
    if x.compare(&Number::Int(0)).is_le() || base.compare(&Number::Int(1)).is_le() {
        return invalid("a logarithm needs a positive number and a base above 1");
    }
    let compare =
        |exponent: i64| Ok::<_, Box<EvalError>>(base.apply(Operator::Power, &Number::Int(exponent))?.compare(x));
    // Floating point only says where to begin.
    let size = |it: &Number| it.exact().to_f64().ln();
    let estimate = Some(size(x) / size(base)).filter(|it| it.abs() < 1e6).map_or(0, |it| it.floor() as i64);
    let (mut low, mut high, mut step) = (estimate, estimate + 1, 1);
    while compare(low)?.is_gt() {
        (low, high, step) = (low - step, low, step * 2);
    }
    while compare(high)?.is_le() {
        (low, high, step) = (high, high + step, step * 2);
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        if compare(middle)?.is_le() { low = middle } else { high = middle }
    }
    Ok((low, compare(low)?.is_eq()))
}

/// `F(k)` and `F(k+1)`, by doubling.
fn fibonacci_pair(index: &Number) -> Outcome<(IBig, IBig)> {
    let index = i64::try_from(index.integer("the index of a Fibonacci or Lucas number")?).ok();
    let Some(index) = index.filter(|it| it.unsigned_abs() <= MAX_BITS as u64) else {
        return too_many("bits in a number", MAX_BITS);
    };
    let size = index.unsigned_abs();
    if size > 4096 {
        limits::check()?;
    }
    let (mut this, mut next) = (IBig::ZERO, IBig::ONE);
    for bit in (0..u64::BITS - size.leading_zeros()).rev() {
        (this, next) = (&this * ((&next << 1) - &this), &this * &this + &next * &next);
        if size >> bit & 1 == 1 {
            (this, next) = (next.clone(), this + next);
        }
    }
    if index >= 0 {
        return Ok((this, next));
    }
    let before = next - &this;
    Ok(if size % 2 == 0 { (-this, before) } else { (this, -before) })
}

fn binomial(n: IBig, mut k: IBig) -> Outcome<Number> {
    if n >= IBig::ZERO {
        k = (&n - &k).min(k);
    }
    if k > MAX_BINOMIAL_FACTORS.into() {
        return too_many("factors in a binomial", MAX_BINOMIAL_FACTORS);
    }
    let Ok(k) = usize::try_from(k) else { return Ok(Number::Int(0)) };
    if Quadratic::from(n.clone()).bits() * k > MAX_BITS {
        return too_many("bits in a number", MAX_BITS);
    }
    let mut product = IBig::ONE;
    for taken in 0..k {
        if taken % 256 == 255 {
            limits::check()?;
        }
        product = product * (&n - taken) / (taken + 1);
    }
    Ok(product.into())
}

fn digit(x: &Number, base: &Number, position: &Number) -> Outcome<Number> {
    if x.compare(&Number::Int(0)).is_eq() {
        return Ok(Number::Int(0));
    }
    let top = integer_logarithm(x, base)?.0;
    let steps = IBig::from(top) - position.integer("the position of a digit")?;
    if steps > MAX_DIGIT_POSITION.into() {
        return too_many("digits in an expansion", MAX_DIGIT_POSITION);
    }
    let Ok(steps) = usize::try_from(steps) else { return Ok(Number::Int(0)) };
    let mut rest = x.apply(Operator::Divide, &base.apply(Operator::Power, &Number::Int(top))?)?;
    for _ in 0..steps {
        rest = rest.apply(Operator::Subtract, &rest.floor())?.apply(Operator::Multiply, base)?;
    }
    Ok(rest.floor())
}
