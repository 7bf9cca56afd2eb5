//! Exact fit costs, computed on demand.

use super::catalogue::{Piece, Span};
use super::layers::Arc;
use super::task::Task;
use super::vector::vectorised;
use crate::model::fit::Profile;
use crate::model::problem::{Fits, Position};

pub(super) struct ExactCosts<'a> {
    task: &'a Task<'a>,
    piece: Profile,
    span: Profile,
    /// The span that is laid out, which the next call often wants again.
    laid: Option<(usize, usize)>,
}

impl<'a> ExactCosts<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self { task, piece: Profile::default(), span: Profile::default(), laid: None }
    }

    /// Its cost includes that of overlapping the pins.
    pub fn arc(&mut self, &Span { l, r, .. }: &Span, piece: Piece) -> Arc {
        super::count(6, 1);
        let at = Position { a: piece.a.into(), b: piece.b.into(), l, r, flipped: piece.flipped };
        let problem = self.task.problem;
        let fit_cost = match &problem.fits {
            Fits::Given(table) => table.cost(at).unwrap_or(f64::INFINITY),
            Fits::Curves { bone, template } => vectorised(
                #[inline(always)]
                || {
                    if self.laid.replace((l, r)) != Some((l, r)) {
                        self.span.lay(&template.points()[l..=r], false);
                    }
                    self.piece.lay(&bone.points()[at.a..=at.b], at.flipped);
                    self.piece.area_to(&self.span, &problem.weights[l..r])
                },
            ),
        };
        Arc::new(at, self.task.clear[at.b], fit_cost + self.task.span_cost(l, r))
    }
}
