//! Builds true plans piece by piece, keeping the most promising starts.
//!
//! It finds good plans early. Where it never has to drop a start, it has also tried every plan
//! below the cutoff, and no branching is needed.

use super::bounds::Bounds;
use super::incumbent::Incumbent;
use super::knob;
use super::layers::{Arc, Layers};
use super::prices::Prices;
use super::task::Task;

/// The first pieces of a plan.
#[derive(Clone, Copy)]
struct Start {
    /// Its priced cost so far, less the price of all the bone.
    value: f64,
    /// A bound on any plan that starts so.
    bound: f64,
    parent: u32,
    arc: u32,
}

/// Returns whether the search was exhaustive.
pub(super) fn search(
    task: &Task,
    layers: &Layers,
    prices: &Prices,
    bounds: &Bounds,
    width: usize,
    incumbent: &mut Incumbent,
) -> bool {
    let track = &task.track;
    let mut exhaustive = true;
    let mut leftover = Leftover { prices, end: task.bone_points(), used: Vec::new(), stretches: Vec::new() };
    // The pieces of every start, row by row, and its value.
    let (mut walks, mut values) = (Vec::<Arc>::new(), vec![-prices.total()]);
    let mut next = Vec::<Start>::new();
    for (layer, (arcs, through)) in layers.arcs().iter().zip(&bounds.through).enumerate() {
        let mut limit = incumbent.cutoff;
        let mut order: Vec<(f64, u32)> =
            through.iter().copied().zip(0..).filter(|&(through, _)| through < limit).collect();
        let by_bound = |one: &(f64, u32), other: &(f64, u32)| one.0.total_cmp(&other.0);
        let most = knob!("BARCS", 1000.0) as usize;
        if order.len() > most {
            order.select_nth_unstable_by(most, by_bound);
            order.truncate(most);
            exhaustive = false;
        }
        order.sort_unstable_by(by_bound);
        next.clear();
        for (_, index) in order {
            let (arc, after) = (&arcs[index as usize], bounds.after[layer][index as usize]);
            if through[index as usize] >= limit {
                break;
            }
            let own = prices.charge(arc);
            super::count(2, values.len());
            for (parent, value) in values.iter().enumerate() {
                if value + own + after >= limit {
                    continue;
                }
                let walk = &walks[parent * layer..][..layer];
                let point = walk.last().map_or(0, |last| last.r());
                let value = value + own + track.step(point, arc.l());
                // A nested piece only adds cost, so both ends of the span must advance.
                let advances = walk.last().is_none_or(|last| last.l() < arc.l() && last.r() < arc.r());
                if value + after < limit
                    && advances
                    && !walk.iter().any(|earlier| earlier.shares_bone_with(arc))
                {
                    super::count(2, 10);
                    let bound = value + after + leftover.least(walk, arc, task.pieces - layer - 1);
                    if bound < limit {
                        next.push(Start { value, bound, parent: parent as u32, arc: index });
                    }
                }
            }
            if next.len() > 2 * width {
                limit = keep_best(&mut next, width);
                exhaustive = false;
            }
        }
        if next.len() > width {
            keep_best(&mut next, width);
            exhaustive = false;
        }
        let mut longer = Vec::with_capacity(next.len() * (layer + 1));
        for start in &next {
            longer.extend(&walks[start.parent as usize * layer..][..layer]);
            longer.push(arcs[start.arc as usize]);
            if start.value + track.step(arcs[start.arc as usize].r(), track.end()) < incumbent.cutoff {
                incumbent.offer(task, &longer[longer.len() - layer - 1..]);
            }
        }
        (walks, values) = (longer, next.iter().map(|start| start.value).collect());
    }
    exhaustive
}

/// Returns the bound of the best start that was dropped.
fn keep_best(starts: &mut Vec<Start>, count: usize) -> f64 {
    let dropped =
        starts.select_nth_unstable_by(count, |one, other| one.bound.total_cmp(&other.bound)).1.bound;
    starts.truncate(count);
    dropped
}

/// A bound takes off the price of all the bone, so a plan costs more than its bound by the price of
/// the bone that it leaves over.
struct Leftover<'a> {
    prices: &'a Prices,
    end: usize,
    used: Vec<(usize, usize)>,
    stretches: Vec<f64>,
}

impl Leftover<'_> {
    /// The pieces so far part the free bone into stretches, and each further piece lies in one.
    fn least(&mut self, walk: &[Arc], next: &Arc, more_pieces: usize) -> f64 {
        if walk.len() + 2 <= more_pieces {
            return 0.0;
        }
        self.used.clear();
        self.used.extend(walk.iter().chain([next]).map(|arc| (arc.a(), arc.clear())));
        self.used.sort_unstable();
        self.used.push((self.end, self.end));
        self.stretches.clear();
        let mut from = 0;
        for &(a, clear) in &self.used {
            if from < a {
                self.stretches.push(self.prices.of(from, a));
            }
            from = clear;
        }
        self.stretches.sort_unstable_by(f64::total_cmp);
        self.stretches.iter().rev().skip(more_pieces).sum()
    }
}
