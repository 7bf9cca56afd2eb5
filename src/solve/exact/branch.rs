//! Splits a search in two, so that neither half allows the fractional plan.
//!
//! A plan has at most one arc over any bone interval, and at most one in any layer. So those arcs
//! can be parted into two sides, and each half of the search forbids one side.

use super::bundle::Walk;
use super::knob;
use super::layers::{Arc, Layers};

/// A set of arcs of which a plan has at most one.
#[derive(Clone, Copy, Debug)]
enum Clique {
    Interval(usize),
    Layer(usize),
}

#[derive(Clone, Copy, Debug)]
enum Feature {
    Start,
    End,
    /// How far the piece is moved along the template.
    Offset,
    SpanStart,
    SpanEnd,
    /// Differs between any two arcs.
    Identity,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    clique: Clique,
    feature: Feature,
    /// The greatest value of the feature on the low side.
    threshold: i64,
}

impl Clique {
    fn holds(self, layer: usize, arc: &Arc) -> bool {
        match self {
            Self::Interval(interval) => arc.a() <= interval && interval < arc.clear(),
            Self::Layer(own) => layer == own,
        }
    }
}

impl Feature {
    fn of(self, arc: &Arc) -> i64 {
        let [a, b, l, r] = [arc.a(), arc.b(), arc.l(), arc.r()].map(|point| point as i64);
        match self {
            Self::Start => a,
            Self::End => b,
            Self::Offset => (l + r - a - b) / 2,
            Self::SpanStart => l,
            Self::SpanEnd => r,
            Self::Identity => arc.key as i64,
        }
    }
}

impl Split {
    /// Whether the half that keeps the high side, or the low, allows an arc.
    #[inline]
    pub fn allows(&self, high: bool, layer: usize, arc: &Arc) -> bool {
        !self.clique.holds(layer, arc) || (self.feature.of(arc) > self.threshold) == high
    }

    /// The split on which the fractional plan disagrees most.
    pub fn of_walks(walks: &[Walk]) -> Vec<Self> {
        let mut used: Vec<(usize, Arc, f64)> = Vec::new();
        for walk in walks.iter().filter(|walk| walk.share > 1e-3) {
            used.extend(walk.arcs.iter().enumerate().map(|(layer, &arc)| (layer, arc, walk.share)));
        }
        let layers = walks.iter().map(|walk| walk.arcs.len()).max().unwrap_or(0);
        let last = used.iter().map(|(_, arc, _)| arc.b()).max().unwrap_or(0);
        let intervals = (0..last).step_by((last / 64).max(1)).map(Clique::Interval);
        let cliques: Vec<Clique> = intervals.chain((0..layers).map(Clique::Layer)).collect();
        let mut scored: Vec<(f64, Self)> = Vec::new();
        let mut members = Vec::new();
        for feature in [Feature::Offset, Feature::Start, Feature::End, Feature::SpanStart, Feature::SpanEnd] {
            used.sort_by_key(|(_, arc, _)| feature.of(arc));
            for &clique in &cliques {
                members.clear();
                members.extend(
                    used.iter()
                        .filter(|(layer, arc, _)| clique.holds(*layer, arc))
                        .map(|(_, arc, share)| (feature.of(arc), *share)),
                );
                let weight = match (clique, feature) {
                    (Clique::Layer(_), Feature::Offset) => knob!("WLO", 1.0),
                    (Clique::Layer(_), Feature::Start | Feature::End) => knob!("WLB", 1.0),
                    (Clique::Layer(_), _) => knob!("WLT", 1.0),
                    (_, Feature::Offset) => 1.0,
                    (_, Feature::Start | Feature::End) => knob!("WIB", 1.0),
                    _ => knob!("WIT", 1.0),
                };
                let (score, threshold) = widest_cut(&members);
                if score * weight > 0.0 {
                    scored.push((score * weight, Self { clique, feature, threshold }));
                }
            }
        }
        scored.sort_by(|one, other| other.0.total_cmp(&one.0));
        // Two splits that part the walks alike are one choice.
        let sides = |split: &Self| {
            let forbidden = |walk: &Walk, high: bool| {
                walk.arcs.iter().enumerate().any(|(layer, arc)| !split.allows(high, layer, arc))
            };
            [false, true].map(|high| {
                walks
                    .iter()
                    .enumerate()
                    .fold(0_u64, |set, (index, walk)| set | u64::from(forbidden(walk, high)) << index)
            })
        };
        let weight = |set: u64| {
            walks
                .iter()
                .enumerate()
                .filter(|(index, _)| set >> index & 1 == 1)
                .map(|(_, walk)| walk.share)
                .sum::<f64>()
        };
        let mut chosen: Vec<(Self, [u64; 2])> = Vec::new();
        for (_, split) in scored.into_iter().take(60) {
            let [low, high] = sides(&split);
            let differs = |&(_, [other_low, other_high]): &(Self, [u64; 2])| {
                f64::min(
                    weight((low ^ other_low) | (high ^ other_high)),
                    weight((low ^ other_high) | (high ^ other_low)),
                ) > knob!("DIFF", 0.2)
            };
            if chosen.iter().all(differs) {
                chosen.push((split, [low, high]));
            }
            if chosen.len() == if knob!("SB", 1e9) < 1e8 || knob!("SB0", 1.0) > 1.0 { 8 } else { 2 } {
                break;
            }
        }
        chosen.into_iter().map(|(split, _)| split).collect()
    }

    /// Halves the fullest layer; `None` if no layer has two arcs.
    pub fn of_fullest_layer(layers: &Layers) -> Option<Self> {
        let (layer, arcs) = layers
            .arcs()
            .iter()
            .enumerate()
            .filter(|(_, arcs)| arcs.len() > 1)
            .max_by_key(|(_, arcs)| arcs.len())?;
        let mut keys: Vec<i64> = arcs.iter().map(|arc| Feature::Identity.of(arc)).collect();
        let middle = (keys.len() - 1) / 2;
        Some(Self {
            clique: Clique::Layer(layer),
            feature: Feature::Identity,
            threshold: *keys.select_nth_unstable(middle).1,
        })
    }
}

/// The threshold that parts sorted `(value, share)` pairs into the heaviest and most distant sides.
fn widest_cut(members: &[(i64, f64)]) -> (f64, i64) {
    let (total, total_moment) = members
        .iter()
        .fold((0.0, 0.0), |(sum, moment), &(value, share)| (sum + share, moment + share * value as f64));
    let (mut low, mut low_moment, mut best) = (0.0, 0.0, (0.0, 0));
    for pair in members.windows(2) {
        let ((value, share), (next, _)) = (pair[0], pair[1]);
        (low, low_moment) = (low + share, low_moment + share * value as f64);
        if next > value {
            let high = total - low;
            let distance = (total_moment - low_moment) / high - low_moment / low;
            let distance = distance * (1.0 - knob!("GAPW", 0.0)) + knob!("GAPW", 0.0) * (next - value) as f64;
            let score = low * high * distance / (distance + knob!("SAT", 10.0));
            if score > best.0 {
                best = (score, (value + next).div_euclid(2));
            }
        }
    }
    best
}
