//! The fit cost: the exact area between a piece and a span, both laid on their chords.

use super::SLACK;
use super::segments::Segment;
use crate::geometry::{Point, distance};

/// Whether a piece and a span with these chords fit.
pub(crate) fn chords_fit(piece: f64, span: f64, delta: f64) -> bool {
    (piece / span - 1.0).abs() <= delta + SLACK
}

/// The pieces, sorted by chord, that fit a span with this chord.
#[inline]
pub(crate) fn fitting_range(sorted: &[Segment], span: f64, delta: f64) -> std::ops::Range<usize> {
    // A product settles most cases sooner than the rule's quotient does.
    let near = sorted.partition_point(|piece| piece.chord < span * (1.0 - delta - 1e-6));
    if sorted.get(near).is_none_or(|piece| piece.chord > span * (1.0 + delta + 1e-6)) {
        return near..near;
    }
    let fits = |piece: &Segment| chords_fit(piece.chord, span, delta);
    let start = near + sorted[near..].partition_point(|piece| piece.chord < span && !fits(piece));
    start..start + sorted[start..].partition_point(fits)
}

/// A run of points as heights over its chord. Its buffers are reused from one run to the next.
#[derive(Default)]
pub(crate) struct Profile {
    x: Vec<f64>,
    y: Vec<f64>,
    slope: Vec<f64>,
}

impl Profile {
    /// The run must not double back. A flipped one starts from its last point, heights unchanged.
    #[inline(always)]
    pub fn lay(&mut self, run: &[Point], flipped: bool) {
        let (first, last) = (run[0], run[run.len() - 1]);
        let chord = distance(first, last);
        let (cos, sin) = ((last[0] - first[0]) / chord, (last[1] - first[1]) / chord);
        let along = |point: &Point| (point[0] - first[0]) * cos + (point[1] - first[1]) * sin;
        let height = |point: &Point| (point[1] - first[1]) * cos - (point[0] - first[0]) * sin;
        self.x.clear();
        self.y.clear();
        if flipped {
            let end = along(&last);
            self.x.extend(run.iter().rev().map(|point| end - along(point)));
            self.y.extend(run.iter().rev().map(height));
        } else {
            self.x.extend(run.iter().map(along));
            self.y.extend(run.iter().map(height));
        }
        let rises = self.y.iter().zip(&self.y[1..]).map(|(from, to)| to - from);
        let advances = self.x.iter().zip(&self.x[1..]).map(|(from, to)| to - from);
        self.slope.clear();
        self.slope.extend(rises.zip(advances).map(|(rise, advance)| rise / advance));
    }

    /// The area between this piece and `span` up to the shorter chord; the part over each edge
    /// of the span counts by that edge's weight.
    #[inline(always)]
    pub fn area_to(&self, span: &Profile, weights: &[f64]) -> f64 {
        let (mut piece_edge, mut span_edge) = (0, 0);
        let (mut x, mut gap, mut twice_area) = (0.0, 0.0, 0.0);
        while piece_edge < self.slope.len() && span_edge < span.slope.len() {
            let weight = weights[span_edge];
            let (piece_x, span_x) = (self.x[piece_edge + 1], span.x[span_edge + 1]);
            let (next_x, next_gap) = if piece_x <= span_x {
                piece_edge += 1;
                (piece_x, self.y[piece_edge] - span.height(span_edge, piece_x))
            } else {
                span_edge += 1;
                (span_x, self.height(piece_edge, span_x) - span.y[span_edge])
            };
            let sum = f64::abs(gap) + next_gap.abs();
            // Where the curves cross, the strip is two triangles and not a trapezium.
            let sides = if gap * next_gap >= 0.0 { sum } else { (gap * gap + next_gap * next_gap) / sum };
            twice_area += weight * sides * (next_x - x);
            (x, gap) = (next_x, next_gap);
        }
        twice_area / 2.0
    }

    #[inline(always)]
    fn height(&self, edge: usize, x: f64) -> f64 {
        self.y[edge] + self.slope[edge] * (x - self.x[edge])
    }
}
