//! The geometry of plots; the templates draw them. Floating point here only places dots.

use std::fmt::Write;

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::IBig;
use serde::Serialize;

/// How many terms the plots of a sequence need.
pub const TERMS: usize = 2500;
const PINS: usize = 80;
const SPARK_TERMS: usize = 60;
const WIDTH: f64 = 420.0;
const HEIGHT: f64 = 220.0;
const SPARK_WIDTH: f64 = 120.0;
const SPARK_HEIGHT: f64 = 24.0;
/// Terms with more decimal digits than this, and far larger than their indices, are shown by their logarithms.
const LINEAR_DIGITS: f64 = 6.0;
/// A sequence with no more values than this is drawn as a carpet of cells.
const CARPET_VALUES: usize = 4;
/// Fibonacci numbers, so that the patterns of base φ line up in columns.
const CARPET_COLUMNS: usize = 55;
const CARPET_ROWS: usize = 29;

#[derive(Debug, Serialize)]
pub struct Plot {
    caption: String,
    width: f64,
    height: f64,
    /// The ticks, each with its place along the axis and its label.
    x_ticks: Vec<(f64, String)>,
    y_ticks: Vec<(f64, String)>,
    /// SVG paths, each with its class.
    paths: Vec<(String, String)>,
    /// The value of each shade of a carpet.
    legend: Vec<String>,
}

/// Maps the values from `low` to `high` onto the places from `start` to `end`.
struct Axis {
    low: f64,
    high: f64,
    start: f64,
    end: f64,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64>, start: f64, end: f64) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        Self { low, high: if high > low { high } else { low + low.abs().max(1.0) }, start, end }
    }

    fn place(&self, value: f64) -> f64 {
        let place = self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start);
        (place * 10.0).round() / 10.0
    }

    /// At multiples of 1, 2 or 5 times a power of ten.
    fn ticks(&self, least_step: f64) -> Vec<(f64, String)> {
        let rough = ((self.high - self.low) / 6.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|unit| unit * power).find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * power);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let values = (0..8).map(|count| ((self.low / step).ceil() + f64::from(count)) * step + 0.0);
        let label = |value: f64| format!("{value:.decimals$}").replace('-', "−");
        values.take_while(|&value| value <= self.high).map(|value| (self.place(value), label(value))).collect()
    }
}

/// The first terms one by one, and a long run in the way that shows most.
pub fn plots(offset: i64, terms: &[IBig]) -> Vec<Plot> {
    if terms.is_empty() {
        return Vec::new();
    }
    let (first, name) = heights(&terms[..terms.len().min(PINS)]);
    let mut plots = vec![Plot::scatter(offset, &first, name, true)];
    if terms.len() > PINS {
        plots.push(Plot::carpet(offset, terms).unwrap_or_else(|| {
            let (all, name) = heights(terms);
            match deviation(offset, &all).filter(|_| name == "a(n)") {
                Some((rest, slope)) => Plot::scatter(offset, &rest, &format!("a(n) {slope} n"), false),
                None => Plot::scatter(offset, &all, name, false),
            }
        }));
    }
    plots
}

/// A path through the first terms, small enough for a line of a table.
pub fn spark(terms: &[IBig]) -> String {
    let (values, _) = heights(&terms[..terms.len().min(SPARK_TERMS)]);
    let y = Axis::over(values.iter().copied(), SPARK_HEIGHT - 2.0, 2.0);
    let step = SPARK_WIDTH / SPARK_TERMS as f64;
    let steps = values.iter().map(|&value| format!("V{}h{step}", y.place(value)));
    values.first().map(|&first| format!("M0 {}", y.place(first))).into_iter().chain(steps).collect()
}

impl Plot {
    fn scatter(offset: i64, values: &[f64], name: &str, has_pins: bool) -> Self {
        let last = offset + values.len() as i64 - 1;
        let x = Axis::over([offset as f64, last as f64].into_iter(), 4.0, WIDTH - 4.0);
        let y = Axis::over(values.iter().copied().chain(has_pins.then_some(0.0)), HEIGHT - 6.0, 6.0);
        let (mut dots, mut pins) = (String::new(), String::new());
        for (n, &value) in (offset..).zip(values) {
            let point = format!("M{} {}", x.place(n as f64), y.place(value));
            let _ = write!(dots, "{point}h0");
            let _ = write!(pins, "{point}V{}", y.place(0.0));
        }
        let paths = if has_pins { vec![("pins", pins), ("heads", dots)] } else { vec![("dots", dots)] };
        let is_whole = values.iter().all(|value| value.fract() == 0.0);
        Self {
            caption: format!("{name} for n = {offset} to {last}"),
            width: WIDTH,
            height: HEIGHT,
            x_ticks: x.ticks(1.0),
            y_ticks: y.ticks(if is_whole { 1.0 } else { 0.01 }),
            paths: paths.into_iter().map(|(class, path)| (class.to_owned(), path)).collect(),
            legend: Vec::new(),
        }
    }

    fn carpet(offset: i64, terms: &[IBig]) -> Option<Self> {
        let mut values: Vec<&IBig> = terms.iter().collect();
        values.sort_unstable();
        values.dedup();
        if values.len() > CARPET_VALUES {
            return None;
        }
        let terms = &terms[..terms.len().min(CARPET_COLUMNS * CARPET_ROWS)];
        let (across, down) = (WIDTH / CARPET_COLUMNS as f64, HEIGHT / CARPET_ROWS as f64);
        let cells = |value: &IBig| -> String {
            let places = (0..terms.len()).filter(|&at| terms[at] == *value);
            let corners = places.map(|at| ((at % CARPET_COLUMNS) as f64 * across, (at / CARPET_COLUMNS) as f64 * down));
            corners.map(|(x, y)| format!("M{x:.1} {:.1}h{:.1}", y + down / 2.0, across - 1.0)).collect()
        };
        let row_tick = |row: usize| ((row as f64 + 0.5) * down, (offset + (row * CARPET_COLUMNS) as i64).to_string());
        Some(Self {
            caption: format!(
                "a(n) for n = {offset} to {}, in rows of {CARPET_COLUMNS}",
                offset + terms.len() as i64 - 1
            ),
            width: WIDTH,
            height: HEIGHT,
            x_ticks: Vec::new(),
            y_ticks: (0..terms.len().div_ceil(CARPET_COLUMNS)).step_by(7).map(row_tick).collect(),
            paths: values
                .iter()
                .enumerate()
                .map(|(shade, value)| (format!("cells shade-{shade}"), cells(value)))
                .collect(),
            legend: values.iter().map(|value| value.to_string()).collect(),
        })
    }
}

/// The terms or their logarithms, and what to call them.
fn heights(terms: &[IBig]) -> (Vec<f64>, &'static str) {
    let logarithms: Vec<f64> = terms.iter().map(logarithm).collect();
    if logarithms.iter().any(|&digits| digits > LINEAR_DIGITS) {
        (logarithms, "log₁₀(1 + |a(n)|)")
    } else {
        (terms.iter().map(|term| term.to_f64().value()).collect(), "a(n)")
    }
}

fn logarithm(term: &IBig) -> f64 {
    let size = term.unsigned_abs() + 1u8;
    let dropped = size.bit_len().saturating_sub(64);
    (size >> dropped).to_f64().value().log10() + dropped as f64 * 2f64.log10()
}

/// A sequence that hugs a line would be drawn as that line, so the line's slope is taken off.
fn deviation(offset: i64, values: &[f64]) -> Option<(Vec<f64>, String)> {
    let middle = (values.len() - 1) as f64 / 2.0;
    let centred = || (0..values.len()).map(|at| at as f64 - middle);
    let slope = centred().zip(values).map(|(x, y)| x * y).sum::<f64>() / centred().map(|x| x * x).sum::<f64>();
    // The caption names the very slope that is used.
    let slope = (slope * 1e6).round() / 1e6;
    let rest: Vec<f64> = (offset..).zip(values).map(|(n, value)| value - slope * n as f64).collect();
    let span = |values: &[f64]| {
        let axis = Axis::over(values.iter().copied(), 0.0, 1.0);
        axis.high - axis.low
    };
    let sign = if slope < 0.0 { '+' } else { '−' };
    (span(&rest) * 30.0 < span(values)).then(|| (rest, format!("{sign} {}", slope.abs())))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn long_plot(term: impl Fn(usize) -> IBig) -> Plot {
        plots(0, &(0..TERMS).map(term).collect::<Vec<_>>()).pop().unwrap()
    }

    #[test]
    fn each_kind_of_growth_gets_its_own_plot() {
        assert_eq!(long_plot(|n| (n.count_ones() % 2).into()).legend, ["0", "1"]);
        assert_eq!(long_plot(|n| n.count_ones().into()).caption, "a(n) for n = 0 to 2499");
        assert!(long_plot(|n| (3 * n + n.count_ones() as usize % 2).into()).caption.starts_with("a(n) − 3"));
        let powers = long_plot(|n| IBig::from(-10).pow(n));
        assert_eq!(powers.y_ticks.last().unwrap().1, "2000");
    }

    #[test]
    fn one_term_or_none_can_be_drawn() {
        assert!(plots(0, &[]).is_empty() && spark(&[]).is_empty());
        assert_eq!(plots(-1, &[IBig::ZERO])[0].paths[1].1, "M4 214h0");
    }
}
