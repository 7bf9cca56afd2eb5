//! Raises the bound by moving the prices: the volume algorithm of Barahona and Anbil.
//!
//! It steps along a running mean of how far each bone interval is overused. The same mean, kept
//! per arc, is a fractional plan that shows where to branch.

use super::incumbent::Incumbent;
use super::knob;
use super::layers::{Arc, PerArc};
use super::network::Network;
use super::prices::Prices;
use super::task::Task;

pub(super) struct Ascent {
    pub prices: Prices,
    pub bound: f64,
    /// Each arc's share in the fractional plan.
    pub shares: PerArc,
}

/// Stops after `steps`, or when the bound reaches `cutoff` or the incumbent's.
pub(super) fn ascend(
    task: &Task,
    network: &mut Network,
    start: &Prices,
    steps: usize,
    cutoff: f64,
    incumbent: &mut Incumbent,
) -> Ascent {
    let layers = network.layers();
    let intervals = task.bone_points() - 1;
    let mut best = Ascent {
        prices: start.clone(),
        bound: f64::NEG_INFINITY,
        shares: layers.iter().map(|arcs| vec![0.0; arcs.len()]).collect(),
    };
    let mut centre: Vec<f64> = start.each().collect();
    let (mut direction, mut overuse) = (vec![0.0; intervals], vec![0.0; intervals]);
    let (mut walk, mut arcs) = (Vec::new(), Vec::<Arc>::new());
    let mut trial = start.clone();
    // Shares fade by one common factor, so that a step touches only its own walk.
    let mut fade = 1.0;
    let (mut stride, mut failures) = (knob!("F0", 0.3), 0);
    for step in 0..steps {
        let bound = network.shortest(&trial, &mut walk);
        super::count(0, layers.iter().map(Vec::len).sum());
        super::count(1, 1);
        arcs.clear();
        arcs.extend(walk.iter().zip(layers).map(|(&index, layer)| layer[index]));
        incumbent.offer(task, &arcs);
        overuse.fill(-1.0);
        for arc in &arcs {
            overuse[arc.a.into()..usize::from(arc.clear).min(intervals)]
                .iter_mut()
                .for_each(|uses| *uses += 1.0);
        }

        // The blend that makes the direction shortest, on the intervals whose price can move.
        let [mut old_old, mut old_new, mut new_new] = [0.0_f64; 3];
        for ((old, new), price) in direction.iter().zip(&overuse).zip(&centre) {
            if *price > 0.0 || *old > 0.0 || *new > 0.0 {
                (old_old, old_new, new_new) = (old_old + old * old, old_new + old * new, new_new + new * new);
            }
        }
        let most = knob!("AMAX", 0.2_f64).max(1.0 / (step + 1) as f64);
        let shortest = (old_old - old_new) / (old_old - 2.0 * old_new + new_new).max(1e-12);
        let blend = if step == 0 { 1.0 } else { shortest.clamp(most * knob!("AMIN", 0.2), most) };
        direction.iter_mut().zip(&overuse).for_each(|(old, new)| *old += blend * (new - *old));
        if step > 0 {
            fade *= 1.0 - blend;
        }
        walk.iter().zip(&mut best.shares).for_each(|(&index, shares)| shares[index] += blend / fade);

        if bound > best.bound {
            best.bound = bound;
            centre.clear();
            centre.extend(trial.each());
            best.prices = trial;
            failures = 0;
            if old_new >= 0.0 {
                stride = (stride * knob!("GROW", 1.3_f64)).min(2.0);
            }
        } else {
            failures += 1;
            if failures % knob!("REDS", 4.0) as usize == 0 {
                stride *= knob!("SHRINK", 0.66);
            }
        }
        let goal = cutoff.min(incumbent.cutoff);
        let movable = direction.iter().zip(&centre).filter(|&(slope, price)| *price > 0.0 || *slope > 0.0);
        let squared: f64 = movable.map(|(slope, _)| slope * slope).sum();
        if best.bound >= goal || squared < 1e-12 {
            break;
        }
        let rise = ((goal - best.bound) * knob!("OVER", 1.0) + knob!("PLUS", 0.005) * goal)
            .min(knob!("RISE", 0.3) * best.bound.abs().max(task.scale));
        let length = stride * rise / squared;
        trial = Prices::new(centre.iter().zip(&direction).map(|(price, slope)| price + length * slope));
    }
    best.shares.iter_mut().flatten().for_each(|share| *share *= fade);
    best
}
