//! Branch and bound over listed arcs.
//!
//! Nodes are taken in waves of a fixed size, and each sees only the incumbent from before its
//! wave. So the plan does not depend on the number of threads or on their timing.

use super::incumbent::Incumbent;
use super::knob;
use super::layers::Layers;
use super::node::{Node, evaluate};
use super::prices::Prices;
use super::task::Task;
use crate::control::Control;

/// With more arcs than this in open nodes the search goes depth first, which bounds its memory.
const MOST_OPEN_ARCS: usize = 4_000_000;

pub(super) struct Tree<'a> {
    task: &'a Task<'a>,
    /// Plans that cost this much or more are left to a later search.
    cutoff: f64,
    /// Oldest first.
    open: Vec<Node>,
    pub nodes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(
        task: &'a Task,
        layers: Layers,
        prices: Prices,
        cutoff: f64,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> Self {
        let root = evaluate(task, layers, prices, 0.0, cutoff, incumbent, control);
        Self { task, cutoff, open: root.into_iter().collect(), nodes: 1 }
    }

    pub fn open(&self) -> &[Node] {
        &self.open
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    /// No plan made of the tree's arcs costs less than this, or than the incumbent's cutoff.
    pub fn bound(&self) -> f64 {
        self.open.iter().map(|node| node.bound).fold(self.cutoff, f64::min)
    }

    /// Splits one wave of nodes. If the solve is stopped, the tree stays as it was.
    pub fn grow(&mut self, incumbent: &mut Incumbent, control: &Control) {
        let size = knob!("WAVE", 4.0) as usize;
        let mut wave: Vec<usize> = (0..self.open.len()).rev().collect();
        if self.open.iter().map(|node| node.layers.len() + self.task.bone_points()).sum::<usize>()
            < MOST_OPEN_ARCS
        {
            wave.sort_by(|&one, &other| self.open[one].bound.total_cmp(&self.open[other].bound));
        }
        wave.truncate(size);
        let halves = control.map(2 * wave.len(), |half| {
            let (parent, mut found) = (&self.open[wave[half / 2]], incumbent.clone());
            let layers = parent.split.half(&parent.layers, half % 2 == 1);
            (
                evaluate(
                    self.task,
                    layers,
                    parent.prices.clone(),
                    parent.bound,
                    self.cutoff,
                    &mut found,
                    control,
                ),
                found,
            )
        });
        let Ok(halves) = halves else { return };
        self.nodes += halves.len();
        wave.sort_unstable();
        wave.into_iter().rev().for_each(|index| drop(self.open.remove(index)));
        for (node, found) in halves.into_iter().rev() {
            incumbent.keep_better(found);
            self.open.extend(node);
        }
        self.open.retain(|node| node.bound < incumbent.cutoff);
    }
}
