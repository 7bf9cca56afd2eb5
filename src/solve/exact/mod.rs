//! The exact solver.

mod beam;
mod blocks;
mod bounds;
mod branch;
mod bundle;
mod cache;
mod catalogue;
mod coarse;
mod costs;
mod free;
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
mod shelf;
mod shortlist;
mod standing;
mod subsets;
mod survey;
mod task;
mod track;
mod tree;
mod vector;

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
    trace!("start");
    let ended =
        if settings.order == Order::Free && (1..=subsets::MOST_PIECES).contains(&settings.precut.len()) {
            problem
                .placements(control)?
                .and_then(|placements| subsets::solve(&task, &placements, &mut standing, control))
        } else {
            solve_by_catalogue(&task, cache, &mut standing, control)
        };
    let work = work();
    let counts = COUNTS.iter().map(|c| c.swap(0, std::sync::atomic::Ordering::Relaxed)).collect::<Vec<_>>();
    trace!("end {counts:?} work {work:.0}");
    let mut outcome = standing.outcome(ended.err());
    if knob!("WORK", 0.0) > 0.0 {
        outcome.statistics.insert("work".into(), work);
    }
    Ok(outcome)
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

// TUNING
static COUNTS: [std::sync::atomic::AtomicUsize; 7] = [const { std::sync::atomic::AtomicUsize::new(0) }; 7];
fn count(i: usize, n: usize) {
    if knob!("TRACE", 0.0) + knob!("WORK", 0.0) > 0.0 {
        COUNTS[i].fetch_add(n, std::sync::atomic::Ordering::Relaxed);
    }
}
fn work() -> f64 {
    COUNTS
        .iter()
        .zip([6.0, 15000.0, 4.0, 60000.0, 60.0, 28.0, 300.0])
        .map(|(c, w)| c.load(std::sync::atomic::Ordering::Relaxed) as f64 * w)
        .sum::<f64>()
        / 1e6
}
static T0: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
macro_rules! knob {
    ($n:literal, $d:expr) => {{
        static V: std::sync::LazyLock<f64> =
            std::sync::LazyLock::new(|| std::env::var($n).map_or($d, |v| v.parse().unwrap()));
        *V
    }};
}
macro_rules! trace { ($($t:tt)*) => { if $crate::solve::exact::knob!("TRACE", 0.0) > 0.0 { eprintln!("{:8.2} {}", $crate::solve::exact::T0.elapsed().as_secs_f64()*1e3, format!($($t)*)); } } }
use {knob, trace};
