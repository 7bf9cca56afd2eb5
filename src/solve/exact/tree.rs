//! Branch and bound over listed arcs.
//!
//! Nodes are taken in waves of a fixed size, and each sees only the incumbent from before its
//! wave. So the plan does not depend on the number of threads or on their timing.

use super::branch::Split;
use super::incumbent::Incumbent;
use super::knob;
use super::node::Node;
use super::task::Task;
use crate::control::{Control, Stop};

/// With more arcs than this in open nodes the search goes depth first, which bounds its memory.
const MOST_OPEN_ARCS: usize = 4_000_000;

/// What a node's prices and walks take, counted in arcs.
const NODE_OVERHEAD: usize = 1000;

pub(super) struct Tree<'a> {
    task: &'a Task<'a>,
    /// Oldest first.
    open: Vec<(Node, Split)>,
    /// How many of them the last wave added.
    newest: usize,
    pub nodes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(
        task: &'a Task,
        root: Node,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> Result<Self, Stop> {
        Ok(Self {
            task,
            open: root.evaluate(task, incumbent, control)?.into_iter().collect(),
            newest: 0,
            nodes: 1,
        })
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

    /// Splits one wave of nodes. After a stop the tree is of no more use.
    pub fn grow(&mut self, incumbent: &mut Incumbent, control: &Control) -> Result<(), Stop> {
        let size = (1 + self.nodes / knob!("RAMP", 24.0) as usize).min(knob!("WAVE", 4.0) as usize);
        let mut wave: Vec<usize> = (0..self.open.len()).rev().collect();
        if self.open.iter().map(|(node, _)| node.layers.len() + NODE_OVERHEAD).sum::<usize>() < MOST_OPEN_ARCS
        {
            // Following a promising child down finds plans; the least bound first proves them.
            let least = self.bound();
            let promising = least
                + knob!("PLUNGE", 0.3)
                    * (incumbent.cutoff - least).min(knob!("PCAP", 0.3) * least.abs().max(self.task.scale));
            let key = |index: usize| {
                let bound = self.open[index].0.bound;
                (index < self.open.len() - self.newest || bound > promising, bound)
            };
            wave.sort_by(|&one, &other| {
                key(one).0.cmp(&key(other).0).then(key(one).1.total_cmp(&key(other).1))
            });
        }
        wave.truncate(size);
        let halves = control.map(2 * wave.len(), |half| {
            let ((parent, split), mut found) = (&self.open[wave[half / 2]], incumbent.clone());
            (parent.half(split, half % 2 == 1).evaluate(self.task, &mut found, control), found)
        })?;
        self.nodes += halves.len();
        wave.sort_unstable();
        wave.into_iter().rev().for_each(|index| drop(self.open.remove(index)));
        let mut children = Vec::new();
        for (node, found) in halves.into_iter().rev() {
            incumbent.keep_better(found);
            children.extend(node?);
        }
        for nodes in [&mut self.open, &mut children] {
            nodes.retain(|(node, _)| node.bound < incumbent.cutoff);
        }
        self.newest = children.len();
        self.open.append(&mut children);
        Ok(())
    }
}
