//! From a file or an array to a curve.

use std::path::{Path, PathBuf};

use nalgebra::Vector3;
use serde_json::json;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::geometry::{Frame, FrameKind, Mesh, Point, Polyline};
use crate::model::curve::{Curve, Source};
use crate::model::options::{Options, Scope};
use crate::read::{self, Content};

/// A mesh or a list of points that has been read. It can be sliced many times.
#[derive(Clone, Debug)]
pub struct Input {
    name: String,
    sha256: Option<String>,
    path: Option<PathBuf>,
    content: Content,
}

impl Input {
    /// Reads a file, whose format is told from its content.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|cause| Error::io(path, &cause))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self { path: Some(path.into()), ..Self::from_bytes(&name, &bytes)? })
    }

    /// Reads a file's bytes. The name is for messages only.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self> {
        let content = read::read(bytes).map_err(|error| error.at(name))?;
        let sha256 = Some(Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect());
        Ok(Self { name: name.into(), sha256, path: None, content })
    }

    /// Takes points by rows, with 2 or 3 coordinates each.
    pub fn from_points(name: &str, coordinates: &[f64], dimensions: usize) -> Result<Self> {
        if !(2..=3).contains(&dimensions) || !coordinates.len().is_multiple_of(dimensions) {
            return Err(Error::input("points must have 2 or 3 coordinates each").at(name));
        }
        let point = |row: &[f64]| [row[0], row[1], row.get(2).copied().unwrap_or(0.0)];
        let content = Content::Points(coordinates.chunks(dimensions).map(point).collect(), dimensions);
        Ok(Self { name: name.into(), sha256: None, path: None, content })
    }

    /// Takes a mesh whose triangles index its vertices from 0.
    pub fn from_mesh(name: &str, vertices: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self> {
        if triangles.iter().flatten().any(|&index| index as usize >= vertices.len()) {
            return Err(Error::input("a triangle names a vertex that does not exist").at(name));
        }
        let mesh = Mesh::Indexed { vertices: vertices.into(), triangles: triangles.into() };
        Ok(Self { name: name.into(), sha256: None, path: None, content: Content::Mesh(mesh) })
    }

    /// The curve that the slice and template options choose: clockwise, and not yet resampled.
    pub fn curve(&self, options: &Options) -> Result<Curve> {
        options.require_scopes(&[Scope::Slice, Scope::Template])?;
        let (mut points, frame) = match &self.content {
            Content::Mesh(mesh) => slice(mesh, options).map_err(|error| error.at(&self.name))?,
            Content::Points(points, 2) => (points.iter().map(|p| [p[0], p[1]]).collect(), Frame::FLAT),
            Content::Points(..) => return Err(Error::unsupported("3D points are not read yet")),
        };
        points.dedup();
        let next = points.iter().cycle().skip(1);
        let reversed = points.iter().zip(next).map(|(p, q)| p[0] * q[1] - p[1] * q[0]).sum::<f64>() > 1e-9;
        if reversed {
            points.reverse();
        }
        let source = Source {
            name: self.name.clone(),
            sha256: self.sha256.clone(),
            reversed: reversed && frame.kind == FrameKind::Flat,
            options: options.given().map(|(info, value)| (info.name().into(), value.clone())).collect(),
            files: self.path.iter().cloned().collect(),
        };
        let line = Polyline::new(points).map_err(|error| error.at(&self.name))?;
        Ok(Curve { line, frame, source, warnings: Vec::new() })
    }

    /// A drawing of the whole section, with the chosen arc.
    pub fn section_svg(&self, options: &Options) -> Result<String> {
        let curve = self.curve(options)?;
        let points: String = curve.points().iter().map(|[x, y]| format!("{x:.2},{:.2} ", -y)).collect();
        Ok(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-100 -100 200 200'>\
             <polyline fill='none' stroke='black' points='{points}'/></svg>\n"
        ))
    }

    /// What the input holds, as a JSON object.
    pub fn info_json(&self, options: &Options) -> Result<String> {
        options.require_scopes(&[Scope::Slice, Scope::Template])?;
        let info = match &self.content {
            Content::Mesh(mesh) => json!({ "kind": "mesh", "triangles": mesh.triangle_count() }),
            Content::Points(points, _) => json!({ "kind": "points", "points": points.len() }),
        };
        Ok(format!("{info:#}"))
    }
}

fn axis(name: &str) -> Result<Vector3<f64>> {
    let index = ["x", "y", "z"].iter().position(|axis| *axis == name.trim_start_matches(['+', '-']));
    let index = index.ok_or_else(|| Error::usage(format!("'{name}' is not an axis")))?;
    Ok(Vector3::ith(index, if name.starts_with('-') { -1.0 } else { 1.0 }))
}

fn slice(mesh: &Mesh, options: &Options) -> Result<(Vec<Point>, Frame)> {
    let plane = options.get("plane")?;
    let parsed = plane.split_once('=').and_then(|(name, level)| Some((name, level.parse::<f64>().ok()?)));
    let (name, level) = parsed.ok_or_else(|| Error::option("a mesh needs a plane, such as z=25"))?;
    let (up, front) = (axis(name)?, axis(&options.get("front")?)?);
    let right = front.cross(&up);
    if right.norm() < 0.5 {
        return Err(Error::option("front must not be along the plane's normal"));
    }
    let back = options.read::<Option<f64>>("back")?.unwrap_or(0.0);
    let mut points = Vec::new();
    mesh.for_each_triangle(|corners| {
        let local = corners.map(Vector3::from).map(|p| [p.dot(&right), p.dot(&front), p.dot(&up) - level]);
        let sides = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)].map(|(a, b)| (local[a], local[b]));
        let mut cuts = sides
            .iter()
            .filter(|(p, q)| p[2] < 0.0 && q[2] >= 0.0)
            .map(|(p, q)| [0, 1].map(|axis| q[axis] + (p[axis] - q[axis]) * q[2] / (q[2] - p[2])));
        if let (Some(p), Some(q)) = (cuts.next(), cuts.next()) {
            points.extend([p, q].into_iter().filter(|point| point[1] >= back));
            if (p[1] < back) != (q[1] < back) {
                points.push([p[0] + (q[0] - p[0]) * (back - p[1]) / (q[1] - p[1]), back]);
            }
        }
    });
    points.sort_by(|p, q| p[0].atan2(p[1] - back).total_cmp(&q[0].atan2(q[1] - back)));
    points.dedup_by(|p, q| crate::geometry::distance(*p, *q) < 1e-9);
    let [origin, right, front, up] = [up * level, right, front, up].map(Into::into);
    Ok((points, Frame { kind: FrameKind::Plane, origin, right, front, up }))
}
