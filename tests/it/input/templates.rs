//! The options that make a template of a curve, and the faults of a list of points.

use bandeau::{Curve, ErrorKind, Input};

use super::shapes::{arc, one_sided};
use super::{assert_near, assert_refused, ends};
use crate::common::options;

fn curve(points: &[[f64; 2]], settings: &str) -> bandeau::Result<Curve> {
    Input::from_points("points", points.as_flattened(), 2)?.curve(&options(settings))
}

#[test]
fn mirror_keeps_the_healthy_side() {
    let mut points = arc(one_sided, -90.0, 90.0);
    let (left, right) =
        (arc(|at| one_sided(-at.abs()), -90.0, 90.0), arc(|at| one_sided(at.abs()), -90.0, 90.0));
    for _ in 0..2 {
        assert_near(curve(&points, "mirror=left midline=0").unwrap().points(), &left, 1e-9);
        assert_near(curve(&points, "mirror=right midline=0").unwrap().points(), &right, 1e-9);
        points.reverse();
    }
    let shifted: Vec<_> = points.iter().map(|[x, y]| [x + 30.0, *y]).collect();
    assert_near(&ends(&curve(&shifted, "mirror=left").unwrap()), &ends(&curve(&shifted, "").unwrap()), 1e-6);
    let turned: Vec<_> = points.iter().map(|&[x, y]| [y, -x]).collect();
    assert_refused(curve(&turned, "mirror=left"), &["bulges to the front"]);
}

#[test]
fn scale_comes_before_advance_which_leaves_the_ends() {
    let points = [[0.0, 10.0], [5.0, 20.0], [20.0, 30.0], [40.0, 10.0]];
    assert_near(
        curve(&points, "advance=4").unwrap().points(),
        &[[0.0, 10.0], [5.0, 22.0], [20.0, 34.0], [40.0, 10.0]],
        1e-9,
    );
    let both = curve(&points, "scale=1.5 advance=4").unwrap();
    assert_near(both.points(), &[[-10.0, 10.0], [-2.5, 27.0], [20.0, 44.0], [50.0, 10.0]], 1e-9);
    assert_refused(curve(&points, "advance=-25"), &["advance", "20.00"]);
}

#[test]
fn a_straight_curve_stays_as_given() {
    for points in [[[0.0, 0.0], [1.0, 0.333333], [3.0, 1.0]], [[3.0, 1.0], [1.0, 0.333333], [0.0, 0.0]]] {
        assert_eq!(curve(&points, "").unwrap().points(), points);
    }
}

#[test]
fn a_curve_that_meets_itself_is_refused_with_the_place() {
    assert_refused(
        curve(&[[0.0, 0.0], [4.0, 4.0], [4.0, 0.0], [0.0, 4.0]], ""),
        &["crosses itself", "x = 2.00, y = 2.00"],
    );
    assert_refused(curve(&[[0.0, 0.0], [4.0, 0.0], [3.0, 0.0]], ""), &["crosses itself"]);
    assert_refused(
        curve(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 0.0], [1.0, 5.0]], ""),
        &["x = 2.00, y = 0.00"],
    );
    let stored = serde_json::from_str::<Curve>(r#"{"points": [[0, 0], [4, 4], [4, 0], [0, 4]]}"#);
    assert!(stored.unwrap_err().to_string().contains("crosses itself"));
}

#[test]
fn crossings_agree_with_trying_every_pair() {
    let mut random = fastrand::Rng::with_seed(5);
    let side =
        |p: [f64; 2], q: [f64; 2], r: [f64; 2]| (q[0] - p[0]) * (r[1] - p[1]) > (q[1] - p[1]) * (r[0] - p[0]);
    for _ in 0..300 {
        let points: Vec<_> =
            (0..random.u8(4..30)).map(|at| [f64::from(at) + 2.5 * random.f64(), random.f64()]).collect();
        let edges: Vec<_> = points.windows(2).collect();
        let straddles = |a: &[[f64; 2]], b: &[[f64; 2]]| side(a[0], a[1], b[0]) != side(a[0], a[1], b[1]);
        let mut pairs = (0..edges.len()).flat_map(|a| (a + 2..edges.len()).map(move |b| (a, b)));
        let crosses = pairs.any(|(a, b)| straddles(edges[a], edges[b]) && straddles(edges[b], edges[a]));
        assert_eq!(curve(&points, "").is_err(), crosses, "{points:?}");
    }
}

#[test]
fn bad_arrays_are_refused() {
    assert_refused(curve(&[[0.0, 0.0], [1.0, f64::NAN]], ""), &["point 1", "finite"]);
    assert_refused(curve(&[[1.0, 1.0], [1.0, 1.0]], ""), &["2 distinct points"]);
    assert_refused(curve(&[[0.0, 0.0], [1e300, 0.0]], ""), &["point 1", "from the origin"]);
    assert_refused(Input::from_points("a", &[1.0; 5], 2), &["5 numbers"]);
    assert_refused(Input::from_points("a", &[], 0), &["2 or 3"]);
    assert_refused(Input::from_mesh("a", &[[0.0; 3]; 3], &[[0, 1, 3]]), &["triangle 0", "vertex 3"]);
    assert_refused(Input::from_mesh("a", &[[f64::INFINITY; 3]; 3], &[[0, 1, 2]]), &["vertex 0", "finite"]);
    assert_refused(curve(&[[0.0, 0.0], [1.0, 0.0]], "pieces=3"), &["option of the plan"]);
    assert_eq!(Input::from_points("a", &vec![0.0; 2_000_002], 2).unwrap_err().kind(), ErrorKind::Limit);
}
