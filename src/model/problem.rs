//! What a solver is asked: prepared curves or given costs, under one set of options.

use std::fmt;
use std::sync::Arc;

use super::SLACK;
use super::cost_table::CostTable;
use super::curve::Curve;
use super::settings::Settings;
use crate::error::{Error, Result};

/// The most points of a prepared curve: the tables of pieces and spans grow with its square.
pub(crate) const MAX_PREPARED_POINTS: usize = 2048;

/// The most placements that are ever listed one by one.
pub(crate) const MAX_PLACEMENTS: usize = 25_000_000;

/// The bone from point `a` to `b`, laid on the template from point `l` to `r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub a: usize,
    pub b: usize,
    pub l: usize,
    pub r: usize,
    pub flipped: bool,
}

impl Position {
    pub fn require_within(&self, bone_points: usize, template_points: usize) -> Result<()> {
        require_run("bone", self.a, self.b, bone_points)?;
        require_run("template", self.l, self.r, template_points)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { a, b, l, r, flipped } = self;
        write!(formatter, "{}piece {a}:{b} on span {l}:{r}", if *flipped { "flipped " } else { "" })
    }
}

fn require_run(curve: &str, start: usize, end: usize, points: usize) -> Result<()> {
    if start < end && end < points {
        return Ok(());
    }
    let last = points - 1;
    Err(Error::input(format!("{start}:{end} is no run of the {curve}, whose points count from 0 to {last}")))
}

/// A position and its fit cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    pub at: Position,
    pub cost: f64,
}

/// Where fit costs come from.
#[derive(Clone, Debug)]
pub(crate) enum Fits {
    Curves {
        bone: Arc<Curve>,
        template: Arc<Curve>,
    },
    /// Every interval then counts as one unit of length in the rules.
    Given(Arc<CostTable>),
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub settings: Settings,
    pub fits: Fits,
    /// Arc length at each bone point.
    pub bone_arc: Vec<f64>,
    /// Arc length at each template point.
    pub template_arc: Vec<f64>,
    /// The weight of each template interval.
    pub weights: Vec<f64>,
    /// The cost of leaving the template bare up to each point.
    pub bare: Vec<f64>,
}

impl Problem {
    /// Curves must already be at their spacing.
    pub fn new(fits: Fits, settings: Settings) -> Result<Self> {
        let units = |points: usize| (0..points).map(|index| index as f64).collect::<Vec<f64>>();
        let (bone_arc, template_arc) = match &fits {
            Fits::Curves { bone, template } => (bone.line.arc().to_vec(), template.line.arc().to_vec()),
            Fits::Given(table) => (units(table.bone_points), units(table.weights.len() + 1)),
        };
        for (curve, points) in [("bone", bone_arc.len()), ("template", template_arc.len())] {
            if points > MAX_PREPARED_POINTS {
                return Err(Error::limit(format!(
                    "the {curve} has {points} points, and the most is {MAX_PREPARED_POINTS}: set a larger spacing"
                )));
            }
        }
        for &[a, b] in &settings.precut {
            require_run("bone", a, b, bone_arc.len())
                .map_err(|error| Error::option(format!("precut: {error}")))?;
        }
        for pin in &settings.pin {
            let within = pin.require_within(bone_arc.len(), template_arc.len());
            within.map_err(|error| Error::option(format!("pin: {error}")))?;
        }
        let length = template_arc[template_arc.len() - 1];
        let intervals = || template_arc.windows(2);
        let weights: Vec<f64> = match &fits {
            Fits::Curves { .. } => intervals()
                .map(|ends| weight_at(&settings.weights, (ends[0] + ends[1]) / 2.0 / length))
                .collect(),
            Fits::Given(table) => table.weights.clone(),
        };
        let bare = running_sum(
            intervals().zip(&weights).map(|(ends, weight)| settings.alpha * weight * (ends[1] - ends[0])),
        );
        Ok(Self { settings, fits, bone_arc, template_arc, weights, bare })
    }

    /// The same curves under other options.
    pub fn varied(&self, change: impl FnOnce(&mut Settings)) -> Result<Self> {
        let mut settings = self.settings.clone();
        change(&mut settings);
        Self::new(self.fits.clone(), settings)
    }

    /// The cost of placing nothing; a plan's reward is this less its cost.
    pub fn all_bare(&self) -> f64 {
        self.bare[self.bare.len() - 1]
    }

    /// For each bone point, the first point at which a piece may start after one that ends there.
    /// It may lie one past the last point.
    pub fn clear_of_kerf(&self) -> Vec<usize> {
        let arc = &self.bone_arc;
        let clear =
            |end: usize| end + arc[end..].partition_point(|&at| at - arc[end] < self.settings.kerf - SLACK);
        (0..arc.len()).map(clear).collect()
    }

    /// Tells whether the rules let the bone between two points be a piece.
    pub fn piece_rule(&self) -> impl Fn(usize, usize) -> bool + Sync + '_ {
        let (settings, arc) = (&self.settings, &self.bone_arc);
        let protected =
            |point: usize| settings.no_cut.iter().any(|&[from, to]| from <= arc[point] && arc[point] <= to);
        let is_end = |point: usize| point == 0 || point == arc.len() - 1;
        let is_precut_end =
            |point: usize| settings.precut.is_empty() || settings.precut.as_flattened().contains(&point);
        let may_cut = |point: usize| {
            is_precut_end(point)
                && (is_end(point) || (point.is_multiple_of(settings.cut_stride) && !protected(point)))
        };
        let may_cut: Vec<bool> = (0..arc.len()).map(may_cut).collect();
        move |a, b| {
            may_cut[a]
                && may_cut[b]
                && arc[b] - arc[a] >= settings.min_piece - SLACK
                && (settings.precut.is_empty() || settings.precut.contains(&[a, b]))
        }
    }
}

/// 0, then the sum after each value.
pub(crate) fn running_sum(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let sums = values.map(|value| {
        sum += value;
        sum
    });
    std::iter::once(0.0).chain(sums).collect()
}

/// Linear between the knots, level beyond them, and 1 where there are none.
fn weight_at(knots: &[[f64; 2]], share: f64) -> f64 {
    let next = knots.partition_point(|knot| knot[0] < share);
    match (next.checked_sub(1).map(|last| knots[last]), knots.get(next)) {
        (Some([from, low]), Some(&[to, high])) => low + (high - low) * (share - from) / (to - from),
        (Some([_, weight]), None) | (None, Some(&[_, weight])) => weight,
        (None, None) => 1.0,
    }
}
