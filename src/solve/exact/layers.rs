//! Placements listed by layer: an arc of layer `j` is a candidate for the `j`-th piece along the
//! template.

use crate::model::problem::Position;

/// A placement with its exact cost.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub cost: f64,
    pub a: u16,
    pub b: u16,
    /// Where the bone that it uses ends, the kerf included.
    pub clear: u16,
    pub l: u16,
    pub r: u16,
    pub flipped: bool,
}

impl Arc {
    pub fn new(at: Position, clear: usize, cost: f64) -> Self {
        let [a, b, clear, l, r] = [at.a, at.b, clear, at.l, at.r].map(|point| point as u16);
        Self { cost, a, b, clear, l, r, flipped: at.flipped }
    }

    pub fn position(&self) -> Position {
        let [a, b, l, r] = [self.a, self.b, self.l, self.r].map(usize::from);
        Position { a, b, l, r, flipped: self.flipped }
    }

    #[inline]
    pub fn shares_bone_with(&self, other: &Arc) -> bool {
        self.a < other.clear && other.a < self.clear
    }

    /// Sorts by the span's start, and tells any two arcs apart.
    pub fn key(&self) -> u64 {
        [self.l, self.r, self.a, self.b << 1 | u16::from(self.flipped)]
            .into_iter()
            .fold(0, |key, part| key << 16 | u64::from(part))
    }
}

/// One number for each arc, by layer.
pub(super) type PerArc = Vec<Vec<f64>>;

#[derive(Clone, Default)]
pub(super) struct Layers(Vec<Vec<Arc>>);

impl Layers {
    pub fn new(layers: Vec<Vec<Arc>>) -> Self {
        Self(layers)
    }

    pub fn arcs(&self) -> &[Vec<Arc>] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    pub fn zeros(&self) -> PerArc {
        self.0.iter().map(|arcs| vec![0.0; arcs.len()]).collect()
    }

    /// The arcs that `keep` accepts, given the layer, the index and the arc.
    pub fn filtered(&self, keep: impl Fn(usize, usize, &Arc) -> bool) -> Self {
        let kept = |(layer, arcs): (usize, &Vec<Arc>)| {
            arcs.iter()
                .enumerate()
                .filter(|&(index, arc)| keep(layer, index, arc))
                .map(|(_, &arc)| arc)
                .collect()
        };
        Self(self.0.iter().enumerate().map(kept).collect())
    }

    /// The arcs whose value is below `limit`, and of those no more than the `most` lowest.
    pub fn best(&self, values: &PerArc, limit: f64, most: usize) -> Self {
        let mut below: Vec<f64> = values.iter().flatten().copied().filter(|&value| value < limit).collect();
        if below.len() <= most {
            return self.filtered(|layer, index, _| values[layer][index] < limit);
        }
        let limit = *below.select_nth_unstable_by(most, f64::total_cmp).1;
        // Where many tie at the limit, an even sample of them fills the list.
        let (lower, tied) = (
            below.iter().filter(|&&value| value < limit).count(),
            below.iter().filter(|&&value| value == limit).count(),
        );
        let every = tied.div_ceil((most - lower).max(1));
        self.filtered(|layer, index, _| {
            values[layer][index] < limit || (values[layer][index] == limit && index % every == 0)
        })
    }

    pub fn merge(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), Vec::new());
        for (arcs, more) in self.0.iter_mut().zip(&other.0) {
            arcs.extend(more);
            arcs.sort_unstable_by_key(Arc::key);
            arcs.dedup_by_key(|arc| arc.key());
        }
    }
}
