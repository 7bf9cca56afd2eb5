//! A checked plan, and what is known about it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use nalgebra::{Matrix4, Rotation3, Translation3, Vector3};
use serde::{Deserialize, Serialize};

use super::check::Checked;
use super::curve::Curve;
use super::options::Options;
use super::problem::{Fits, Position, Problem};
use super::segments::Runs;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// No plan costs less by more than `1e-6 * max(1, cost)`.
    Optimal,
    /// The plan keeps the rules; nothing is proved about its cost. A scored plan has this too.
    Heuristic,
    /// Time ran out. The best plan so far comes back, if there is one.
    TimeLimit,
    /// The caller cancelled. The best plan so far comes back, if there is one.
    Cancelled,
    /// No plan keeps the rules.
    Infeasible,
}

impl Status {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Heuristic => "heuristic",
            Self::TimeLimit => "time_limit",
            Self::Cancelled => "cancelled",
            Self::Infeasible => "infeasible",
        }
    }

    pub(crate) fn is_stopped(self) -> bool {
        matches!(self, Self::TimeLimit | Self::Cancelled)
    }
}

/// One piece of bone and its place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Piece {
    /// Its first and last point on the prepared bone.
    pub bone: [usize; 2],
    /// The first and last point of its span on the prepared template.
    pub template: [usize; 2],
    /// Whether it is turned end for end, so that its last point lies on the span's first.
    pub flipped: bool,
    /// The area between the piece and its span, in mm².
    pub fit_cost: f64,
    /// The rigid motion from the bone's world frame to the template's, by rows. It is the
    /// identity for an instance made from given costs.
    pub transform: [[f64; 4]; 4],
}

impl Piece {
    pub(crate) fn position(&self) -> Position {
        let ([a, b], [l, r]) = (self.bone, self.template);
        Position { a, b, l, r, flipped: self.flipped }
    }
}

/// The result of the same problem under another limit on pieces, or another order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Alternative {
    pub pieces: usize,
    pub status: Status,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
}

impl Alternative {
    /// A solve that was stopped may have got no further than placing nothing, and its cost would
    /// flatter the plan.
    pub fn finished_cost(&self) -> Option<f64> {
        self.cost.filter(|_| !self.status.is_stopped())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Comparison {
    /// For 1 piece up to the option `pieces`.
    pub by_pieces: Vec<Alternative>,
    /// The bone scored and bent: hinged order, with no kerf, flip or pin.
    pub hinged: Alternative,
    /// The hinged cost less this plan's.
    pub gain_over_hinged: Option<f64>,
}

impl Comparison {
    pub fn finished_gain(&self) -> Option<f64> {
        self.hinged.finished_cost().and(self.gain_over_hinged)
    }
}

/// How many pieces and spans are no candidates because they double back over their chord.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LeftOut {
    pub pieces: usize,
    pub spans: usize,
}

/// The outcome of a solve. It holds a plan that passed the checker if [`cost`](Self::cost) is `Some`.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) problem: Problem,
    /// With `pieces` and `spacing` as they were resolved.
    pub(crate) options: Options,
    pub(crate) status: Status,
    /// Whether the pieces came from the caller and not from a solver.
    pub(crate) scored: bool,
    pub(crate) cost: Option<f64>,
    pub(crate) lower_bound: Option<f64>,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) left_out: LeftOut,
    pub(crate) message: Option<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) comparison: Option<Comparison>,
    /// Counts that a solver keeps of its own work.
    pub(crate) statistics: BTreeMap<String, f64>,
    /// The case or plan file that it came from: like the curves' files, no output may replace it.
    pub(crate) files: Vec<PathBuf>,
}

impl Plan {
    pub(crate) fn new(problem: Problem, options: Options, status: Status, checked: Option<Checked>) -> Self {
        let piece = |placement: &super::problem::Placement| {
            let Position { a, b, l, r, flipped } = placement.at;
            let transform = motion(&problem.fits, placement.at).transpose().into();
            Piece { bone: [a, b], template: [l, r], flipped, fit_cost: placement.cost, transform }
        };
        let pieces = checked.iter().flat_map(|checked| &checked.placements).map(piece).collect();
        let left_out = match &problem.fits {
            Fits::Curves { bone, template } => LeftOut {
                pieces: Runs::of(&bone.line).left_out(&problem.piece_rule()),
                spans: Runs::of(&template.line).left_out(|_, _| true),
            },
            Fits::Given(_) => LeftOut::default(),
        };
        Self {
            problem,
            options,
            status,
            scored: false,
            cost: checked.map(|checked| checked.cost),
            lower_bound: None,
            pieces,
            left_out,
            message: None,
            warnings: Vec::new(),
            comparison: None,
            statistics: BTreeMap::new(),
            files: Vec::new(),
        }
    }

    /// How the solve ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Fit costs, bare template and overlaps together, in mm²; `None` if there is no plan.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// The cost of placing nothing, less the plan's cost.
    pub fn reward(&self) -> Option<f64> {
        Some(self.problem.all_bare() - self.cost?)
    }

    /// No plan costs less than this; `None` where the solver gives no bound.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }

    /// The pieces, in order along the bone.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The prepared bone; `None` for an instance made from given costs.
    pub fn bone(&self) -> Option<&Curve> {
        self.curves().map(|(bone, _)| bone)
    }

    /// The prepared template; `None` for an instance made from given costs.
    pub fn template(&self) -> Option<&Curve> {
        self.curves().map(|(_, template)| template)
    }

    /// The options that the plan was made under.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Why there is no plan.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// What the user should know before trusting the plan.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn curves(&self) -> Option<(&Curve, &Curve)> {
        match &self.problem.fits {
            Fits::Curves { bone, template } => Some((bone, template)),
            Fits::Given(_) => None,
        }
    }
}

/// The motion that lays a piece on its span, between the two world frames.
fn motion(fits: &Fits, at: Position) -> Matrix4<f64> {
    let Fits::Curves { bone, template } = fits else { return Matrix4::identity() };
    let (first, last) = if at.flipped { (at.b, at.a) } else { (at.a, at.b) };
    // Seen in the plane a flip is a mirror. In space it is half a turn about the chord, which
    // with the chord reversed keeps the outer face outward and swaps the upper and lower edge.
    let turn = if at.flipped { Vector3::new(1.0, -1.0, -1.0) } else { Vector3::repeat(1.0) };
    let from_piece = chord_frame(bone, first, last).try_inverse().unwrap_or_else(Matrix4::identity);
    chord_frame(template, at.l, at.r) * Matrix4::new_nonuniform_scaling(&turn) * from_piece
}

/// From a frame at point `from`, with x towards point `to`, to the world.
fn chord_frame(curve: &Curve, from: usize, to: usize) -> Matrix4<f64> {
    let ([x, y], [to_x, to_y]) = (curve.points()[from], curve.points()[to]);
    let heading = Rotation3::from_axis_angle(&Vector3::z_axis(), (to_y - y).atan2(to_x - x));
    curve.frame.matrix() * Translation3::new(x, y, 0.0).to_homogeneous() * heading.to_homogeneous()
}
