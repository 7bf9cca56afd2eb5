//! Curves, meshes, slicing and frames.

mod frame;
mod polyline;

pub(crate) use frame::{Frame, FrameKind};
pub(crate) use polyline::{Point, Polyline, distance};
