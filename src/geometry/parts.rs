//! Which parts of a section make up the head, and which are specks or things beside it.

use super::hull::{convex_hull, diameter, sides};
use super::network::{Network, Turn};
use super::vector::{between, direction, extent, side, signed_area};
use super::{Point, distance};

/// A part under this share of the largest one's size is a speck, unless it lies in a gap.
const SPECK: f64 = 0.15;
/// A part that encloses this share of its hull is a closed ring, and not a plate.
const RING: f64 = 0.8;
/// No skull is this thick, in mm: a solid that reaches further from a closed ring is not of it.
const THICKEST: f64 = 15.0;

/// A connected part of a section.
pub(super) struct Part {
    pub nodes: Vec<usize>,
    pub centre: Point,
    size: f64,
}

impl Part {
    fn new(network: &Network, nodes: Vec<usize>) -> Self {
        let middle =
            |axis| extent(nodes.iter().map(|&node| network.points[node]), axis).iter().sum::<f64>() / 2.0;
        Self { centre: [middle(0), middle(1)], size: diameter(&network.points, &nodes), nodes }
    }

    /// Whether the part lies between the two sides of a gap, as a small bone in a suture does.
    pub fn lies_between(&self, p: Point, q: Point) -> bool {
        let width = distance(p, q);
        self.size < width
            && distance(self.centre, between(p, q, 0.5)) < width / 2.0
            && side(p, q, self.centre).abs() / width < width / 4.0
    }

    /// The area within the part's outer side; 0 if that has a loose end.
    fn area(&self, network: &Network) -> f64 {
        let by_x = |a: &usize, b: &usize| network.points[*a][0].total_cmp(&network.points[*b][0]);
        let Some(start) = self.nodes.iter().copied().min_by(by_x) else { return 0.0 };
        let mut outline = Vec::new();
        for node in network.walk(start, [-1.0, 0.0], Turn::Clockwise) {
            outline.push(network.points[node]);
            if node == start {
                return signed_area(&outline).abs();
            }
        }
        0.0
    }
}

/// The parts of the head, and the rest.
pub(super) fn sort_parts(network: &Network) -> (Vec<Part>, Vec<Part>) {
    let parts: Vec<Part> = network.parts().into_iter().map(|nodes| Part::new(network, nodes)).collect();
    let largest = parts.iter().map(|part| part.size).fold(0.0, f64::max);
    let (mut head, mut rest): (Vec<_>, Vec<_>) =
        parts.into_iter().partition(|part| part.size >= SPECK * largest);
    if let Some(ring) = ring_hull(network, &head, largest) {
        rest.extend(head.extract_if(.., |part| {
            let solid = !part.nodes.iter().any(|&node| network.is_loose_end(node));
            solid && part.nodes.iter().any(|&node| stands_off(network, &ring, network.points[node], THICKEST))
        }));
    }
    (head, rest)
}

/// The hull of the part that closes round the head by itself, if one does.
fn ring_hull(network: &Network, parts: &[Part], largest: f64) -> Option<Vec<usize>> {
    let large = parts.iter().filter(|part| part.size >= largest / 2.0);
    let (area, part) = large.map(|part| (part.area(network), part)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let hull = convex_hull(&network.points, &part.nodes);
    let corners: Vec<Point> = hull.iter().map(|&node| network.points[node]).collect();
    (area > RING * signed_area(&corners).abs() && area > part.size * part.size / 3.0).then_some(hull)
}

/// Whether the point is more than `margin` outside the hull, judged on a sample of its sides.
pub(super) fn stands_off(network: &Network, hull: &[usize], point: Point, margin: f64) -> bool {
    sides(hull).step_by(hull.len() / 256 + 1).any(|(from, to)| {
        let (p, q) = (network.points[from], network.points[to]);
        let [x, y] = direction(p, q);
        x * (point[1] - p[1]) - y * (point[0] - p[0]) > margin
    })
}
