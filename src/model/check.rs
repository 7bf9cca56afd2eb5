//! The one checker that every plan passes. It states the rules and the cost a second time, in
//! the plainest way, and shares no arithmetic with the solvers.

use super::problem::{Fits, Placement, Position, Problem};
use super::segments::LEAST_ADVANCE;
use super::settings::Order;
use crate::geometry::Point;

/// A little wider than the solvers' slack, so that rounding never faults a plan they allow.
const TOLERANCE: f64 = 1.001 * super::SLACK;

/// A plan that keeps every rule, its pieces in order along the bone.
pub(crate) struct Checked {
    pub placements: Vec<Placement>,
    pub cost: f64,
}

/// The plan's cost, or everything that is wrong with it.
pub(crate) fn check(problem: &Problem, positions: &[Position]) -> Result<Checked, Vec<String>> {
    let placements = check_part(problem, positions)?;
    let (settings, arc) = (&problem.settings, &problem.template_arc);
    let mut faults = Vec::new();
    for pin in settings.pin.iter().filter(|pin| !positions.contains(pin)) {
        faults.push(format!("the pinned {pin} is missing (pin)"));
    }
    for pair in placements.windows(2).filter(|_| settings.order == Order::Hinged) {
        let (one, next) = (pair[0].at, pair[1].at);
        if (one.b, one.r) != (next.a, next.l) {
            faults.push(format!("{next} does not start where {one} ends (order)"));
        }
    }
    let mut cost: f64 = placements.iter().map(|placement| placement.cost).sum();
    let (mut bare_from, mut longest_gap) = (0, 0.0_f64);
    for interval in 0..arc.len() - 1 {
        let length = arc[interval + 1] - arc[interval];
        let coverings = positions.iter().filter(|at| at.l <= interval && interval < at.r).count();
        if coverings == 0 {
            cost += settings.alpha * problem.weights[interval] * length;
            longest_gap = longest_gap.max(arc[interval + 1] - arc[bare_from]);
        } else {
            cost += settings.overlap_penalty * (coverings - 1) as f64 * length;
            bare_from = interval + 1;
        }
    }
    if settings.max_gap.is_some_and(|most| longest_gap > most + TOLERANCE) {
        faults.push(format!("{longest_gap:.2} mm of template in a row is bare (max_gap)"));
    }
    if faults.is_empty() { Ok(Checked { placements, cost }) } else { Err(faults) }
}

/// The rules that more pieces could not mend: those on each piece and on each pair.
pub(crate) fn check_part(problem: &Problem, positions: &[Position]) -> Result<Vec<Placement>, Vec<String>> {
    let most = problem.settings.pieces;
    if positions.len() > most {
        return Err(vec![format!("{} pieces are placed, and the most is {most} (pieces)", positions.len())]);
    }
    let mut sorted = positions.to_vec();
    sorted.sort_unstable();
    let (mut placements, mut faults) = (Vec::new(), Vec::new());
    for &at in &sorted {
        match fit_cost(problem, at) {
            Ok(cost) => placements.push(Placement { at, cost }),
            Err(fault) => faults.push(format!("{at}: {fault}")),
        }
    }
    for (index, one) in placements.iter().enumerate() {
        faults.extend(piece_faults(problem, one.at));
        for later in &placements[index + 1..] {
            faults.extend(pair_faults(problem, one.at, later.at));
        }
    }
    if faults.is_empty() { Ok(placements) } else { Err(faults) }
}

fn piece_faults(problem: &Problem, at: Position) -> Vec<String> {
    let (settings, arc) = (&problem.settings, &problem.bone_arc);
    let mut faults = Vec::new();
    for cut in [at.a, at.b].into_iter().filter(|&point| point != 0 && point != arc.len() - 1) {
        if cut % settings.cut_stride != 0 {
            faults.push(format!("{at} is cut at point {cut} (cut_stride)"));
        }
        if settings.no_cut.iter().any(|range| (range[0]..=range[1]).contains(&arc[cut])) {
            faults.push(format!("{at} is cut at {:.2} mm (no_cut)", arc[cut]));
        }
    }
    let length = arc[at.b] - arc[at.a];
    if length < settings.min_piece - TOLERANCE {
        faults.push(format!("{at} is only {length:.2} mm long (min_piece)"));
    }
    if at.flipped && !settings.flip {
        faults.push(format!("{at} may not be flipped (flip)"));
    }
    if !settings.precut.is_empty() && !settings.precut.contains(&[at.a, at.b]) {
        faults.push(format!("{at} is none of the fixed pieces (precut)"));
    }
    faults
}

fn pair_faults(problem: &Problem, one: Position, later: Position) -> Vec<String> {
    let settings = &problem.settings;
    let mut faults = Vec::new();
    let between = problem.bone_arc[later.a] - problem.bone_arc[one.b];
    if later.a < one.b {
        faults.push(format!("{one} and {later} share bone"));
    } else if between < settings.kerf - TOLERANCE {
        faults.push(format!("{one} and {later} have only {between:.2} mm of bone between them (kerf)"));
    }
    let shared = problem.template_arc[one.r.min(later.r)] - problem.template_arc[one.l.max(later.l)];
    if settings.max_overlap.is_some_and(|most| shared > most + TOLERANCE) {
        faults.push(format!("{one} and {later} share {shared:.2} mm of template (max_overlap)"));
    }
    if settings.order != Order::Free && (later.l < one.l || later.r < one.r) {
        faults.push(format!("{one} and {later} change places (order)"));
    }
    faults
}

fn fit_cost(problem: &Problem, at: Position) -> Result<f64, String> {
    at.require_within(problem.bone_arc.len(), problem.template_arc.len())
        .map_err(|error| error.to_string())?;
    let (bone, template) = match &problem.fits {
        Fits::Given(table) => return table.cost(at).ok_or_else(|| "it has no finite cost".into()),
        Fits::Curves { bone, template } => (bone, template),
    };
    let mut piece = over_chord(&bone.points()[at.a..=at.b]).ok_or("the piece doubles back over its chord")?;
    let span = over_chord(&template.points()[at.l..=at.r]).ok_or("the span doubles back over its chord")?;
    let (piece_chord, span_chord) = (piece[piece.len() - 1][0], span[span.len() - 1][0]);
    if (piece_chord / span_chord - 1.0).abs() > problem.settings.delta + TOLERANCE {
        return Err(format!("chords of {piece_chord:.2} and {span_chord:.2} mm do not fit (delta)"));
    }
    if at.flipped {
        piece = piece.iter().rev().map(|&[x, y]| [piece_chord - x, y]).collect();
    }
    let mut knots: Vec<f64> =
        piece.iter().chain(&span).map(|point| point[0].min(piece_chord).min(span_chord)).collect();
    knots.sort_by(f64::total_cmp);
    let strip = |ends: &[f64]| {
        let middle = (ends[0] + ends[1]) / 2.0;
        let (piece_edge, span_edge) = (edge_over(&piece, middle), edge_over(&span, middle));
        let [from, to] =
            [ends[0], ends[1]].map(|x| height(&piece, piece_edge, x) - height(&span, span_edge, x));
        let mean = if from * to < 0.0 {
            let crossing = from / (from - to);
            (from.abs() * crossing + to.abs() * (1.0 - crossing)) / 2.0
        } else {
            (from + to).abs() / 2.0
        };
        mean * (ends[1] - ends[0]) * problem.weights[at.l + span_edge]
    };
    Ok(knots.windows(2).map(strip).sum())
}

/// The run turned so that its chord lies along x from the origin, unless it doubles back.
fn over_chord(run: &[Point]) -> Option<Vec<Point>> {
    let (first, last) = (run[0], run[run.len() - 1]);
    let (sin, cos) = (last[1] - first[1]).atan2(last[0] - first[0]).sin_cos();
    let turn = |point: &Point| {
        let (x, y) = (point[0] - first[0], point[1] - first[1]);
        [x * cos + y * sin, y * cos - x * sin]
    };
    let turned: Vec<Point> = run.iter().map(turn).collect();
    let advances = |edge: &[Point]| {
        let (advance, rise) = (edge[1][0] - edge[0][0], edge[1][1] - edge[0][1]);
        advance > LEAST_ADVANCE / 2.0 * advance.hypot(rise)
    };
    turned.windows(2).all(advances).then_some(turned)
}

fn edge_over(profile: &[Point], x: f64) -> usize {
    profile.partition_point(|point| point[0] <= x).clamp(1, profile.len() - 1) - 1
}

fn height(profile: &[Point], edge: usize, x: f64) -> f64 {
    let ([x0, y0], [x1, y1]) = (profile[edge], profile[edge + 1]);
    y0 + (y1 - y0) * (x - x0) / (x1 - x0)
}
