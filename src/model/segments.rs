//! The pieces and spans that are candidates: those that never double back over their chord.

use crate::geometry::{Point, Polyline, distance};

/// An edge must advance along the chord by more than this share of its length. The margin keeps
/// an edge at a right angle out, whichever way rounding falls.
pub(crate) const LEAST_ADVANCE: f64 = 1e-9;

/// A run of a curve, by point indices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub start: usize,
    pub end: usize,
    pub chord: f64,
}

/// The candidates of one curve, by start and then end, and how many others double back.
pub(crate) struct Segments {
    pub kept: Vec<Segment>,
    pub left_out: usize,
}

impl Segments {
    /// Among the runs that `wanted` accepts.
    pub fn of(line: &Polyline, wanted: impl Fn(usize, usize) -> bool) -> Self {
        let runs = Runs::of(line);
        let mut found = Self { kept: Vec::new(), left_out: 0 };
        for start in 0..runs.directions.len() {
            runs.from(start, &wanted).for_each(|run| match run {
                Some(segment) => found.kept.push(segment),
                None => found.left_out += 1,
            });
        }
        found
    }
}

/// Tells in constant time whether a run doubles back: all its edges advance along the chord if
/// the two that turn furthest left and right do.
pub(crate) struct Runs<'a> {
    points: &'a [Point],
    directions: Vec<Point>,
    headings: Vec<f64>,
}

impl<'a> Runs<'a> {
    pub fn of(line: &'a Polyline) -> Self {
        let points = line.points();
        let directions: Vec<Point> = points.windows(2).map(|edge| direction(edge[0], edge[1])).collect();
        Self { points, headings: headings(&directions), directions }
    }

    /// Each run from `start` that `wanted` accepts, or `None` in its place if it doubles back.
    pub fn from(
        &self,
        start: usize,
        wanted: impl Fn(usize, usize) -> bool,
    ) -> impl Iterator<Item = Option<Segment>> {
        let Self { points, directions, headings } = self;
        let (mut leftmost, mut rightmost) = (start, start);
        (start + 1..points.len()).filter_map(move |end| {
            let edge = end - 1;
            if headings[edge] > headings[leftmost] {
                leftmost = edge;
            } else if headings[edge] < headings[rightmost] {
                rightmost = edge;
            }
            wanted(start, end).then(|| {
                let chord = distance(points[start], points[end]);
                let along = [points[end][0] - points[start][0], points[end][1] - points[start][1]];
                let advances = |edge: usize| dot(directions[edge], along) > LEAST_ADVANCE * chord;
                let within_half_turn = headings[leftmost] - headings[rightmost] < std::f64::consts::PI;
                (within_half_turn && advances(leftmost) && advances(rightmost)).then_some(Segment {
                    start,
                    end,
                    chord,
                })
            })
        })
    }
}

fn dot(p: Point, q: Point) -> f64 {
    p[0] * q[0] + p[1] * q[1]
}

fn direction(from: Point, to: Point) -> Point {
    let length = distance(from, to);
    [(to[0] - from[0]) / length, (to[1] - from[1]) / length]
}

/// Each edge's angle from the first, summed turn by turn so that it never wraps.
fn headings(directions: &[Point]) -> Vec<f64> {
    let turns = directions.windows(2).map(|pair| {
        let (p, q) = (pair[0], pair[1]);
        (p[0] * q[1] - p[1] * q[0]).atan2(dot(p, q))
    });
    super::problem::running_sum(turns)
}
