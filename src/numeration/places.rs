//! Place values that obey a linear recurrence whose coefficients are eventually periodic in the position.
//!
//! Position `r` has the *window* `U(r), …, U(r+d-1)`, and belongs to a *lane*: the positions of the preperiod are a
//! lane each, and the later ones fall into one lane for each residue modulo the period.

use dashu::integer::IBig;

#[derive(Debug, Clone)]
pub(super) struct Places {
    /// The window of position 0. It starts with 1.
    pub initial: Vec<IBig>,
    /// One rule a lane: `U(r+d) = Σ rule[j]·U(r+j)`.
    pub rules: Vec<Vec<i64>>,
    pub preperiod: usize,
    /// Let `g(r)` be a fixed combination of the window of `r`. If `Σ form[j]·g(r + j·cone_step) ≥ 0` for all these
    /// forms, then the same holds at `r + cone_step`, and `g` has not decreased. The first form is `[1]`.
    pub cone: Vec<Vec<i64>>,
    /// 1, or the period.
    pub cone_step: usize,
}

impl Places {
    pub fn of_base(base: u32) -> Self {
        let rules = vec![vec![base.into()]];
        Self { initial: vec![IBig::ONE], rules, preperiod: 0, cone: vec![vec![1]], cone_step: 1 }
    }

    pub fn degree(&self) -> usize {
        self.initial.len()
    }

    pub fn period(&self) -> usize {
        self.rules.len() - self.preperiod
    }

    fn lane_of(&self, position: usize) -> usize {
        position.checked_sub(self.preperiod).map_or(position, |beyond| self.preperiod + beyond % self.period())
    }

    /// The same values of a constant recurrence, with a lane for the even positions and one for the odd.
    pub fn by_parity(&self) -> Self {
        Self { rules: vec![self.rules[0].clone(); 2], ..self.clone() }
    }

    /// Moves the window of `position` up by one, and returns `U(position)`.
    pub fn advance(&self, window: &mut [IBig], position: usize) -> IBig {
        let rule = &self.rules[self.lane_of(position)];
        let next = window.iter().zip(rule).map(|(value, &coefficient)| value * coefficient).sum();
        let value = std::mem::replace(&mut window[0], next);
        window.rotate_left(1);
        value
    }

    pub fn values(&self) -> impl Iterator<Item = IBig> + '_ {
        let mut window = self.initial.clone();
        (0..).map(move |position| self.advance(&mut window, position))
    }
}
