//! A surface of triangles, in the file's own coordinates.

/// A point of space.
pub(crate) type Point3 = [f64; 3];

/// Triangles with finite corners. Slicing matches corners by position, so none need be welded.
#[derive(Clone, Debug)]
pub(crate) enum Mesh {
    /// Three corners per triangle, in the precision of a binary STL.
    Soup(Vec<[[f32; 3]; 3]>),
    /// Every index is that of a vertex.
    Indexed { vertices: Vec<Point3>, triangles: Vec<[u32; 3]> },
}

impl Mesh {
    pub fn triangle_count(&self) -> usize {
        match self {
            Self::Soup(triangles) => triangles.len(),
            Self::Indexed { triangles, .. } => triangles.len(),
        }
    }

    pub fn for_each_triangle(&self, mut visit: impl FnMut([Point3; 3])) {
        match self {
            Self::Soup(triangles) => {
                triangles.iter().for_each(|corners| visit(corners.map(|corner| corner.map(f64::from))));
            }
            Self::Indexed { vertices, triangles } => {
                triangles.iter().for_each(|corners| visit(corners.map(|index| vertices[index as usize])));
            }
        }
    }
}
