//! Meshes whose sections are known.

use bandeau::Input;

pub type Line = Vec<[f64; 2]>;
pub type Triangle = [[f64; 3]; 3];

/// The point at an angle in degrees from the front, towards the patient's right.
pub fn polar(radius: f64, degrees: f64) -> [f64; 2] {
    [radius * degrees.to_radians().sin(), radius * degrees.to_radians().cos()]
}

pub fn arc(radius: impl Fn(f64) -> f64, from: f64, to: f64) -> Line {
    let steps = (to - from).abs().ceil() as usize;
    (0..=steps)
        .map(|step| from + (to - from) * step as f64 / steps as f64)
        .map(|at| polar(radius(at), at))
        .collect()
}

pub fn circle(radius: f64, [x, y]: [f64; 2]) -> Line {
    arc(|_| radius, -180.0, 180.0).iter().map(|point| [point[0] + x, point[1] + y]).collect()
}

/// The shape of a bone at a suture.
#[derive(Clone, Copy, Debug)]
pub enum Edge {
    Square,
    Round,
    /// The inner table is shifted by this many degrees.
    Bevel(f64),
    /// The two tables just stop, as where triangles were deleted.
    Open,
}

/// A plate of bone between two angles.
pub fn plate(
    outer: impl Fn(f64) -> f64 + Copy,
    thickness: f64,
    [from, to]: [f64; 2],
    edge: Edge,
) -> Vec<Line> {
    let inner = |at| outer(at) - thickness;
    let half = thickness / 2.0;
    let cap = |at: f64, sign: f64| -> Line {
        let turned = (1..12).map(|step| (f64::from(step) * 15.0).to_radians().sin_cos());
        turned
            .map(|(sin, cos)| {
                polar(outer(at) - half + sign * half * cos, at + sign * (half * sin / outer(at)).to_degrees())
            })
            .collect()
    };
    let mut line = match edge {
        Edge::Open => return vec![arc(outer, from, to), arc(inner, from, to)],
        Edge::Square => [arc(outer, from, to), arc(inner, to, from)].concat(),
        Edge::Bevel(shift) => [arc(outer, from, to), arc(inner, to + shift, from + shift)].concat(),
        Edge::Round => {
            let (from, to) = (from + (half / outer(from)).to_degrees(), to - (half / outer(to)).to_degrees());
            [arc(outer, from, to), cap(to, 1.0), arc(inner, to, from), cap(from, -1.0)].concat()
        }
    };
    line.push(line[0]);
    vec![line]
}

/// Walls from z = -5 to 5 in LPS, whose section by the default frame is the lines.
pub fn walls(lines: &[Line]) -> Vec<Triangle> {
    let edges = lines.iter().flat_map(|line| line.windows(2));
    let at = |[x, y]: [f64; 2], z: f64| [-x, -y, z];
    let quad = |edge: &[[f64; 2]]| {
        [
            [at(edge[0], -5.0), at(edge[1], -5.0), at(edge[1], 5.0)],
            [at(edge[0], -5.0), at(edge[1], 5.0), at(edge[0], 5.0)],
        ]
    };
    edges.flat_map(quad).collect()
}

pub fn mesh(triangles: &[Triangle]) -> Input {
    let indices: Vec<[u32; 3]> =
        (0..triangles.len() as u32).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
    Input::from_mesh("mesh", triangles.as_flattened(), &indices).unwrap()
}

pub fn binary_stl(header: &str, triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{header:80}").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        bytes.extend([0; 12]);
        bytes.extend(triangle.as_flattened().iter().flat_map(|&value| (value as f32).to_le_bytes()));
        bytes.extend([0, 0]);
    }
    bytes
}

pub fn triangles_of(stl: &[u8]) -> Vec<Triangle> {
    let number =
        |record: &[u8], at: usize| f64::from(f32::from_le_bytes(record[4 * at..][..4].try_into().unwrap()));
    stl[84..]
        .chunks(50)
        .map(|record| [3, 6, 9].map(|at| [0, 1, 2].map(|axis| number(record, at + axis))))
        .collect()
}

/// A head that is flat on the patient's right.
pub fn one_sided(degrees: f64) -> f64 {
    52.0 - 8.0 * (-((degrees - 40.0) / 28.0).powi(2)).exp()
}

pub fn moved(triangles: &[Triangle], motion: impl Fn([f64; 3]) -> [f64; 3]) -> Vec<Triangle> {
    triangles.iter().map(|triangle| triangle.map(&motion)).collect()
}
