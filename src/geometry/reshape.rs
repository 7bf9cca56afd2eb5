//! Smoothing an outline, and making a template from a curve.

use super::vector::{between, direction, side};
use super::{Outline, Point, Polyline, distance};
use crate::error::{Error, Result};

/// The smoothing kernel is sampled this often per standard deviation, out to three of them.
const SAMPLES_PER_DEVIATION: f64 = 6.0;
const MOST_SAMPLES: f64 = 100_000.0;

/// A side of the patient. A clockwise curve starts on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Side {
    Left,
    Right,
}

impl Outline {
    /// Averages the line with a Gaussian whose standard deviation is half of `width`. The ends stay.
    pub fn smooth(&mut self, width: f64) -> Result<()> {
        let (line, deviation) = (&self.line, width / 2.0);
        let length = line.length();
        if 3.0 * deviation > length / 2.0 {
            return Err(Error::option(format!("smooth {width} mm is too wide for {length:.1} mm of curve")));
        }
        let steps = (length / deviation * SAMPLES_PER_DEVIATION).ceil().min(MOST_SAMPLES);
        let step = length / steps;
        // Past an end the line goes on as its image through that end, which so stays in place.
        let sample = |position: f64| {
            let end = position.clamp(0.0, length);
            between(line.point_at(2.0 * end - position), line.point_at(end), 2.0)
        };
        let reach = (3.0 * deviation / step) as i64;
        let weights: Vec<f64> =
            (-reach..=reach).map(|at| (-(at as f64 * step / deviation).powi(2) / 2.0).exp()).collect();
        let total: f64 = weights.iter().sum();
        let samples: Vec<Point> =
            (-reach..=steps as i64 + reach).map(|at| sample(at as f64 * step)).collect();
        let average = |window: &[Point]| {
            [0, 1].map(|axis| {
                window.iter().zip(&weights).map(|(point, weight)| point[axis] * weight).sum::<f64>() / total
            })
        };
        self.line = Polyline::new(samples.windows(weights.len()).map(average).collect())?;
        for gap in &mut self.gaps {
            let moved = |position: f64| self.line.arc()[(position / step).round().clamp(0.0, steps) as usize];
            gap.range = gap.range.map(moved);
        }
        Ok(())
    }
}

impl Polyline {
    fn ends(&self) -> (Point, Point) {
        (self.points()[0], self.points()[self.points().len() - 1])
    }

    /// Whether the curve runs from left to right, to within 45°, and so bulges to the front.
    pub fn faces_front(&self) -> bool {
        let (start, end) = self.ends();
        direction(start, end)[0] > std::f64::consts::FRAC_1_SQRT_2
    }

    /// One side of the curve, joined at the midline to its mirror image.
    pub fn mirrored(&self, healthy: Side, midline: f64) -> Result<Self> {
        let middle = self.midline_crossing(midline)?;
        let half = self.part(if healthy == Side::Left { [0.0, middle] } else { [middle, self.length()] })?;
        let kept = half.points().iter().copied();
        let image = kept.clone().rev().map(|[x, y]| [2.0 * midline - x, y]);
        Self::new(match healthy {
            Side::Left => kept.chain(image.skip(1)).collect(),
            Side::Right => image.chain(kept.skip(1)).collect(),
        })
    }

    /// The curve enlarged about the middle of its chord.
    pub fn scaled(&self, factor: f64) -> Result<Self> {
        let (start, end) = self.ends();
        let centre = between(start, end, 0.5);
        Self::new(self.points().iter().map(|&point| between(centre, point, factor)).collect())
    }

    /// Each point moved forward in proportion to its distance from the chord: the furthest by
    /// `advance`, the ends not at all.
    pub fn advanced(&self, advance: f64) -> Result<Self> {
        let (start, end) = self.ends();
        let height = |point: Point| side(start, end, point).max(0.0) / distance(start, end);
        let most = self.points().iter().map(|&point| height(point)).fold(0.0, f64::max);
        if most < 1e-3 || advance <= -most {
            return Err(Error::option(format!(
                "advance {advance} mm cannot be applied to a curve whose front is {most:.2} mm from its chord"
            )));
        }
        Self::new(self.points().iter().map(|&[x, y]| [x, y + advance * height([x, y]) / most]).collect())
    }
}
