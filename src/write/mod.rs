//! One module per output format.

pub(crate) mod json;
