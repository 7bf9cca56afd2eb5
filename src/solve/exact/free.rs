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
use super::scout::{REACH, Scout};
use super::shortlist::{MOST_ARCS, Shortlist};
use super::standing::Standing;
use super::survey::Survey;
use super::task::Task;
use super::tree::Tree;
use super::{Goal, coarse, ordered};
use crate::control::{Control, Stop};

/// The first list has about this many arcs, and each later one so many times more.
const FIRST_LIST: usize = 8000;
const LIST_GROWTH: usize = 10;

/// A list that is no proof gets about this many nodes, and more while the best plan is poor.
const TRIAL_NODES: usize = 30;

/// Returns the prices, which are a good `hint` for a finer catalogue.
pub(super) fn solve(
    task: &Task,
    catalogue: &Catalogue,
    hint: Option<Prices>,
    standing: &mut Standing,
    control: &Control,
) -> Result<Prices, Stop> {
    let scanner = Scanner::new(task, catalogue);
    let mut scout = Scout::new(&scanner, hint.is_some());
    let (mut survey, mut bundle) = price_bone(&scanner, hint, &mut scout, standing, control)?;
    bundle.walks.retain(|walk| !walk.arcs.windows(2).any(|pair| pair[0].shares_bone_with(&pair[1])));
    let mut start = (survey.prices.clone(), bundle);
    let (mut most, mut tried_in_order) = (FIRST_LIST, false);
    while !standing.is_settled() {
        search_list(&survey, most, &mut start, &mut scout, standing, control)?;
        if standing.is_settled() || most == MOST_ARCS || standing.goal == Goal::Good {
            break;
        }
        // Where very many placements tie, as on arcs of circles, a list shows too few of them.
        let far_off = standing.incumbent.cutoff - survey.bound > 0.3 * survey.bound.abs();
        if (far_off || most > FIRST_LIST)
            && catalogue.is_stored
            && !std::mem::replace(&mut tried_in_order, true)
        {
            ordered::seed(&scanner, standing, control)?;
        }
        scout.nudge(&survey.prices, &mut standing.incumbent, control)?;
        if most > FIRST_LIST {
            // A whole solve near the best plan finds more than a nudge, and by now costs little beside a list.
            coarse::refine(task, &survey.prices, REACH, 1, standing, control)?;
        }
        most = (most * LIST_GROWTH).min(MOST_ARCS);
        survey.sharpen(survey.limit_for_spans(standing.incumbent.cutoff, most / 4), usize::MAX, control)?;
        standing.raise(survey.bound, control);
    }
    Ok(survey.prices)
}

/// Searches about the `most` best arcs: to the end if that is a proof, and otherwise for a while.
/// The root's prices and bundle are taken from `start`, and left there for the next list.
fn search_list(
    survey: &Survey,
    most: usize,
    start: &mut (Prices, Bundle),
    scout: &mut Scout,
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    let Shortlist { layers, complete_below } =
        Shortlist::new(survey, standing.incumbent.cutoff, most, control)?;
    let (prices, mut bundle) = start.clone();
    bundle.walks.retain(|walk| walk.value(&survey.prices) < complete_below);
    let root = Node::root(layers, prices, bundle, survey.bound);
    let mut tree = Tree::new(survey.scanner.task, root, &mut standing.incumbent, control)?;
    if let Some(root) = tree.oldest() {
        *start = (root.prices.clone(), root.bundle.clone());
    }
    let earlier_nodes = standing.nodes;
    loop {
        standing.nodes = earlier_nodes + tree.nodes;
        standing.raise(tree.bound().min(complete_below), control);
        let cutoff = standing.incumbent.cutoff;
        let is_proof = standing.goal != Goal::Good && (most == MOST_ARCS || complete_below >= cutoff);
        // Going on with a poor plan would make the next list far longer than it need be.
        let is_poor = most > FIRST_LIST && cutoff - survey.bound > 1.5 * (complete_below - survey.bound);
        let nodes = if is_poor { 5 * TRIAL_NODES } else { TRIAL_NODES };
        if tree.is_finished() || standing.is_settled() || (!is_proof && tree.nodes > nodes) {
            return Ok(());
        }
        scout.nudge(&survey.prices, &mut standing.incumbent, control)?;
        // A later trial is there because the plan is poor, and so must dive.
        let is_broad = is_proof || most == FIRST_LIST;
        tree.grow(is_broad, &mut standing.incumbent, control)?;
    }
}
