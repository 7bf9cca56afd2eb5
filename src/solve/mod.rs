//! The solvers. They see indices and costs, never files or meshes.

mod compare;
mod conflict;
pub(crate) mod exact;
pub(crate) mod thesis;

use std::collections::BTreeMap;

use crate::control::{Control, Stop};
use crate::error::{Error, Result};
use crate::model::advice;
use crate::model::check::{Checked, check};
use crate::model::options::Options;
use crate::model::plan::{Plan, Status};
use crate::model::problem::{Position, Problem};
use crate::model::settings::Solver;

/// `optimal` means within this share of the least cost, or of 1 if the cost is less.
pub(crate) const OPTIMALITY: f64 = 1e-6;

/// With `compare`, the plan itself gets this share of the time limit.
const SHARE_BEFORE_COMPARING: f64 = 0.75;

/// A solver's answer, before it is checked.
pub(crate) struct Outcome {
    pub status: Status,
    /// `None` if no plan was found.
    pub positions: Option<Vec<Position>>,
    /// On the cost of every plan.
    pub lower_bound: Option<f64>,
    pub statistics: BTreeMap<String, f64>,
    pub warnings: Vec<String>,
}

impl Outcome {
    pub fn new(status: Status, positions: Option<Vec<Position>>, lower_bound: Option<f64>) -> Self {
        Self { status, positions, lower_bound, statistics: BTreeMap::new(), warnings: Vec::new() }
    }
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

/// Solves, checks the answer, and adds what the options ask for.
pub(crate) fn plan(
    problem: Problem,
    options: Options,
    cache: &exact::Cache,
    control: &Control,
) -> Result<Plan> {
    if problem.settings.solver == Solver::Exact {
        let heuristic_only = ["polish", "caps", "moves", "epsilon", "stall_limit"];
        if let Some(name) = heuristic_only.iter().find(|name| options.is_changed(name)) {
            return Err(Error::unsupported(format!(
                "solver exact has no use for {name}, which is for the heuristics"
            )));
        }
    } else {
        thesis::require_supported(&problem, &options)?;
    }
    let own_share = if problem.settings.compare { SHARE_BEFORE_COMPARING } else { 1.0 };
    let (outcome, checked) = solve_checked(&problem, cache, &control.shortened(own_share))?;
    let mut plan = Plan::new(problem, options, outcome.status, checked);
    plan.lower_bound = outcome.lower_bound;
    plan.statistics = outcome.statistics;
    plan.message = match plan.status {
        _ if plan.cost.is_some() => None,
        Status::Infeasible => Some(conflict::explain(&plan.problem, cache, control)?),
        Status::Cancelled => {
            Some("the solve was cancelled before it found a plan that keeps the rules".into())
        }
        _ => Some("no plan that keeps the rules was found in time: raise time_limit".into()),
    };
    plan.warnings = advice::warnings(&plan);
    plan.warnings.extend(outcome.warnings);
    if plan.problem.settings.compare {
        plan.comparison = Some(compare::compare(&plan, cache, control)?);
    }
    Ok(plan)
}

/// Runs the solver that the settings name. No plan or bound gets past here unchecked.
fn solve_checked(
    problem: &Problem,
    cache: &exact::Cache,
    control: &Control,
) -> Result<(Outcome, Option<Checked>)> {
    let mut outcome = match problem.settings.solver {
        Solver::Exact => exact::solve(problem, exact::Goal::Best, cache, control)?,
        _ => thesis::solve(problem, control)?,
    };
    if matches!(outcome.status, Status::TimeLimit | Status::Cancelled) {
        // Placing nothing keeps most rules, but a solver that was stopped there has found no plan.
        outcome.positions.take_if(|positions| positions.is_empty());
    }
    let checked = outcome.positions.as_deref().map(|positions| check(problem, positions)).transpose();
    let checked = checked.map_err(|faults| {
        Error::internal(format!("the solver's plan fails the check: {}", faults.join("; ")))
    })?;
    if let Some(Checked { cost, .. }) = checked {
        let tolerance = OPTIMALITY * cost.max(1.0);
        let gap = cost - outcome.lower_bound.unwrap_or(f64::NEG_INFINITY);
        if gap < -tolerance || (outcome.status == Status::Optimal && gap > tolerance) {
            return Err(Error::internal(format!(
                "the solver's bound is {gap} away from its plan's cost of {cost}"
            )));
        }
        outcome.lower_bound = outcome.lower_bound.map(|bound| bound.clamp(0.0, cost));
    }
    Ok((outcome, checked))
}
