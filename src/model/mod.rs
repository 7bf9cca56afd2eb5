//! Options, fit costs, problems and plans.

pub(crate) mod curve;
pub(crate) mod options;
