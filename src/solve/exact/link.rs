//! The step from one layer's arcs to the next's, in a relaxation that remembers the last piece.
//!
//! Prices alone let neighbours on the template share bone, which stalls the bound when the bone
//! nearly fits in order. Here an arc follows only arcs whose bone lies wholly before or wholly
//! after its own. A sweep along the template keeps the best of each kind for every bone point.

use super::layers::Arc;
use super::track::{Track, least};

/// An arc's end at the link.
#[derive(Clone, Copy, Default)]
struct Port {
    arc: u32,
    point: u16,
    /// Its steps on the two staircases.
    steps: [u16; 2],
}

pub(super) struct Link<'a> {
    track: &'a Track,
    /// Both by template point.
    sources: Vec<Port>,
    targets: Vec<Port>,
    /// For each target, the sources `[0]..[1]` reach it over a gap and `[1]..[2]` over an overlap.
    windows: Vec<[u32; 3]>,
    stairs: Stairs,
}

impl<'a> Link<'a> {
    /// A backward link walks the template from its end, and needs the reversed track.
    pub fn new(track: &'a Track, from: &[Arc], to: &[Arc], backward: bool, bone_points: usize) -> Self {
        let end = track.end() as u16;
        // Only the bone points at which some target starts or ends need a step of their own.
        let starts = ranks(to.iter().map(|arc| arc.a), bone_points + 1);
        let ends = ranks(to.iter().map(|arc| bone_points as u16 - arc.clear), bone_points + 1);
        let steps = |start: u16, end: u16| [starts[usize::from(start)], ends[bone_points - usize::from(end)]];
        let source = |arc: &Arc| (if backward { end - arc.l } else { arc.r }, steps(arc.clear, arc.a));
        let target = |arc: &Arc| (if backward { end - arc.r } else { arc.l }, steps(arc.a, arc.clear));
        let (sources, first_at) = by_point(from, source, track.end());
        let (targets, _) = by_point(to, target, track.end());
        let window = |target: &Port| {
            let point = usize::from(target.point);
            [track.earliest[point], point + 1, track.latest[point] + 1].map(|point| first_at[point])
        };
        let stairs = Stairs([starts, ends].map(|ranks| vec![0.0; usize::from(ranks[bone_points + 1])]));
        Self { track, windows: targets.iter().map(window).collect(), sources, targets, stairs }
    }

    /// Lowers each target's entry to the best value of a source that it may follow, plus the step.
    pub fn relay(&mut self, values: &[f64], entries: &mut [f64]) {
        let track = self.track;
        self.sweep(0, |point| -track.gap[point], values, entries);
        self.sweep(1, |point| track.overlap[point], values, entries);
    }

    /// A step costs `height(source) - height(target)`. The staircases cannot forget, so windows
    /// are taken in groups that share a pivot, and swept outward from it both ways.
    #[inline(always)]
    fn sweep(&mut self, side: usize, height: impl Fn(usize) -> f64, values: &[f64], entries: &mut [f64]) {
        let Self { sources, targets, windows, stairs, .. } = self;
        let range = |target: usize| windows[target][side] as usize..windows[target][side + 1] as usize;
        let add = |stairs: &mut Stairs, source: &Port| {
            stairs.add(source.steps, values[source.arc as usize] + height(source.point.into()))
        };
        let mut enter = |stairs: &Stairs, target: &Port| {
            let entry = &mut entries[target.arc as usize];
            *entry = least(*entry, stairs.best(target.steps) - height(target.point.into()));
        };
        let mut first = 0;
        while first < targets.len() {
            let share_start = range(first).start == range(targets.len() - 1).start;
            let pivot = if share_start { range(first).start } else { range(first).end };
            let group =
                first..first + windows[first..].partition_point(|window| window[side] as usize <= pivot);
            if range(group.end - 1).end > pivot {
                stairs.clear();
                let mut next = pivot;
                for target in group.clone() {
                    sources[next..range(target).end].iter().for_each(|source| add(stairs, source));
                    next = range(target).end;
                    enter(stairs, &targets[target]);
                }
            }
            if range(first).start < pivot {
                stairs.clear();
                let mut next = pivot;
                for target in group.clone().rev() {
                    sources[range(target).start..next].iter().rev().for_each(|source| add(stairs, source));
                    next = range(target).start;
                    enter(stairs, &targets[target]);
                }
            }
            first = group.end;
        }
    }
}

/// The best value of any source whose bone ends before each target start, and of any whose bone
/// starts after each target end. Both only fall from one step to the next.
struct Stairs([Vec<f64>; 2]);

impl Stairs {
    fn clear(&mut self) {
        self.0.iter_mut().for_each(|stairs| stairs.fill(f64::INFINITY));
    }

    #[inline(always)]
    fn add(&mut self, steps: [u16; 2], value: f64) {
        for (stairs, step) in self.0.iter_mut().zip(steps) {
            stairs[step.into()..].iter_mut().take_while(|best| value < **best).for_each(|best| *best = value);
        }
    }

    #[inline(always)]
    fn best(&self, steps: [u16; 2]) -> f64 {
        least(self.0[0][usize::from(steps[0])], self.0[1][usize::from(steps[1])])
    }
}

/// For each value up to `bound`, how many distinct keys are less.
fn ranks(keys: impl Iterator<Item = u16>, bound: usize) -> Vec<u16> {
    let mut ranks = vec![0; bound + 1];
    keys.for_each(|key| ranks[usize::from(key) + 1] = 1);
    for value in 1..=bound {
        ranks[value] += ranks[value - 1];
    }
    ranks
}

/// A counting sort, with the index of the first port at each point.
fn by_point(
    arcs: &[Arc],
    port: impl Fn(&Arc) -> (u16, [u16; 2]),
    last_point: usize,
) -> (Vec<Port>, Vec<u32>) {
    let mut first_at = vec![0_u32; last_point + 3];
    arcs.iter().for_each(|arc| first_at[usize::from(port(arc).0) + 2] += 1);
    for point in 1..first_at.len() {
        first_at[point] += first_at[point - 1];
    }
    let mut ports = vec![Port::default(); arcs.len()];
    for (index, arc) in arcs.iter().enumerate() {
        let (point, steps) = port(arc);
        let slot = &mut first_at[usize::from(point) + 1];
        ports[*slot as usize] = Port { arc: index as u32, point, steps };
        *slot += 1;
    }
    (ports, first_at)
}
