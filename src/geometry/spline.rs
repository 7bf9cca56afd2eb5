//! The curve that 3D Slicer draws through control points.

use nalgebra::Vector3;

use super::Point3;

/// Slicer draws this many edges from one control point to the next.
pub(crate) const SPLINE_STEPS: usize = 10;

/// Each sweep at least halves the error of the slopes.
const SWEEPS: usize = 50;

/// VTK's cardinal spline: cubic, twice differentiable, with one unit of parameter between control
/// points, and at rest at the ends of an open curve. A closed one ends on its first point.
pub(crate) fn cardinal_spline(controls: &[Point3], closed: bool) -> Vec<Point3> {
    let count = controls.len();
    if count < 2 {
        return controls.to_vec();
    }
    let control = |index: usize| Vector3::from(controls[index % count]);
    let mut slopes = vec![Vector3::zeros(); count];
    for _ in 0..SWEEPS {
        for index in if closed { 0..count } else { 1..count - 1 } {
            let (before, after) = ((index + count - 1) % count, (index + 1) % count);
            slopes[index] = (3.0 * (control(after) - control(before)) - slopes[before] - slopes[after]) / 4.0;
        }
    }
    let spans = if closed { count } else { count - 1 };
    let point = |step: usize| {
        let (span, t) = (step / SPLINE_STEPS, (step % SPLINE_STEPS) as f64 / SPLINE_STEPS as f64);
        let bend = slopes[span % count] * (1.0 - t) - slopes[(span + 1) % count] * t;
        let rise = (control(span + 1) - control(span)) * t * t * (3.0 - 2.0 * t);
        (control(span) + rise + bend * t * (1.0 - t)).into()
    };
    (0..=spans * SPLINE_STEPS).map(point).collect()
}
