//! One module per input format.

use crate::error::{Error, Result};
use crate::geometry::{Mesh, Point3};

/// What a file holds.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    Mesh(Mesh),
    Points(Vec<Point3>, usize),
}

pub(crate) fn read(bytes: &[u8]) -> Result<Content> {
    if let Some(count) = bytes.get(80..84).and_then(|word| word.try_into().ok()).map(u32::from_le_bytes)
        && bytes.len() as u64 == 84 + 50 * u64::from(count)
    {
        let corners = |record: &[u8; 50]| {
            let words = record.as_chunks::<4>().0;
            [3, 6, 9].map(|at| [0, 1, 2].map(|axis| f32::from_le_bytes(words[at + axis])))
        };
        return Ok(Content::Mesh(Mesh::Soup(bytes[84..].as_chunks().0.iter().map(corners).collect())));
    }
    let text = String::from_utf8_lossy(bytes);
    let is_stl = text.starts_with("solid");
    let (mut points, mut dimensions) = (Vec::new(), 2);
    for (index, line) in text.lines().enumerate().skip(usize::from(text.starts_with('x'))) {
        let Some(row) = (if is_stl { line.trim().strip_prefix("vertex") } else { Some(line) }) else {
            continue;
        };
        let cells = row.split([',', ' ', '\t']).filter(|cell| !cell.is_empty());
        let numbers: Option<Vec<f64>> =
            cells.map(|cell| cell.parse().ok().filter(|value: &f64| value.is_finite())).collect();
        match numbers.as_deref() {
            Some(&[x, y]) => points.push([x, y, 0.0]),
            Some(&[x, y, z]) => {
                points.push([x, y, z]);
                dimensions = 3;
            }
            _ => return Err(Error::input(format!("line {}: expected finite coordinates", index + 1))),
        }
    }
    if !is_stl {
        return Ok(Content::Points(points, dimensions));
    }
    let triangles = (0..points.len() as u32 / 3).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
    Ok(Content::Mesh(Mesh::Indexed { vertices: points, triangles }))
}
