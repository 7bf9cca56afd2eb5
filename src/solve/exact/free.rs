//! Free order: price the bone, shortlist the placements that can still help, and search those.

use super::catalogue::Catalogue;
use super::layers::Layers;
use super::network::{Network, Relaxation};
use super::prices::Prices;
use super::standing::Standing;
use super::survey::Survey;
use super::task::Task;
use super::tree::Tree;
use super::volume::ascend;
use super::{beam, knob, trace};
use crate::control::{Control, Stop};

const MOST_ARCS: usize = 4_000_000;

pub(super) fn solve(
    task: &Task,
    catalogue: &Catalogue,
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    trace!("catalogue");
    let (prices, survey) = price_bone(task, catalogue, standing, control)?;
    let mut most = knob!("FIRST", 4000.0) as usize;
    let mut start = prices;
    while !standing.is_settled() {
        let shortlist = survey.shortlist(standing.incumbent.cutoff, most, control)?;
        let last = shortlist.complete_below >= standing.incumbent.cutoff || most == MOST_ARCS;
        trace!(
            "shortlist {} below {:.3} ub {:.3}",
            shortlist.layers.len(),
            shortlist.complete_below,
            standing.incumbent.cost
        );
        let mut tree =
            Tree::new(task, shortlist.layers, start.clone(), f64::INFINITY, &mut standing.incumbent, control);
        if let Some(root) = tree.open().first() {
            trace!("root {:.3} arcs {} ub {:.3}", root.bound, root.layers.len(), standing.incumbent.cost);
            if knob!("WARM", 0.0) > 0.0 {
                start = root.prices.clone();
            }
        }
        loop {
            standing.raise(tree.bound().min(shortlist.complete_below), control);
            control.check()?;
            let covered = shortlist.complete_below >= standing.incumbent.cutoff;
            if tree.is_finished()
                || standing.is_settled()
                || (!last && !covered && tree.nodes > knob!("NODES", 16.0) as usize)
            {
                break;
            }
            tree.grow(&mut standing.incumbent, control);
        }
        standing.nodes += tree.nodes;
        trace!("tree {} nodes ub {:.3}", tree.nodes, standing.incumbent.cost);
        if most == MOST_ARCS {
            break;
        }
        most = (most * knob!("WIDEN", 8.0) as usize).min(MOST_ARCS);
    }
    Ok(())
}

/// Column generation: prices are tuned on a pool of arcs, and a survey at those prices both proves
/// a bound and finds the arcs that the pool lacks.
fn price_bone<'a>(
    task: &'a Task,
    catalogue: &'a Catalogue,
    standing: &mut Standing,
    control: &Control,
) -> Result<(Prices, Survey<'a>), Stop> {
    let mut prices = Prices::new((1..task.bone_points()).map(|_| 0.0));
    let mut best: Option<(Prices, Survey)> = None;
    let mut pool = Layers::default();
    let mut promised = f64::INFINITY;
    let mut round = 0;
    loop {
        let survey = Survey::new(task, catalogue, &prices, control)?;
        standing.raise(survey.bound, control);
        trace!(
            "survey {:.3} promised {:.3} pool {} ub {:.3}",
            survey.bound,
            promised,
            pool.len(),
            standing.incumbent.cost
        );
        round += 1;
        let converged = promised - survey.bound < knob!("CONV", 0.08) * survey.bound;
        let done = converged || standing.is_settled() || round >= knob!("ROUNDS", 20.0) as usize;
        if !done {
            pool.merge(
                &survey.shortlist(standing.incumbent.cutoff, knob!("ADD", 1000.0) as usize, control)?.layers,
            );
        }
        let kept = match best.take() {
            Some(best) if best.1.bound >= survey.bound => best,
            _ => (prices, survey),
        };
        if done {
            return Ok(kept);
        }
        let mut network = Network::new(task, &pool, Relaxation::Plain);
        let ascent = ascend(
            task,
            &mut network,
            &kept.0,
            knob!("PSTEPS", 40.0) as usize,
            f64::INFINITY,
            &mut standing.incumbent,
        );
        let bounds = network.bounds(&ascent.prices);
        beam::search(
            task,
            &pool,
            &ascent.prices,
            &bounds,
            knob!("PBEAM", 30.0) as usize,
            f64::INFINITY,
            &mut standing.incumbent,
        );
        pool = pool.best(&bounds.through, f64::INFINITY, knob!("POOL", 3000.0) as usize);
        (prices, promised) = (ascent.prices, ascent.bound);
        best = Some(kept);
    }
}
