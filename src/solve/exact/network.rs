//! Shortest walks through listed arcs, with the bone priced.

use super::layers::{Arc, Layers, PerArc};
use super::link::Link;
use super::prices::Prices;
use super::task::Task;
use super::track::least;

/// Which rule on bone a walk keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relaxation {
    /// None. Its prices suit a survey of the whole catalogue.
    Plain,
    /// Neighbours share no bone.
    Neighbours,
}

pub(super) struct Network<'a> {
    task: &'a Task<'a>,
    layers: &'a [Vec<Arc>],
    relaxation: Relaxation,
    /// From each layer to the next; none in the plain relaxation.
    links: Vec<Link<'a>>,
    /// The cost of going from each arc to the template's end.
    finish: PerArc,
    /// The least cost of a walk up to and including each arc.
    values: PerArc,
    ends: Vec<f64>,
    starts: Vec<f64>,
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
    pub fn new(task: &'a Task, layers: &'a Layers, relaxation: Relaxation) -> Self {
        let (track, values, layers) = (&task.track, layers.zeros(), layers.arcs());
        let pairs = layers.windows(2).filter(|_| relaxation == Relaxation::Neighbours);
        let links =
            pairs.map(|pair| Link::new(track, &pair[0], &pair[1], false, task.bone_points())).collect();
        let finish = layers
            .iter()
            .map(|arcs| arcs.iter().map(|arc| track.step(arc.r.into(), track.end())).collect())
            .collect();
        let row = vec![0.0; track.end() + 1];
        Self { task, layers, relaxation, links, finish, values, ends: row.clone(), starts: row }
    }

    pub fn layers(&self) -> &'a [Vec<Arc>] {
        self.layers
    }

    /// The bound at these prices. `walk` gets the index of the best walk's arc in each layer.
    pub fn shortest(&mut self, prices: &Prices, walk: &mut Vec<usize>) -> f64 {
        let track = &self.task.track;
        let mut best = (track.step(0, track.end()), None);
        for (layer, arcs) in self.layers.iter().enumerate() {
            let (done, rest) = self.values.split_at_mut(layer);
            let values = &mut rest[0];
            match (done.last(), self.relaxation) {
                (None, _) => {
                    values.iter_mut().zip(arcs).for_each(|(value, arc)| *value = track.step(0, arc.l.into()))
                }
                (Some(before), Relaxation::Neighbours) => {
                    values.fill(f64::INFINITY);
                    self.links[layer - 1].relay(before, values);
                }
                (Some(before), Relaxation::Plain) => {
                    self.ends.fill(f64::INFINITY);
                    for (arc, &value) in self.layers[layer - 1].iter().zip(before) {
                        self.ends[usize::from(arc.r)] = least(self.ends[usize::from(arc.r)], value);
                    }
                    track.spread(&self.ends, &mut self.starts);
                    values
                        .iter_mut()
                        .zip(arcs)
                        .for_each(|(value, arc)| *value = self.starts[usize::from(arc.l)]);
                }
            }
            for (index, ((value, arc), finish)) in
                values.iter_mut().zip(arcs).zip(&self.finish[layer]).enumerate()
            {
                *value += priced(arc, prices);
                if *value + finish < best.0 {
                    best = (*value + finish, Some((layer, index)));
                }
            }
        }
        walk.clear();
        if let Some((last, index)) = best.1 {
            walk.resize(last + 1, index);
            for layer in (0..last).rev() {
                walk[layer] = self.best_before(layer, &self.layers[layer + 1][walk[layer + 1]]);
            }
        }
        best.0 - prices.total()
    }

    /// The arc of this layer that `next` best follows.
    fn best_before(&self, layer: usize, next: &Arc) -> usize {
        let (track, l) = (&self.task.track, usize::from(next.l));
        let mut best = (f64::INFINITY, 0);
        for (index, (arc, &value)) in self.layers[layer].iter().zip(&self.values[layer]).enumerate() {
            if value < best.0 {
                let value = value + track.step(arc.r.into(), l);
                if value < best.0 && (self.relaxation == Relaxation::Plain || !arc.shares_bone_with(next)) {
                    best = (value, index);
                }
            }
        }
        best.1
    }

    pub fn bounds(&mut self, prices: &Prices) -> Bounds {
        let least_bound = self.shortest(prices, &mut Vec::new());
        let track = &self.task.reversed_track;
        let mut after = self.finish.clone();
        for layer in (1..self.layers.len()).rev() {
            let (arcs, earlier) = (&self.layers[layer], &self.layers[layer - 1]);
            let values: Vec<f64> =
                arcs.iter().zip(&after[layer]).map(|(arc, after)| after + priced(arc, prices)).collect();
            if self.relaxation == Relaxation::Neighbours {
                Link::new(track, arcs, earlier, true, self.task.bone_points())
                    .relay(&values, &mut after[layer - 1]);
                continue;
            }
            self.ends.fill(f64::INFINITY);
            for (arc, value) in arcs.iter().zip(values) {
                let end = &mut self.ends[track.end() - usize::from(arc.l)];
                *end = least(*end, value);
            }
            track.spread(&self.ends, &mut self.starts);
            for (arc, after) in earlier.iter().zip(&mut after[layer - 1]) {
                *after = least(*after, self.starts[track.end() - usize::from(arc.r)]);
            }
        }
        let sums = |(values, after): (&Vec<f64>, &Vec<f64>)| {
            values.iter().zip(after).map(|(value, after)| value + after - prices.total()).collect()
        };
        Bounds { least: least_bound, through: self.values.iter().zip(&after).map(sums).collect(), after }
    }
}

#[inline(always)]
pub(super) fn priced(arc: &Arc, prices: &Prices) -> f64 {
    arc.cost + prices.of(arc.a.into(), arc.clear.into())
}
