//! The exact solver. `docs/exact-solver.md` explains the method.
//!
//! | Step | Modules |
//! |---|---|
//! | The problem as a walk along the template | [`task`], [`track`] |
//! | Every placement, with a bound on its fit cost | [`catalogue`], [`shelf`], [`blocks`], [`scan`], [`costs`] |
//! | Prices on the bone | [`prices`], [`pricing`], [`survey`], [`walks`], [`pool`], [`bundle`], [`caps`], [`mix`] |
//! | Good plans, early | [`scout`], [`grid`] |
//! | Branch and bound on the placements that remain | [`free`], [`shortlist`], [`tree`], [`node`], [`branch`], [`beam`] |
//! | Its relaxation | [`layers`], [`link`], [`network`], [`bounds`] |
//! | Cases that need no search | [`subsets`], [`ordered`] |
//! | Finely sampled curves | [`coarse`] |

mod beam;
mod blocks;
mod bounds;
mod branch;
mod bundle;
mod cache;
mod caps;
mod catalogue;
mod coarse;
mod costs;
mod free;
mod grid;
mod incumbent;
mod layers;
mod link;
mod mix;
mod network;
mod node;
mod ordered;
mod pool;
mod prices;
mod pricing;
mod scan;
mod scout;
mod shelf;
mod shortlist;
mod standing;
mod subsets;
mod survey;
mod task;
#[cfg(test)]
mod tests;
mod track;
mod tree;
mod vector;
mod walks;

use super::Outcome;
use crate::control::{Control, Stop};
use crate::error::Result;
use crate::model::plan::Status;
use crate::model::problem::Problem;
use crate::model::settings::Order;
pub(crate) use cache::Cache;
use catalogue::Catalogue;
use prices::Prices;
use standing::Standing;
use task::Task;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Best,
    /// Any plan will do: the question is whether there is one.
    Any,
    /// A good plan with little effort, and no proof.
    Good,
}

pub(crate) fn solve(problem: &Problem, goal: Goal, cache: &Cache, control: &Control) -> Result<Outcome> {
    let settings = &problem.settings;
    let Some(task) = Task::new(problem) else { return Ok(Outcome::new(Status::Infeasible, None, None)) };
    let mut standing = Standing::new(&task, goal);
    let ended =
        if settings.order == Order::Free && (1..=subsets::MOST_PIECES).contains(&settings.precut.len()) {
            problem
                .placements(control)?
                .and_then(|placements| subsets::solve(&task, &placements, &mut standing, control))
        } else {
            solve_by_catalogue(&task, cache, &mut standing, control)
        };
    Ok(standing.outcome(ended.err()))
}

fn solve_by_catalogue(
    task: &Task,
    cache: &Cache,
    standing: &mut Standing,
    control: &Control,
) -> std::result::Result<(), Stop> {
    let hint = coarse::prepare(task, standing, control)?;
    if !standing.is_settled() {
        search(task, &*cache.catalogue(task.problem, control)?, hint, standing, control)?;
    }
    Ok(())
}

/// Returns prices from which a search of a finer catalogue can start.
fn search(
    task: &Task,
    catalogue: &Catalogue,
    hint: Option<Prices>,
    standing: &mut Standing,
    control: &Control,
) -> std::result::Result<Prices, Stop> {
    if task.problem.settings.order == Order::Free {
        return free::solve(task, catalogue, hint, standing, control);
    }
    ordered::solve(task, catalogue, standing, control)?;
    Ok(Prices::free(task.bone_points()))
}
