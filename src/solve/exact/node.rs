//! One node of the search: raise its bound, drop the arcs that cannot help, and close or split it.

use super::beam;
use super::branch::Split;
use super::bundle::{Bundle, Effort};
use super::incumbent::Incumbent;
use super::knob;
use super::layers::Layers;
use super::network::Network;
use super::prices::Prices;
use super::task::Task;
use crate::control::Control;

pub(super) struct Node {
    pub layers: Layers,
    pub prices: Prices,
    pub bundle: Bundle,
    /// No plan made of these arcs costs less.
    pub bound: f64,
}

impl Node {
    pub fn half(&self, split: &Split, high: bool) -> Self {
        let mut bundle = self.bundle.clone();
        bundle
            .walks
            .retain(|walk| walk.arcs.iter().enumerate().all(|(layer, arc)| split.allows(high, layer, arc)));
        let layers = self.layers.filtered(|layer, _, arc| split.allows(high, layer, arc));
        Self { layers, prices: self.prices.clone(), bundle, bound: self.bound }
    }

    /// `None` if the arcs make no plan that beats the incumbent.
    pub fn evaluate(
        mut self,
        task: &Task,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> Option<(Self, Split)> {
        super::count(3, 1);
        let core_size = knob!("CORE", 1500.0) as usize;
        let effort = Effort { steps: knob!("STEPS", 30.0) as usize, patience: knob!("PAT", 0.05) };
        let mut core = Layers::default();
        let mut trial = self.prices.clone();
        let (mut reached, mut promised) = (f64::NEG_INFINITY, f64::INFINITY);
        for round in 0.. {
            let bounds = Network::new(task, &self.layers).bounds(&trial);
            let gain = bounds.least - reached;
            if gain > 0.0 {
                (reached, self.prices) = (bounds.least, trial.clone());
            }
            self.bound = self.bound.max(reached);
            let width = knob!("BEAM", 30.0) as usize;
            if self.bound >= incumbent.cutoff
                || (round > 0 && beam::search(task, &self.layers, &trial, &bounds, width, incumbent))
            {
                return None;
            }
            let limit = incumbent.cutoff;
            let large = bounds.through.iter().flatten().filter(|&&bound| bound < limit).count()
                > (core_size as f64 * knob!("BIG", 2.0)) as usize;
            let fresh = large.then(|| self.layers.best(&bounds.through, limit, core_size));
            self.layers = self.layers.filtered(|layer, index, _| bounds.through[layer][index] < limit);
            self.bundle.walks.retain(|walk| walk.value(&trial) < limit);
            if knob!("TRACE", 0.0) > 0.6 {
                super::trace!(
                    "   round {round} arcs {} reached {:.4} promised {promised:.4} ub {limit:.4}",
                    self.layers.len(),
                    bounds.least
                );
            }
            let gap = (limit - self.bound).min(self.bound.abs().max(task.scale));
            let stalled = gain < knob!("STALL", 0.3) * gap && promised - reached < knob!("MISS", 0.3) * gap;
            if control.check().is_err() || stalled || round >= knob!("NR", 12.0) as usize {
                break;
            }
            if let Some(fresh) = &fresh {
                core.merge(fresh);
            }
            let mut network = Network::new(task, if large { &core } else { &self.layers });
            (trial, promised) =
                self.bundle.ascend(task, &mut network, &self.prices, &effort, incumbent, control);
            if large {
                let through = network.bounds(&trial).through;
                core = core.best(&through, f64::INFINITY, core_size);
            } else if promised >= incumbent.cutoff {
                return None;
            }
        }
        let forbids = |split: &Split, high: bool| {
            self.layers
                .arcs()
                .iter()
                .enumerate()
                .any(|(layer, arcs)| arcs.iter().any(|arc| !split.allows(high, layer, arc)))
        };
        let split =
            Split::of_walks(&self.bundle.walks).filter(|split| forbids(split, false) && forbids(split, true));
        let Some(split) = split.or_else(|| Split::of_fullest_layer(&self.layers)) else {
            // One arc to a layer makes at most one start, so a beam of that width misses nothing.
            let bounds = Network::new(task, &self.layers).bounds(&self.prices);
            beam::search(task, &self.layers, &self.prices, &bounds, 1, incumbent);
            return None;
        };
        Some((self, split))
    }
}
