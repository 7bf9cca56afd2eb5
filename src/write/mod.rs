//! One module per output format.

mod case_file;
mod cut_list;
pub(crate) mod file;
pub(crate) mod json;
mod outputs;
mod summary;
mod transform;
mod wording;

use crate::error::{Error, Result};
use crate::model::curve::Curve;
use crate::model::plan::Plan;

/// Stands near the start of each output that a later plan may lack, to tell it from a user's file.
const MARK: &str = "Written by bandeau";

/// A plan that has curves.
#[derive(Clone, Copy)]
struct Subject<'a> {
    plan: &'a Plan,
    bone: &'a Curve,
    template: &'a Curve,
}

impl<'a> Subject<'a> {
    fn of(plan: &'a Plan) -> Result<Self> {
        let (bone, template) =
            plan.curves().ok_or_else(|| Error::unsupported("a plan made from given costs has no curves"))?;
        Ok(Self { plan, bone, template })
    }

    fn with_pieces(self) -> Result<Self> {
        require_pieces(self.plan).map(|()| self)
    }
}

fn require_pieces(plan: &Plan) -> Result<()> {
    match plan.cost {
        None => Err(Error::unsupported("no plan was found")),
        Some(_) if plan.pieces.is_empty() => Err(Error::unsupported("the plan places no pieces")),
        Some(_) => Ok(()),
    }
}
