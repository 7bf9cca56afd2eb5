//! Curves, meshes, slicing and frames.

mod frame;
mod mesh;
mod polyline;

pub(crate) use frame::{Frame, FrameKind};
pub(crate) use mesh::{Mesh, Point3};
pub(crate) use polyline::{Point, Polyline, distance};
