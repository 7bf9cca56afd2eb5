//! One node of the search: raise its bound, drop the arcs that cannot help, and close or split it.

use super::beam;
use super::bounds::Bounds;
use super::branch::Split;
use super::bundle::{Bundle, Effort};
use super::incumbent::Incumbent;
use super::knob;
use super::layers::Layers;
use super::network::Network;
use super::prices::Prices;
use super::task::Task;
use crate::control::{Control, Stop};

pub(super) struct Node {
    pub layers: Layers,
    pub prices: Prices,
    pub bundle: Bundle,
    /// No plan made of these arcs costs less.
    pub bound: f64,
    /// The most promising arcs. Prices are tuned on these, and then tried on all.
    core: Layers,
}

impl Node {
    pub fn root(layers: Layers, prices: Prices, bundle: Bundle, bound: f64) -> Self {
        Self { layers, prices, bundle, bound, core: Layers::default() }
    }

    pub fn half(&self, split: &Split, high: bool) -> Self {
        let bundle = self.bundle.half(split, high);
        let [layers, core] = [&self.layers, &self.core]
            .map(|layers| layers.filtered(|layer, arc| split.allows(high, layer, arc)));
        Self { layers, prices: self.prices.clone(), bundle, bound: self.bound, core }
    }

    /// `None` if the arcs make no plan that beats the incumbent.
    pub fn evaluate(
        mut self,
        task: &Task,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> Result<Option<(Self, Split)>, Stop> {
        super::count(3, 1);
        let core_size = knob!("CORE", 1000.0) as usize;
        let effort = Effort {
            steps: knob!("STEPS", 30.0) as usize,
            patience: knob!("PAT", 0.05),
            ambition: knob!("RISE", 0.05),
        };
        let mut reached = f64::NEG_INFINITY;
        for round in 0.. {
            let whole = self.layers.len() <= (core_size as f64 * knob!("BIG", 1.5)) as usize;
            let (trial, promised) = if whole || self.core.len() > 0 {
                let mut network = Network::new(task, if whole { &self.layers } else { &self.core });
                let effort = Effort {
                    steps: effort.steps + (self.layers.len() / knob!("MORE", 5000.0) as usize).min(100),
                    ..effort
                };
                self.bundle.ascend(task, &mut network, &self.prices, &effort, incumbent, control)
            } else {
                (self.prices.clone(), f64::INFINITY)
            };
            if whole && promised >= incumbent.cutoff {
                return Ok(None);
            }
            let bounds = Bounds::new(task, &self.layers, &trial, incumbent.cutoff, control)?;
            let gain = bounds.least - self.bound;
            if bounds.least > reached && (gain > 0.0 || round > 0 || knob!("TRUST", 0.0) > 0.0) {
                (reached, self.prices) = (bounds.least, trial.clone());
            }
            self.bound = self.bound.max(bounds.least);
            if self.bound >= incumbent.cutoff {
                return Ok(None);
            }
            let gap = (incumbent.cutoff - self.bound).min(effort.ambition * self.bound.abs().max(task.scale));
            let missed = promised.min(incumbent.cutoff) - bounds.least > knob!("MISS", 0.3) * gap;
            let last = (gain < knob!("STALL", 0.5) * gap && !missed) || round >= knob!("NR", 12.0) as usize;
            let width = knob!("BEAM", 100.0) as usize;
            if (last || whole) && beam::search(task, &self.layers, &trial, &bounds, width, incumbent) {
                return Ok(None);
            }
            let limit = incumbent.cutoff;
            let fresh = self.layers.best(
                &bounds.through,
                limit,
                if missed && promised.is_finite() {
                    (core_size as f64 * knob!("FRESH", 0.5)) as usize
                } else {
                    core_size
                },
            );
            self.layers.retain_below(&bounds.through, limit);
            if missed && promised.is_finite() {
                self.bundle.shorten_stride();
                self.core.merge(&Layers::of_walks(self.bundle.walks.iter().map(|walk| walk.arcs.as_slice())));
                self.core = self.layers.nearly_common(&self.core);
                self.core.merge(&fresh);
                self.bundle.walks.retain(|walk| self.core.holds(&walk.arcs));
            } else {
                self.core = fresh;
                self.bundle.walks.retain(|walk| walk.value(&trial) < limit);
            }
            if knob!("TRACE", 0.0) > 0.6 {
                super::trace!(
                    "   round {round} arcs {} bound {:.4} reached {:.4} promised {promised:.4} ub {limit:.4}",
                    self.layers.len(),
                    self.bound,
                    bounds.least
                );
            }
            if last {
                break;
            }
        }
        let forbids = |split: &Split, high: bool| {
            self.layers
                .arcs()
                .iter()
                .enumerate()
                .any(|(layer, arcs)| arcs.iter().any(|arc| !split.allows(high, layer, arc)))
        };
        let mut splits = Split::of_walks(&self.bundle.walks);
        let tries = (knob!("SB0", 1.0) + self.layers.len() as f64 / knob!("SB", 1e9)).min(knob!("SBMAX", 6.0))
            as usize;
        splits.retain(|split| forbids(split, false) && forbids(split, true));
        splits.truncate(tries);
        if splits.len() > 1 {
            let effort = Effort { steps: knob!("SBSTEPS", 12.0) as usize, ..effort };
            let gap = (incumbent.cutoff - self.bound).min(self.bound.abs().max(task.scale));
            let mut score = |split: &Split| -> f64 {
                let gain = |high: bool| {
                    let (core, mut bundle) = (
                        self.core.filtered(|layer, arc| split.allows(high, layer, arc)),
                        self.bundle.half(split, high),
                    );
                    let (_, bound) = bundle.ascend(
                        task,
                        &mut Network::new(task, &core),
                        &self.prices,
                        &effort,
                        incumbent,
                        control,
                    );
                    (bound - self.bound).clamp(0.01 * gap, gap)
                };
                [false, true].map(gain).iter().product()
            };
            let scores: Vec<f64> = splits.iter().map(&mut score).collect();
            let best = (0..splits.len())
                .rev()
                .max_by(|&one, &other| scores[one].total_cmp(&scores[other]))
                .unwrap_or(0);
            splits.swap(0, best);
        }
        let Some(split) = splits.first().copied().or_else(|| Split::of_fullest_layer(&self.layers)) else {
            // One arc to a layer makes at most one start, so a beam of that width misses nothing.
            let bounds = Bounds::new(task, &self.layers, &self.prices, incumbent.cutoff, control)?;
            beam::search(task, &self.layers, &self.prices, &bounds, 1, incumbent);
            return Ok(None);
        };
        if knob!("TRACE", 0.0) > 0.55 {
            eprintln!("NODE bound {:.3} arcs {} {split:?}", self.bound, self.layers.len());
        }
        if knob!("DUMP", 0.0) > 0.0 && self.layers.len() > 20000 {
            for w in self.bundle.walks.iter().filter(|w| w.share > 0.025) {
                eprintln!(
                    "   {:.2} {}",
                    w.share,
                    w.arcs
                        .iter()
                        .map(|a| format!("{}:{}@{}:{}", a.a(), a.b(), a.l(), a.r()))
                        .collect::<Vec<_>>()
                        .join(" ")
                );
            }
        }
        Ok(Some((self, split)))
    }
}
