//! Free order: price the bone, shortlist the placements that can still help, and search those.
//!
//! How many can help depends on the best plan known. So short lists are searched first, for a good
//! plan, until a list holds every placement that could beat it. That search is the proof.

use super::bundle::Bundle;
use super::catalogue::Catalogue;
use super::node::Node;
use super::prices::Prices;
use super::pricing::price_bone;
use super::scan::Scanner;
use super::shortlist::{MOST_ARCS, Shortlist};
use super::standing::Standing;
use super::survey::Survey;
use super::task::Task;
use super::tree::Tree;
use super::{Goal, coarse, knob, ordered, trace};
use crate::control::{Control, Stop};

/// Returns the prices, which are a good `hint` for a finer catalogue.
pub(super) fn solve(
    task: &Task,
    catalogue: &Catalogue,
    hint: Option<Prices>,
    standing: &mut Standing,
    control: &Control,
) -> Result<Prices, Stop> {
    trace!("catalogue");
    let scanner = Scanner::new(task, catalogue);
    let (mut survey, mut bundle) = price_bone(&scanner, hint, standing, control)?;
    bundle.walks.retain(|walk| !walk.arcs.windows(2).any(|pair| pair[0].shares_bone_with(&pair[1])));
    let mut start = (survey.prices.clone(), bundle);
    let (mut most, mut tried_in_order) = (knob!("FIRST", 8000.0) as usize, false);
    for stage in 0.. {
        if standing.is_settled() {
            break;
        }
        search_list(&survey, most, &mut start, standing, control)?;
        if standing.is_settled()
            || most == MOST_ARCS
            || (standing.goal == Goal::Good && stage >= knob!("GOODSTAGES", 0.0) as usize)
        {
            break;
        }
        // Where very many placements tie, as on arcs of circles, a list shows too few of them.
        let far_off = standing.incumbent.cutoff - survey.bound > knob!("STRUGGLE", 0.3) * survey.bound.abs();
        if (far_off || stage > 0) && catalogue.is_stored && !std::mem::replace(&mut tried_in_order, true) {
            ordered::seed(&scanner, standing, control)?;
            trace!("in order ub {:.3}", standing.incumbent.cost);
        }
        if knob!("NEARBY", 0.0) > 0.0 && standing.goal != Goal::Good {
            coarse::refine(task, &survey.prices, knob!("NEARBY", 0.0) as usize, 1, standing, control)?;
        }
        most = (most * knob!("WIDEN", 12.0) as usize).min(MOST_ARCS);
        survey.sharpen(survey.limit_for_spans(standing.incumbent.cutoff, most / 4), usize::MAX, control)?;
        standing.raise(survey.bound, control);
        trace!("sharpened {:.3}", survey.bound);
    }
    Ok(survey.prices)
}

/// Searches about the `most` best arcs: to the end if that is a proof, and otherwise for a while.
/// The root's prices and bundle are taken from `start`, and left there for the next list.
fn search_list(
    survey: &Survey,
    most: usize,
    start: &mut (Prices, Bundle),
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    let Shortlist { layers, complete_below } =
        Shortlist::new(survey, standing.incumbent.cutoff, most, control)?;
    trace!("shortlist {} below {:.3} ub {:.3}", layers.len(), complete_below, standing.incumbent.cost);
    let (prices, mut bundle) = start.clone();
    bundle.walks.retain(|walk| walk.value(&survey.prices) < complete_below);
    let mut tree = Tree::new(
        survey.scanner.task,
        Node::root(layers, prices, bundle, survey.bound),
        &mut standing.incumbent,
        control,
    )?;
    if let Some((root, _)) = tree.open().first() {
        trace!("root {:.3} arcs {} ub {:.3}", root.bound, root.layers.len(), standing.incumbent.cost);
        *start = (root.prices.clone(), root.bundle.clone());
    }
    standing.nodes += 1;
    loop {
        standing.raise(tree.bound().min(complete_below), control);
        if knob!("WORK", 0.0) > 0.0 && super::work() > knob!("WORK", 0.0) {
            return Err(Stop::TimeLimit);
        }
        let is_proof =
            standing.goal != Goal::Good && (most == MOST_ARCS || complete_below >= standing.incumbent.cutoff);
        if tree.is_finished()
            || standing.is_settled()
            || (!is_proof && tree.nodes > knob!("NODES", 30.0) as usize)
        {
            trace!("tree {} nodes bound {:.3} ub {:.3}", tree.nodes, tree.bound(), standing.incumbent.cost);
            return Ok(());
        }
        let before = tree.nodes;
        tree.grow(&mut standing.incumbent, control)?;
        standing.nodes += tree.nodes - before;
    }
}
