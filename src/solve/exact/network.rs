//! Shortest walks through listed arcs, with the bone priced and no neighbours sharing any.

use super::bundle::Relaxation;
use super::layers::{Arc, Layers, PerArc};
use super::link::Link;
use super::prices::Prices;
use super::task::Task;

pub(super) struct Network<'a> {
    task: &'a Task<'a>,
    layers: &'a [Vec<Arc>],
    /// From each layer to the next.
    links: Vec<Link<'a>>,
    /// The cost of going from each arc to the template's end.
    finish: PerArc,
    /// The least cost of a walk up to and including each arc.
    values: PerArc,
}

/// What the walks from both ends say about each arc.
pub(super) struct Bounds {
    /// No plan made of these arcs costs less.
    pub least: f64,
    /// No such plan that uses the arc costs less.
    pub through: PerArc,
    /// The least cost of finishing after the arc.
    pub after: PerArc,
}

impl<'a> Network<'a> {
    pub fn new(task: &'a Task, layers: &'a Layers) -> Self {
        let (track, values, layers) = (&task.track, layers.zeros(), layers.arcs());
        let links = layers
            .windows(2)
            .map(|pair| Link::new(track, &pair[0], &pair[1], false, task.bone_points()))
            .collect();
        let finish = layers
            .iter()
            .map(|arcs| arcs.iter().map(|arc| track.step(arc.r.into(), track.end())).collect())
            .collect();
        Self { task, layers, links, finish, values }
    }

    /// The arc of this layer that `next` best follows.
    fn best_before(&self, layer: usize, next: &Arc) -> Arc {
        let (track, l) = (&self.task.track, usize::from(next.l));
        let mut best = (f64::INFINITY, 0);
        for (index, (arc, &value)) in self.layers[layer].iter().zip(&self.values[layer]).enumerate() {
            if value < best.0 {
                let value = value + track.step(arc.r.into(), l);
                if value < best.0 && !arc.shares_bone_with(next) {
                    best = (value, index);
                }
            }
        }
        self.layers[layer][best.1]
    }

    pub fn bounds(&mut self, prices: &Prices) -> Bounds {
        let least = self.shortest(prices, &mut Vec::new());
        let mut after = self.finish.clone();
        for layer in (1..self.layers.len()).rev() {
            let (arcs, earlier) = (&self.layers[layer], &self.layers[layer - 1]);
            let values: Vec<f64> =
                arcs.iter().zip(&after[layer]).map(|(arc, after)| after + prices.charge(arc)).collect();
            Link::new(&self.task.reversed_track, arcs, earlier, true, self.task.bone_points())
                .relay(&values, &mut after[layer - 1]);
        }
        let sums = |(values, after): (&Vec<f64>, &Vec<f64>)| {
            values.iter().zip(after).map(|(value, after)| value + after - prices.total()).collect()
        };
        Bounds { least, through: self.values.iter().zip(&after).map(sums).collect(), after }
    }
}

impl Relaxation for Network<'_> {
    fn shortest(&mut self, prices: &Prices, walk: &mut Vec<Arc>) -> f64 {
        let track = &self.task.track;
        let mut best = (track.step(0, track.end()), None);
        for (layer, arcs) in self.layers.iter().enumerate() {
            super::count(4, arcs.len());
            let (done, rest) = self.values.split_at_mut(layer);
            let values = &mut rest[0];
            if let Some(before) = done.last() {
                values.fill(f64::INFINITY);
                self.links[layer - 1].relay(before, values);
            } else {
                values.iter_mut().zip(arcs).for_each(|(value, arc)| *value = track.step(0, arc.l.into()));
            }
            for ((value, arc), finish) in values.iter_mut().zip(arcs).zip(&self.finish[layer]) {
                *value += prices.charge(arc);
                if *value + finish < best.0 {
                    best = (*value + finish, Some((layer, arc)));
                }
            }
        }
        walk.clear();
        if let Some((last, &arc)) = best.1 {
            walk.resize(last + 1, arc);
            for layer in (0..last).rev() {
                walk[layer] = self.best_before(layer, &walk[layer + 1]);
            }
        }
        best.0 - prices.total()
    }
}
