//! The methods of the thesis.

use super::Outcome;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::model::options::Options;
use crate::model::problem::Problem;

/// Refuses every option that the chosen solver cannot honour.
pub(super) fn require_supported(_problem: &Problem, options: &Options) -> Result<()> {
    Err(Error::unsupported(format!("solver {} is not built yet", options.get("solver")?)))
}

pub(super) fn solve(_problem: &Problem, _control: &Control) -> Result<Outcome> {
    Err(Error::unsupported("this solver is not built yet"))
}
