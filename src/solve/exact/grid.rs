//! A choice of points, to which a search for good plans keeps.

use super::task::Task;
use crate::model::problem::Position;

/// The points of each curve at which a piece or a span may start and end.
pub(super) struct Grid {
    pub cuts: Vec<bool>,
    pub stops: Vec<bool>,
}

impl Grid {
    /// Every so many points of the bone and of the template, and their last.
    pub fn lattice(task: &Task, cut_step: usize, stop_step: usize) -> Self {
        let every = |step: usize, points: usize| {
            (0..points).map(|point| point % step == 0 || point == points - 1).collect()
        };
        Self { cuts: every(cut_step, task.bone_points()), stops: every(stop_step, task.track.end() + 1) }
    }

    /// The points within `reach` of where a plan's pieces and spans end.
    pub fn around(task: &Task, plan: &[Position], reach: usize) -> Self {
        let mut grid =
            Self { cuts: vec![false; task.bone_points()], stops: vec![false; task.track.end() + 1] };
        grid.add_around(plan, reach);
        grid
    }

    pub fn add_around(&mut self, plan: &[Position], reach: usize) {
        for at in plan {
            for (points, ends) in [(&mut self.cuts, [at.a, at.b]), (&mut self.stops, [at.l, at.r])] {
                for end in ends {
                    points
                        .iter_mut()
                        .take(end + reach + 1)
                        .skip(end.saturating_sub(reach))
                        .for_each(|point| *point = true);
                }
            }
        }
    }

    #[inline]
    pub fn has_span(&self, l: usize, r: usize) -> bool {
        self.stops[l] & self.stops[r]
    }

    #[inline]
    pub fn has_piece(&self, a: usize, b: usize) -> bool {
        self.cuts[a] & self.cuts[b]
    }
}
