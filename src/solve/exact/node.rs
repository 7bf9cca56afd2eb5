//! One node of the search: raise its bound, drop the arcs that cannot help, and close or split it.

use super::beam;
use super::branch::Split;
use super::incumbent::Incumbent;
use super::knob;
use super::layers::Layers;
use super::network::{Network, Relaxation::Neighbours};
use super::prices::Prices;
use super::task::Task;
use super::volume::ascend;
use crate::control::Control;

/// A node that is still open.
pub(super) struct Node {
    pub layers: Layers,
    pub prices: Prices,
    pub bound: f64,
    pub split: Split,
}

/// `None` if the arcs make no plan below `cutoff` that beats the incumbent.
pub(super) fn evaluate(
    task: &Task,
    mut layers: Layers,
    mut prices: Prices,
    mut bound: f64,
    cutoff: f64,
    incumbent: &mut Incumbent,
    control: &Control,
) -> Option<Node> {
    super::count(3, 1);
    let core_size = knob!("CORE", 1500.0) as usize;
    let mut core = Layers::default();
    let mut split = None;
    let mut trial = prices.clone();
    let mut reached = f64::NEG_INFINITY;
    for round in 0.. {
        super::count(4, layers.len());
        let bounds = Network::new(task, &layers, Neighbours).bounds(&trial);
        let gain = bounds.least - reached;
        if gain > 0.0 {
            (reached, prices) = (bounds.least, trial.clone());
        }
        bound = bound.max(reached);
        if bound >= cutoff.min(incumbent.cutoff) {
            return None;
        }
        if round > 0
            && beam::search(task, &layers, &trial, &bounds, knob!("BEAM", 30.0) as usize, cutoff, incumbent)
        {
            return None;
        }
        let limit = cutoff.min(incumbent.cutoff);
        let fresh = layers.best(&bounds.through, limit, core_size);
        layers = layers.best(&bounds.through, limit, usize::MAX);
        let large = layers.len() > core_size * knob!("BIG", 2.0) as usize;
        let min_rounds = if large { knob!("MINR", 2.0) as usize } else { 1 };
        if control.check().is_err() || (round >= min_rounds && gain < knob!("STALL", 0.3) * (limit - bound)) {
            break;
        }
        if large {
            core.merge(&fresh);
        } else {
            core = layers.clone();
        }
        let ascent = ascend(
            task,
            &mut Network::new(task, &core, Neighbours),
            &prices,
            knob!("STEPS", 30.0) as usize,
            cutoff,
            incumbent,
        );
        if !large && ascent.bound >= cutoff.min(incumbent.cutoff) {
            return None;
        }
        split = Split::of_shares(&core, &ascent.shares);
        if large {
            let bounds = Network::new(task, &core, Neighbours).bounds(&ascent.prices);
            core = core.best(&bounds.through, f64::INFINITY, core_size);
        }
        trial = ascent.prices;
    }
    let parts =
        |split: &Split| [false, true].iter().all(|&high| split.half(&layers, high).len() < layers.len());
    let Some(split) = split.filter(parts).or_else(|| Split::of_fullest_layer(&layers)) else {
        // One arc to a layer makes at most one start, so a beam of that width misses nothing.
        let bounds = Network::new(task, &layers, Neighbours).bounds(&prices);
        beam::search(task, &layers, &prices, &bounds, 1, cutoff, incumbent);
        return None;
    };
    Some(Node { layers, prices, bound, split })
}
