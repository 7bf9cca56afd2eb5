//! Branch and bound over listed arcs.
//!
//! Nodes are taken in waves of a fixed size, and each sees only the incumbent from before its
//! wave. So the plan does not depend on the number of threads or on their timing.

use super::branch::Split;
use super::incumbent::Incumbent;
use super::knob;
use super::node::Node;
use super::task::Task;
use crate::control::Control;

/// With more arcs than this in open nodes the search goes depth first, which bounds its memory.
const MOST_OPEN_ARCS: usize = 4_000_000;

/// What a node's prices and walks take, counted in arcs.
const NODE_OVERHEAD: usize = 1000;

pub(super) struct Tree<'a> {
    task: &'a Task<'a>,
    /// Oldest first.
    open: Vec<(Node, Split)>,
    pub nodes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(task: &'a Task, root: Node, incumbent: &mut Incumbent, control: &Control) -> Self {
        Self { task, open: root.evaluate(task, incumbent, control).into_iter().collect(), nodes: 1 }
    }

    pub fn open(&self) -> &[(Node, Split)] {
        &self.open
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty()
    }

    /// No plan made of the tree's arcs costs less than both this and the incumbent's cutoff.
    pub fn bound(&self) -> f64 {
        self.open.iter().map(|(node, _)| node.bound).fold(f64::INFINITY, f64::min)
    }

    /// Splits one wave of nodes. If the solve is stopped, the tree stays as it was.
    pub fn grow(&mut self, incumbent: &mut Incumbent, control: &Control) {
        let size = knob!("WAVE", 4.0) as usize;
        let mut wave: Vec<usize> = (0..self.open.len()).rev().collect();
        if self.open.iter().map(|(node, _)| node.layers.len() + NODE_OVERHEAD).sum::<usize>() < MOST_OPEN_ARCS
        {
            wave.sort_by(|&one, &other| self.open[one].0.bound.total_cmp(&self.open[other].0.bound));
        }
        wave.truncate(size);
        let halves = control.map(2 * wave.len(), |half| {
            let ((parent, split), mut found) = (&self.open[wave[half / 2]], incumbent.clone());
            (parent.half(split, half % 2 == 1).evaluate(self.task, &mut found, control), found)
        });
        let Ok(halves) = halves else { return };
        self.nodes += halves.len();
        wave.sort_unstable();
        wave.into_iter().rev().for_each(|index| drop(self.open.remove(index)));
        for (node, found) in halves.into_iter().rev() {
            incumbent.keep_better(found);
            self.open.extend(node);
        }
        self.open.retain(|(node, _)| node.bound < incumbent.cutoff);
    }
}
