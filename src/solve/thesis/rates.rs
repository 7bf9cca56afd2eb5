//! The three linear programs that set how fast each dual variable changes: (4.13) to (4.15) for
//! the decreasing method, and (4.18) to (4.20) for the increasing one. They differ in sign alone.

use std::ops::Range;

use microlp::{ComparisonOp, OptimizationDirection, Variable};

use super::choices::{Choices, Layout, Offer};
use super::primal_dual::{Direction, Dual, Halt};
use super::simplex;
use crate::control::Control;

/// A rate below this is rounding.
pub(super) const LEAST_RATE: f64 = 1e-9;

/// A smaller optimum of the first program is within microlp's tolerance of 0.
const LEAST_CLOSING: f64 = 1e-6;

/// Δβ for each interval and Δγ for each piece.
pub(super) struct Rates {
    pub beta: Vec<f64>,
    pub gamma: Vec<f64>,
}

/// The rates that close the gap (4.11) fastest, or `None` if none closes it.
pub(super) fn best(
    choices: &Choices,
    direction: Direction,
    dual: &Dual,
    tight: &[Vec<Offer>],
    layout: &Layout,
    control: &Control,
) -> Result<Option<Rates>, Halt> {
    let sign = direction.sign();
    let blocks = blocks(choices, tight, |interval| dual.room(choices, direction, interval) > 0.0);
    // The variables are the sum of Δβ over each block, and then each Δγ.
    let mut system = System::default();
    let coverings = layout.coverings(choices);
    let mut closing = Vec::new();
    for block in &blocks {
        system.upper.push(block.len() as f64);
        closing.push(sign * (coverings[block[0]] as f64 - 1.0));
    }
    for (piece, &gamma) in dual.gamma.iter().enumerate() {
        let is_spent = direction == Direction::Increase && gamma == 0.0;
        system.upper.push(if is_spent { 0.0 } else { choices.intervals() as f64 });
        closing.push(if layout.placed().iter().any(|offer| offer.piece == piece) { 0.0 } else { sign });
    }
    let mut slack = vec![0.0; closing.len()];
    for offer in tight.iter().flatten() {
        let block_at = |point: usize| blocks.partition_point(|block| block[0] < point);
        let within: Range<usize> = block_at(offer.l())..block_at(offer.r());
        let terms: Terms =
            within.map(|block| (block, sign)).chain([(blocks.len() + offer.piece, -sign)]).collect();
        terms.iter().for_each(|&(variable, coefficient)| slack[variable] += coefficient);
        let stays_tight = layout.placed().contains(offer);
        system.rows.push((terms, if stays_tight { ComparisonOp::Eq } else { ComparisonOp::Ge }, 0.0));
    }
    if system.rows.iter().map(|row| row.0.len()).sum::<usize>() > super::MAX_COEFFICIENTS {
        return Err(Halt::Failed("too many placements are tight at once".into()));
    }

    let (fastest, _) = system.settle(OptimizationDirection::Maximize, &closing, control)?;
    if fastest < LEAST_CLOSING {
        return Ok(None);
    }
    let gammas: Vec<f64> = (0..closing.len()).map(|index| f64::from(index >= blocks.len())).collect();
    system.settle(OptimizationDirection::Minimize, &gammas, control)?;
    let (_, values) = system.settle(OptimizationDirection::Minimize, &slack, control)?;

    let cleaned = |rate: f64| if rate < LEAST_RATE { 0.0 } else { rate };
    let mut beta = vec![0.0; choices.intervals()];
    for (block, total) in blocks.iter().zip(&values) {
        block.iter().for_each(|&interval| beta[interval] = cleaned(total / block.len() as f64));
    }
    Ok(Some(Rates { beta, gamma: values[blocks.len()..].iter().copied().map(cleaned).collect() }))
}

/// The intervals whose β may change, in groups that no tight placement tells apart.
fn blocks(choices: &Choices, tight: &[Vec<Offer>], may_change: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
    let mut is_end = vec![false; choices.intervals() + 1];
    for offer in tight.iter().flatten() {
        (is_end[offer.l()], is_end[offer.r()]) = (true, true);
    }
    let intervals: Vec<usize> = (0..choices.intervals()).collect();
    let runs = intervals.chunk_by(|_, &next| !is_end[next]);
    runs.map(|run| run.iter().copied().filter(|&interval| may_change(interval)).collect::<Vec<_>>())
        .filter(|block| !block.is_empty())
        .collect()
}

type Terms = Vec<(usize, f64)>;

/// Variables from 0 to their upper bounds, and rows on them.
#[derive(Default)]
struct System {
    upper: Vec<f64>,
    rows: Vec<(Terms, ComparisonOp, f64)>,
}

impl System {
    /// The optimum and a point that attains it. Later programs must attain it too.
    fn settle(
        &mut self,
        direction: OptimizationDirection,
        objective: &[f64],
        control: &Control,
    ) -> Result<(f64, Vec<f64>), Halt> {
        let mut program = microlp::Problem::new(direction);
        let variables: Vec<Variable> = objective
            .iter()
            .zip(&self.upper)
            .map(|(&cost, &upper)| program.add_var(cost, (0.0, upper)))
            .collect();
        for (terms, comparison, side) in &self.rows {
            let terms = terms.iter().map(|&(variable, coefficient)| (variables[variable], coefficient));
            program.add_constraint(terms, *comparison, *side);
        }
        let failed = |cause: &dyn std::fmt::Display| Halt::Failed(format!("microlp: {cause}"));
        let (outcome, stop) = simplex::solve(&program, control).map_err(|cause| failed(&cause))?;
        stop.map_or(Ok(()), Err)?;
        let solution = outcome.solution().ok_or_else(|| failed(&"no solution"))?;
        let terms = objective.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
        self.rows.push((terms, ComparisonOp::Eq, solution.objective()));
        Ok((solution.objective(), variables.iter().map(|&variable| solution.var_value(variable)).collect()))
    }
}
