//! Curves, meshes, slicing and frames.

mod crossing;
mod frame;
mod hull;
mod mesh;
mod network;
mod outer;
mod outline;
mod parts;
mod plane;
mod polyline;
mod reshape;
mod spline;
mod vector;
mod wrap;

pub(crate) use frame::{Frame, FrameKind};
pub(crate) use mesh::{Bounds, Mesh, Point3};
pub(crate) use network::Network;
pub(crate) use outer::outer_table;
pub(crate) use outline::{Gap, Keep, Outline};
pub(crate) use plane::Plane;
pub(crate) use polyline::{MAX_COORDINATE, MAX_POINTS, Point, Polyline, distance};
pub(crate) use reshape::Side;
pub(crate) use spline::{SPLINE_STEPS, cardinal_spline};
