//! Finds good plans early, by quick searches on few cuts.
//!
//! A list of the lowest bounds seldom holds pieces that share out the bone exactly. Among few cuts
//! many do, in any order. The cuts come from a lattice, or from near those of the best plan.

use super::bundle::Bundle;
use super::grid::Grid;
use super::incumbent::Incumbent;
use super::node::Node;
use super::scan::Scanner;
use super::shortlist::Shortlist;
use super::survey::Survey;
use crate::control::{Control, Stop};

const LATTICE_CUTS: usize = 40;

/// A nudge moves each cut, and each end of a span, by up to so many points.
const REACH: usize = 4;
const MOST_NUDGES: usize = 4;

/// Few enough that a node tunes its prices on all of them.
const ARCS: usize = 1400;

pub(super) struct Scout {
    /// The bone points at which some piece starts or ends.
    cuts: Vec<usize>,
    /// A lattice takes every so many of them.
    step: usize,
    /// How many lattices were searched. Each starts two cuts on from the last.
    lattices: usize,
    /// The cost of the last plan that was nudged.
    nudged: f64,
}

impl Scout {
    /// A scout that starts from a good plan has no use for lattices.
    pub fn new(scanner: &Scanner, has_good_plan: bool) -> Self {
        let mut is_cut = vec![false; scanner.task.bone_points()];
        for piece in scanner.catalogue.shelves.iter().flat_map(|shelf| &shelf.pieces) {
            (is_cut[usize::from(piece.a)], is_cut[usize::from(piece.b)]) = (true, true);
        }
        let cuts: Vec<usize> = (0..is_cut.len()).filter(|&point| is_cut[point]).collect();
        let step = (cuts.len() + LATTICE_CUTS / 2) / LATTICE_CUTS;
        Self { cuts, step, lattices: if has_good_plan { step } else { 0 }, nudged: f64::INFINITY }
    }

    /// Searches the next lattice, or after the first nudges the best plan if it is new.
    pub fn explore(
        &mut self,
        survey: &Survey,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> Result<(), Stop> {
        if self.step < 2 {
            // The cuts are few as it is, and the first list will do better.
            return Ok(());
        }
        if self.lattices == self.step || (self.lattices > 0 && incumbent.cost < self.nudged) {
            return self.nudge(survey, incumbent, control);
        }
        let (task, first) = (survey.scanner.task, 2 * self.lattices % self.step);
        self.lattices += 1;
        let mut grid = Grid::lattice(task, usize::MAX, 1);
        let ends = self.cuts.first().into_iter().chain(self.cuts.last());
        for &cut in self.cuts.iter().skip(first).step_by(self.step).chain(ends) {
            // The next piece starts past the kerf.
            for point in [cut, task.clear[cut].min(task.bone_points() - 1)] {
                grid.cuts[point] = true;
            }
        }
        search(survey, &grid, incumbent, control)
    }

    /// Searches near the best plan, for as long as that gives a new one.
    pub fn nudge(
        &mut self,
        survey: &Survey,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> Result<(), Stop> {
        for _ in 0..MOST_NUDGES {
            let Some(plan) = incumbent.plan.as_deref().filter(|_| incumbent.cost < self.nudged) else {
                break;
            };
            self.nudged = incumbent.cost;
            search(survey, &Grid::around(survey.scanner.task, plan, REACH), incumbent, control)?;
        }
        Ok(())
    }
}

/// Evaluates one node on the grid's best arcs. Only its plans count: its bound holds on the grid alone.
fn search(survey: &Survey, grid: &Grid, incumbent: &mut Incumbent, control: &Control) -> Result<(), Stop> {
    let survey = survey.narrowed(grid, control)?;
    if survey.bound < incumbent.cutoff {
        let Shortlist { layers, .. } = Shortlist::new(&survey, incumbent.cutoff, ARCS, control)?;
        Node::root(layers, survey.prices, Bundle::default(), survey.bound).evaluate(
            survey.scanner.task,
            incumbent,
            control,
        )?;
    }
    Ok(())
}
