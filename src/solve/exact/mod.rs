//! The exact solver.

mod subsets;
mod task;
mod track;

use super::Outcome;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::model::plan::Status;
use crate::model::problem::Problem;
use crate::model::settings::Order;
use task::Task;

/// Work that one solve leaves for the next.
#[derive(Default)]
pub(crate) struct Cache {}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Best,
    /// Any plan will do: the question is whether there is one.
    Any,
}

pub(crate) fn solve(problem: &Problem, _goal: Goal, _cache: &Cache, control: &Control) -> Result<Outcome> {
    let settings = &problem.settings;
    let Some(task) = Task::new(problem) else { return Ok(Outcome::new(Status::Infeasible, None, None)) };
    if settings.order != Order::Free || !(1..=subsets::MOST_PIECES).contains(&settings.precut.len()) {
        return Err(Error::unsupported("only precut pieces in free order can be solved yet"));
    }
    Ok(
        match problem.placements(control)?.and_then(|placements| subsets::solve(&task, &placements, control))
        {
            Err(stop) => Outcome::new(stop.into(), task.complete(&[]).map(|plan| plan.1), Some(0.0)),
            Ok(walk) => match walk.and_then(|walk| task.complete(&walk)) {
                Some((cost, whole)) => {
                    Outcome::new(Status::Optimal, Some(whole), Some(cost + task.fixed_cost))
                }
                None => Outcome::new(Status::Infeasible, None, None),
            },
        },
    )
}
