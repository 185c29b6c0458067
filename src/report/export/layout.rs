//! Places the states of a diagram, and routes its arrows.
//!
//! States are placed by stress majorization (Gansner, Koren and North, "Graph drawing by stress majorization", 2004),
//! so that distances on the page follow distances in the graph. Each arrow then takes the gentlest bend that keeps
//! it and its label clear of the states and of the labels placed before it.

use std::f64::consts::PI;
use std::ops::{Add, Mul, Sub};

use crate::walnut::files::Diagram;

/// Lengths are in pixels, for text of 13.
const CHARACTER_WIDTH: f64 = 6.8;
pub const LINE_HEIGHT: f64 = 14.0;
const LINE_CHARACTERS: usize = 13;
const ROUNDS: usize = 150;
const BENDS: [f64; 9] = [0.0, 0.18, -0.18, 0.32, -0.32, 0.5, -0.5, 0.7, -0.7];

#[derive(Debug, Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Point {
    fn at_angle(angle: f64) -> Self {
        Self { x: angle.cos(), y: angle.sin() }
    }

    fn length(self) -> f64 {
        self.x.hypot(self.y).max(1e-9)
    }

    fn unit(self) -> Self {
        self * self.length().recip()
    }

    fn turned(self) -> Self {
        Self { x: self.y, y: -self.x }
    }
}

/// A cubic Bézier curve with a label, whose lines are centred on a point.
pub struct Arrow {
    pub curve: [Point; 4],
    pub label: Vec<String>,
    pub label_at: Point,
}

impl Arrow {
    /// The label goes beside the curve, at `fraction` of the way, on the side of `outward`.
    fn new(curve: [Point; 4], text: &str, fraction: f64, outward: Point) -> Self {
        let mut arrow = Self { curve, label: wrapped(text), label_at: Point::default() };
        let half = arrow.half_size();
        arrow.label_at = arrow.at(fraction) + outward * (outward.x.abs() * half.x + outward.y.abs() * half.y + 2.0);
        arrow
    }

    pub fn half_size(&self) -> Point {
        let width = self.label.iter().map(String::len).max().unwrap_or(0) as f64 * CHARACTER_WIDTH;
        Point { x: width, y: self.label.len() as f64 * LINE_HEIGHT } * 0.5
    }

    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.curve, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    fn samples(&self) -> impl Iterator<Item = Point> {
        (1..12).map(|step| self.at(f64::from(step) / 12.0))
    }

    fn covers(&self, point: Point, margin: Point) -> bool {
        let (offset, reach) = (point - self.label_at, self.half_size() + margin);
        offset.x.abs() < reach.x && offset.y.abs() < reach.y
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < LINE_CHARACTERS => *line += &format!(" {item}"),
            _ => lines.push(item.to_owned()),
        }
    }
    lines
}

pub struct Layout {
    pub radius: f64,
    pub centres: Vec<Point>,
    pub arrows: Vec<Arrow>,
}

impl Layout {
    pub fn of(diagram: &Diagram) -> Self {
        let longest = diagram.nodes.iter().map(|node| node.label.len()).max().unwrap_or(0);
        let radius = (longest as f64 * CHARACTER_WIDTH / 2.0 + 7.0).max(17.0);
        let crowding = (diagram.arrows.len() as f64 / diagram.nodes.len().max(1) as f64).clamp(1.5, 4.0);
        let has_tuples = diagram.arrows.values().any(|label| label.len() > 4);
        let spacing = 2.0 * radius + crowding * if has_tuples { 52.0 } else { 40.0 };
        let centres = positions(diagram).into_iter().map(|point| point * spacing).collect();
        let mut layout = Self { radius, centres, arrows: Vec::new() };
        for (&(from, to), label) in diagram.arrows.iter().filter(|((from, to), _)| from != to) {
            let both_ways = diagram.arrows.contains_key(&(to, from));
            let bends = BENDS.into_iter().filter(|&bend| bend > 0.0 || !both_ways);
            let choices =
                bends.flat_map(|bend| [0.5, 0.35, 0.65].map(|fraction| layout.link(from, to, label, bend, fraction)));
            layout.add_clearest(choices.collect(), [from, to]);
        }
        for (state, node) in diagram.nodes.iter().enumerate() {
            if let Some(label) = &node.entry {
                layout.add_clearest(around(PI).map(|angle| layout.entry(state, label, angle)).collect(), [state; 2]);
            }
            if let Some(label) = diagram.arrows.get(&(state, state)) {
                layout.add_clearest(
                    around(-PI / 2.0).map(|angle| layout.circle(state, label, angle)).collect(),
                    [state; 2],
                );
            }
        }
        layout
    }

    fn link(&self, from: usize, to: usize, label: &str, bend: f64, fraction: f64) -> Arrow {
        let (start, end) = (self.centres[from], self.centres[to]);
        let side = (end - start).turned();
        let control = (start + end) * 0.5 + side * bend;
        let [start, end] = [start, end].map(|centre| centre + (control - centre).unit() * self.radius);
        let curve = [start, start + (control - start) * (2.0 / 3.0), end + (control - end) * (2.0 / 3.0), end];
        Arrow::new(curve, label, fraction, side.unit() * if bend < 0.0 { -1.0 } else { 1.0 })
    }

    fn entry(&self, state: usize, label: &str, angle: f64) -> Arrow {
        let outward = Point::at_angle(angle);
        Arrow::new(
            [30.0, 20.0, 10.0, 0.0].map(|gap| self.centres[state] + outward * (self.radius + gap)),
            label,
            0.0,
            outward,
        )
    }

    fn circle(&self, state: usize, label: &str, angle: f64) -> Arrow {
        let point = |(turn, gap): (f64, f64)| self.centres[state] + Point::at_angle(angle + turn) * (self.radius + gap);
        Arrow::new([(-0.4, 0.0), (-0.5, 38.0), (0.5, 38.0), (0.4, 0.0)].map(point), label, 0.5, Point::at_angle(angle))
    }

    /// Of equally clear choices, the first is taken.
    fn add_clearest(&mut self, choices: Vec<Arrow>, ends: [usize; 2]) {
        let clearest = choices.into_iter().min_by_key(|arrow| self.clutter(arrow, ends));
        self.arrows.extend(clearest);
    }

    fn clutter(&self, arrow: &Arrow, ends: [usize; 2]) -> usize {
        let (body, thin) = (Point { x: self.radius, y: self.radius }, Point { x: 1.0, y: 1.0 });
        let middle = arrow.at(0.5);
        let reach = (arrow.curve[0] - middle).length() + 6.0 * self.radius;
        let mut clutter = 0;
        for (state, &centre) in
            self.centres.iter().enumerate().filter(|(_, centre)| (**centre - middle).length() < reach)
        {
            let crosses =
                !ends.contains(&state) && arrow.samples().any(|point| (point - centre).length() < self.radius + 12.0);
            clutter += 20 * usize::from(crosses) + 10 * usize::from(arrow.covers(centre, body));
        }
        for other in self.arrows.iter().filter(|other| (other.label_at - middle).length() < reach) {
            let touches = |point: &Point| other.samples().any(|near| (near - *point).length() < 7.0);
            clutter += 8 * usize::from(arrow.covers(other.label_at, other.half_size()))
                + 3 * usize::from(arrow.samples().any(|point| other.covers(point, thin)))
                + 3 * usize::from(other.samples().any(|point| arrow.covers(point, thin)))
                + arrow.samples().filter(touches).count() / if ends[0] == ends[1] { 1 } else { 3 };
        }
        clutter
    }
}

/// Directions all round, those nearest to the preferred one first.
fn around(preferred: f64) -> impl Iterator<Item = f64> {
    [0, 4, 1, -1, 3, -3, 2, -2].into_iter().map(move |eighths| preferred + f64::from(eighths) * PI / 4.0)
}

/// Positions at which neighbours are about 1 apart, with the start on the left.
fn positions(diagram: &Diagram) -> Vec<Point> {
    let count = diagram.nodes.len();
    let mut distance = vec![vec![f64::INFINITY; count]; count];
    (0..count).for_each(|state| distance[state][state] = 0.0);
    for &(from, to) in diagram.arrows.keys().filter(|(from, to)| from != to) {
        (distance[from][to], distance[to][from]) = (1.0, 1.0);
    }
    for via in 0..count {
        let onward = distance[via].clone();
        for row in &mut distance {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(direct, second)| *direct = direct.min(first + second));
        }
    }
    distance.iter_mut().flatten().filter(|apart| apart.is_infinite()).for_each(|apart| *apart = 2.0);
    let stress = |points: &[Point]| -> f64 {
        let pairs = (0..count).flat_map(|first| (0..first).map(move |second| (first, second)));
        pairs.map(|(a, b)| ((points[a] - points[b]).length() / distance[a][b] - 1.0).powi(2)).sum()
    };
    // The method finds a local minimum, so small diagrams get several starts.
    let tries = (0..(200 / count.max(1)).clamp(1, 8)).map(|seed| relaxed(&distance, seed as u64));
    let points = tries.min_by(|a, b| stress(a).total_cmp(&stress(b))).unwrap_or_default();
    let Some(&start) = points.first() else { return points };
    let farthest = points.iter().map(|&point| point - start).max_by(|a, b| a.length().total_cmp(&b.length()));
    let axis = farthest.unwrap_or_default().unit();
    let level = |point: Point| Point { x: point.x * axis.x + point.y * axis.y, y: point.y * axis.x - point.x * axis.y };
    points.iter().map(|&point| level(point - start)).collect()
}

fn relaxed(distance: &[Vec<f64>], seed: u64) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut points: Vec<Point> = distance.iter().map(|row| Point { x: row[0], y: 3.0 * random.f64() }).collect();
    for _ in 0..if points.len() > 1 { ROUNDS } else { 0 } {
        for (state, row) in distance.iter().enumerate() {
            let (mut sum, mut weights) = (Point::default(), 0.0);
            for (&other, &wanted) in points.iter().zip(row).filter(|(_, wanted)| **wanted > 0.0) {
                let weight = wanted.powi(-2);
                sum = sum + (other + (points[state] - other).unit() * wanted) * weight;
                weights += weight;
            }
            points[state] = sum * f64::recip(weights);
        }
    }
    points
}
