//! Proven-best plans for cutting and rearranging the bandeau in craniosynostosis surgery.

mod error;
mod geometry;
mod input;
mod model;
mod read;

pub use error::{Error, ErrorKind, Result};
pub use input::*;
pub use model::curve::Curve;
pub use model::options::{OptionInfo, Options, Scope};
