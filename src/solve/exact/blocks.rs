//! A lower bound on a fit cost in constant time.
//!
//! Cut the chord into blocks. In each, the area between two profiles is at least the difference
//! of the signed areas under them, and equals it unless they cross there.

use crate::geometry::{Point, Polyline};

pub(super) const BLOCKS: usize = 12;

/// Pieces are bounded this many at a time: one AVX2 register of single precision.
pub(super) const LANES: usize = 8;

pub(super) type Areas = [f32; BLOCKS];

/// The areas of `LANES` pieces, block by block.
pub(super) type Tile = [[f32; LANES]; BLOCKS];

/// Far more than the share by which summing the blocks in single precision can err.
pub(super) const ROUNDING: f64 = 2e-6;

/// Sums of `|piece area - span area|` for a tile of pieces. Every lane adds in the same order
/// with or without vector instructions, so all processors give the same bits.
#[inline(always)]
pub(super) fn differences(pieces: &Tile, span: &Areas) -> [f32; LANES] {
    let mut sums = [[0.0; LANES]; 2];
    for block in 0..BLOCKS {
        for lane in 0..LANES {
            sums[block % 2][lane] += (pieces[block][lane] - span[block]).abs();
        }
    }
    std::array::from_fn(|lane| sums[0][lane] + sums[1][lane])
}

/// A curve with the running sums that give the area under any run of it.
pub(super) struct Outline {
    /// Moved to start at the origin, which keeps the sums small.
    points: Vec<Point>,
    /// Twice the signed area swept from the origin, up to each point.
    swept: Vec<f64>,
}

impl Outline {
    /// With `flipped`, point `i` is the mirror image of the curve's `i`-th point from the end.
    pub fn new(line: &Polyline, flipped: bool) -> Self {
        let [x0, y0] = line.points()[0];
        let mut points: Vec<Point> =
            line.points().iter().map(|&[x, y]| [if flipped { x0 - x } else { x - x0 }, y - y0]).collect();
        if flipped {
            points.reverse();
        }
        let swept = crate::model::problem::running_sum(points.windows(2).map(|edge| cross(edge[0], edge[1])));
        Self { points, swept }
    }

    /// The signed areas under a run laid on its chord, in blocks of this width from its start.
    pub fn areas(&self, start: usize, end: usize, chord: f64, width: f64) -> Areas {
        let (run, swept) = (&self.points[start..=end], &self.swept[start..=end]);
        let (first, edges) = (run[0], end - start);
        let heading = [(run[edges][0] - first[0]) / chord, (run[edges][1] - first[1]) / chord];
        let offset = |point: usize| [run[point][0] - first[0], run[point][1] - first[1]];
        let along = |point: usize| offset(point)[0] * heading[0] + offset(point)[1] * heading[1];
        let (mut edge, mut area_so_far) = (0, 0.0);
        // Even spacing puts a block's end near the same share of the run, so a search starts there.
        let edges_per_block = edges / BLOCKS;
        std::array::from_fn(|block| {
            let x = (block + 1) as f64 * width;
            edge = (edge + edges_per_block).min(edges - 1);
            while edge + 1 < edges && along(edge + 1) <= x {
                edge += 1;
            }
            while edge > 0 && along(edge) > x {
                edge -= 1;
            }
            let (x0, y0) = (along(edge), cross(heading, offset(edge)));
            let (x1, y1) = (along(edge + 1), cross(heading, offset(edge + 1)));
            let y = y0 + (y1 - y0) * (x - x0) / (x1 - x0);
            let fan = swept[edge] - swept[0] - cross(first, run[edge]);
            let area = (x0 * y0 - fan + (x - x0) * (y0 + y)) / 2.0;
            (area - std::mem::replace(&mut area_so_far, area)) as f32
        })
    }
}

fn cross(p: Point, q: Point) -> f64 {
    p[0] * q[1] - p[1] * q[0]
}
