//! The outer table of a section.

use super::hull::{convex_hull, diameter};
use super::network::{CRACK, Network};
use super::parts::{sort_parts, stands_off};
use super::vector::{direction, dot, extent, nearest_on_edge};
use super::wrap::{Link, Step, wrap};
use super::{Gap, Outline, Point, Polyline, distance};
use crate::error::{Error, Result};

/// Below this size, in mm, the tolerances for mending a mesh would change its shape.
const SMALLEST_SECTION: f64 = 1.0;
/// The edge of a loose bone lies within this many mm of the end of its outline.
const EDGE: f64 = 20.0;
/// The outer table ends where the surface turns from it by more than this.
const EDGE_ANGLE_DEGREES: f64 = 35.0;
/// Only the widest gaps are searched for small bones.
const MOST_GAPS_SEARCHED: usize = 64;

/// The outer table, with every gap closed by a straight line however wide it is, and the centre
/// of each part outside it that was left out. `bridge` is the widest gap that will be accepted.
pub(crate) fn outer_table(network: &Network, bridge: f64) -> Result<(Outline, Vec<Point>)> {
    let (head, mut rest) = sort_parts(network);
    let mut nodes: Vec<usize> = head.into_iter().flat_map(|part| part.nodes).collect();
    if diameter(&network.points, &nodes) < SMALLEST_SECTION {
        return Err(Error::input(format!(
            "the section is under {SMALLEST_SECTION} mm across: the plane only grazes the mesh, \
             or the file is not in mm (set units)"
        )));
    }
    let mut steps = wrap(network, &nodes, bridge)?;

    let wide = steps.iter().filter(|step| matches!(step.link, Link::Gap(width) if width > bridge));
    let mut wide: Vec<_> = wide.map(|step| (network.points[step.from], network.points[step.to])).collect();
    wide.sort_by(|a, b| distance(b.0, b.1).total_cmp(&distance(a.0, a.1)));
    wide.truncate(MOST_GAPS_SEARCHED);
    let count = nodes.len();
    let in_gaps = rest.extract_if(.., |part| wide.iter().any(|&(p, q)| part.lies_between(p, q)));
    nodes.extend(in_gaps.flat_map(|part| part.nodes));
    if nodes.len() > count {
        steps = wrap(network, &nodes, bridge)?;
    }

    let hull = convex_hull(&network.points, &nodes);
    let left_out =
        rest.iter().map(|part| part.centre).filter(|&centre| stands_off(network, &hull, centre, 0.0));
    Ok((outline(network, steps)?, left_out.collect()))
}

fn outline(network: &Network, mut steps: Vec<Step>) -> Result<Outline> {
    let points = &network.points;
    let midline = extent(steps.iter().map(|step| points[step.from]), 0).iter().sum::<f64>() / 2.0;
    let by_depth = |a: &Step, b: &Step| points[a.from][1].total_cmp(&points[b.from][1]);
    let opening = steps.iter().position(|step| step.link == Link::Opening);
    let rearmost = (0..steps.len()).min_by(|&a, &b| by_depth(&steps[a], &steps[b]));
    steps.rotate_left(opening.or(rearmost).unwrap_or(0));
    // Of the stretches between openings, the outer table is the one that runs furthest to the right.
    let sweep =
        |stretch: &[Step]| stretch.iter().map(|step| points[step.to][0] - points[step.from][0]).sum::<f64>();
    let stretches = steps.split(|step| step.link == Link::Opening).filter(|stretch| !stretch.is_empty());
    let front = stretches.max_by(|a, b| sweep(a).total_cmp(&sweep(b)));
    let steps = over_holes(front.ok_or_else(|| Error::input("the section has no outer surface"))?);

    let ends = [steps[0].from, steps[steps.len() - 1].to];
    let nodes = std::iter::once(ends[0]).chain(steps.iter().map(|step| step.to));
    let line = Polyline::new(nodes.map(|node| points[node]).collect())?;
    let mut gaps = Vec::new();
    for (step, arc) in steps.iter().zip(line.arc().windows(2)) {
        let width = match step.link {
            Link::Surface | Link::Opening => continue,
            Link::Gap(_) if arc[1] - arc[0] <= 2.0 * CRACK => continue,
            Link::Gap(width) => Some(width),
            Link::Down(_) | Link::Up(_) => None,
        };
        gaps.push(Gap { range: [arc[0], arc[1]], ends: [points[step.from], points[step.to]], width });
    }
    let mut range = [0.0, line.length()];
    if opening.is_some() {
        for (end, node) in range.iter_mut().zip(ends) {
            // A single sheet has no edge to trim, but a bone whose edge is left open has.
            let is_near = |gap: &Gap| gap.range.iter().any(|position| (position - *end).abs() < EDGE);
            if !network.is_loose_end(node) || gaps.iter().any(is_near) {
                *end = table_end(&line, *end);
            }
        }
    }
    for gap in &mut gaps {
        gap.range = gap.range.map(|position| position - range[0]);
    }
    let line = without_straight_points(&line.part(range)?)?;
    Ok(Outline { line, closed: opening.is_none(), gaps, midline })
}

/// Replaces each visit to a lower layer, through a hole in the mesh, by one gap from rim to rim.
fn over_holes(steps: &[Step]) -> Vec<Step> {
    let mut result: Vec<Step> = Vec::with_capacity(steps.len());
    let mut descent = None;
    for &(mut step) in steps {
        match (step.link, descent) {
            (Link::Down(rim), None) => descent = Some((result.len(), rim)),
            (Link::Up(rim), Some((index, first_rim))) => {
                step =
                    Step { from: result[index].from, to: step.to, link: Link::Gap(distance(first_rim, rim)) };
                result.truncate(index);
                descent = None;
            }
            _ => {}
        }
        result.push(step);
    }
    result
}

/// Where the outer table gives way to the bone's edge, near the end of the line at `end`.
fn table_end(line: &Polyline, end: f64) -> f64 {
    let reach = EDGE.min(line.length() / 8.0);
    let inward = |arc: f64| line.point_at((end - arc).abs());
    let along = direction(inward(reach), inward(reach / 2.0));
    // This grows towards the end for as long as the surface keeps within the angle of `along`.
    let progress = |(point, arc): (&Point, &f64)| {
        dot(*point, along) + EDGE_ANGLE_DEGREES.to_radians().cos() * (arc - end).abs()
    };
    let near = line.points().iter().zip(line.arc()).filter(|(_, arc)| (*arc - end).abs() <= reach);
    near.max_by(|&a, &b| progress(a).total_cmp(&progress(b))).map_or(end, |(_, &arc)| arc)
}

/// Drops the points that only divide a straight edge.
fn without_straight_points(line: &Polyline) -> Result<Polyline> {
    let points = line.points();
    let bends = points.windows(3).filter(|three| nearest_on_edge(three[0], three[2], three[1]).1 > 1e-10);
    let inner = bends.map(|three| three[1]);
    Polyline::new([points[0]].into_iter().chain(inner).chain([points[points.len() - 1]]).collect())
}
