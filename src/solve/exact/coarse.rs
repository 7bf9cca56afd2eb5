//! Good plans on finely sampled curves, from solves that use only some of their points.

use super::catalogue::Catalogue;
use super::grid::Grid;
use super::prices::Prices;
use super::standing::Standing;
use super::task::Task;
use super::{Goal, search};
use crate::control::{Control, Stop};
use crate::model::problem::Fits;

/// A solve on this many points of each curve takes a fraction of a second.
const POINTS: usize = 200;

/// If the curves are fine enough to need it, finds a good plan, and prices to start from.
pub(super) fn prepare(
    task: &Task,
    standing: &mut Standing,
    control: &Control,
) -> Result<Option<Prices>, Stop> {
    let settings = &task.problem.settings;
    let step = (task.track.end() + POINTS / 2) / POINTS;
    if step < 2
        || settings.cut_stride > step
        || !settings.precut.is_empty()
        || matches!(task.problem.fits, Fits::Given(_))
    {
        return Ok(None);
    }
    let mut grid = Grid::lattice(task, step.next_multiple_of(settings.cut_stride), step);
    grid.add_around(&settings.pin, 0);
    let prices = solve_on(task, &grid, None, standing, control)?;
    refine(
        task,
        &prices,
        (POINTS / 4 / (task.pieces + 1)).clamp(step, 3 * step),
        step - 1,
        standing,
        control,
    )?;
    Ok(Some(prices))
}

/// Solves again with cuts and spans that end near the incumbent's, for as long as that helps.
pub(super) fn refine(
    task: &Task,
    prices: &Prices,
    reach: usize,
    rounds: usize,
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    for _ in 0..rounds {
        let Some(plan) = standing.incumbent.plan.as_deref().filter(|_| !standing.is_settled()) else { break };
        let grid = Grid::around(task, plan, reach);
        let to_beat = standing.incumbent.cutoff;
        solve_on(task, &grid, Some(prices.clone()), standing, control)?;
        if standing.incumbent.cost >= to_beat {
            break;
        }
    }
    Ok(())
}

/// Its plan holds for all the points, but its bound does not.
fn solve_on(
    task: &Task,
    grid: &Grid,
    hint: Option<Prices>,
    standing: &mut Standing,
    control: &Control,
) -> Result<Prices, Stop> {
    let side_control = control.side_task(control.remaining());
    let mut side = Standing::new(task, Goal::Good);
    side.incumbent = standing.incumbent.clone();
    let prices = Catalogue::new(task.problem, Some(grid), control)
        .and_then(|catalogue| search(task, &catalogue, hint, &mut side, &side_control));
    standing.incumbent = side.incumbent;
    standing.raise(0.0, control);
    prices
}
