//! The outer table of sections whose answer is known.

use bandeau::{Curve, Result};

use super::shapes::{Edge, Line, arc, circle, mesh, moved, plate, polar, walls};
use super::{assert_near, assert_refused, assert_warns, ends};
use crate::common::options;

const RADIUS: f64 = 55.0;
const EDGES: [Edge; 5] = [Edge::Square, Edge::Round, Edge::Bevel(3.0), Edge::Bevel(-3.0), Edge::Open];

fn round(_: f64) -> f64 {
    RADIUS
}

/// Hollow temples, as in trigonocephaly: the hull does not touch them.
fn pinched(degrees: f64) -> f64 {
    RADIUS - 7.0 * (-((degrees.abs() - 55.0) / 20.0).powi(2)).exp()
}

fn slice(lines: &[Line], settings: &str) -> Result<Curve> {
    mesh(&walls(lines)).curve(&options(&format!("plane=z=1 {settings}")))
}

/// A skull with a gap of the given width in mm at each angle.
fn skull(outer: fn(f64) -> f64, thickness: f64, gaps: &[(f64, f64)], edge: Edge) -> Vec<Line> {
    let half = |(at, width): (f64, f64)| (width / 2.0 / outer(at)).to_degrees();
    let next = gaps[1..].iter().copied().chain([(gaps[0].0 + 360.0, gaps[0].1)]);
    let outer = move |at: f64| outer((at + 180.0).rem_euclid(360.0) - 180.0);
    gaps.iter()
        .zip(next)
        .flat_map(|(&a, b)| plate(outer, thickness, [a.0 + half(a), b.0 - half(b)], edge))
        .collect()
}

/// How far the curve strays from the outer table, at worst.
fn stray(curve: &Curve, outer: fn(f64) -> f64) -> f64 {
    let dense = curve.resampled(Some(0.2)).unwrap();
    dense
        .points()
        .iter()
        .map(|[x, y]| (x.hypot(*y) - outer(x.atan2(*y).to_degrees())).abs())
        .fold(0.0, f64::max)
}

#[track_caller]
fn assert_is_half_circle(curve: &Curve) {
    assert!(stray(curve, round) < 0.02, "strays {}", stray(curve, round));
    assert_near(&ends(curve), &[[-RADIUS, 0.0], [RADIUS, 0.0]], 0.02);
}

#[test]
fn narrow_sutures_are_bridged_along_the_outer_table() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..60 {
        let (outer, edge) = ([round, pinched][case % 2], EDGES[case % 5]);
        let thickness = 1.0 + 5.0 * random.f64();
        let mut gap = |at: f64| (at + 20.0 * (random.f64() - 0.5), 0.3 + 4.0 * random.f64());
        let gaps = [gap(0.0), gap(55.0), gap(305.0)];
        let gaps = &gaps[..1 + case % 3];
        let curve = slice(&skull(outer, thickness, gaps, edge), "back=0");
        let curve = curve.unwrap_or_else(|error| panic!("{edge:?} {thickness} {gaps:?}: {error}"));
        assert!(stray(&curve, outer) < 0.45, "{edge:?} {thickness} {gaps:?}: {}", stray(&curve, outer));
        assert_near(&ends(&curve), &[[-outer(90.0), 0.0], [outer(90.0), 0.0]], 0.01);
        let bridged = curve.warnings().iter().filter(|warning| warning.contains("bridged a gap")).count();
        assert_eq!(bridged, gaps.len(), "{edge:?} {thickness} {gaps:?}: {:?}", curve.warnings());
    }
}

#[test]
fn a_wide_gap_is_refused_with_its_place_unless_bridge_allows_it() {
    for edge in EDGES {
        for width in [9.0, 20.0, 45.0] {
            let lines = skull(round, 2.5, &[(30.0, width), (200.0, 2.0)], edge);
            let message = slice(&lines, "back=0").unwrap_err().to_string();
            let x: f64 = message.split("x = ").nth(1).unwrap().split(',').next().unwrap().parse().unwrap();
            assert!(message.contains("bridge = 5") && (x - 26.0).abs() < 4.0, "{edge:?}: {message}");
            let spanned = slice(&lines, "back=0 bridge=50").unwrap();
            assert!(stray(&spanned, round) < 0.6 + width * width / (8.0 * RADIUS), "{edge:?} {width}");
        }
    }
    let lines = skull(round, 2.0, &[(0.0, 3.0)], Edge::Open);
    assert_warns(
        &slice(&lines, "back=0").unwrap(),
        "gap of 3.0 mm at x = 0.0, y = 55.0 (LPS 0.0, -55.0, 1.0)",
    );
    assert_refused(slice(&lines, "back=0 bridge=2"), &["gap of 3.0 mm", "bridge = 2"]);
}

#[test]
fn gaps_outside_the_kept_arc_do_not_matter() {
    let curve =
        slice(&skull(round, 2.0, &[(115.0, 25.0), (180.0, 40.0), (250.0, 20.0)], Edge::Round), "back=0")
            .unwrap();
    assert_is_half_circle(&curve);
    assert_eq!(curve.warnings(), [""; 0]);
    assert_refused(slice(&skull(round, 2.0, &[(85.0, 25.0)], Edge::Square), "back=0"), &["gap"]);
}

#[test]
fn a_hole_in_the_outer_table_never_leads_to_the_inner() {
    for thickness in [0.8, 2.0, 6.0] {
        for degrees in [3.0, 9.0, 14.0, 25.0, 50.0] {
            let lines = [arc(round, 20.0 + degrees, 380.0), circle(RADIUS - thickness, [0.0, 0.0])];
            match slice(&lines, "back=0") {
                Ok(curve) => assert!(degrees == 3.0 && stray(&curve, round) < 0.05, "{thickness} {degrees}"),
                Err(error) => assert!(degrees > 3.0 && error.to_string().contains("gap"), "{error}"),
            }
        }
    }
}

#[test]
fn a_small_bone_within_a_suture_counts() {
    let lines = skull(round, 2.0, &[(-5.0, 3.0), (5.0, 3.0)], Edge::Square);
    assert!(stray(&slice(&lines, "back=0").unwrap(), round) < 0.05);
}

#[test]
fn what_lies_inside_or_beside_the_head_is_left_out() {
    let shell = [
        circle(RADIUS, [0.0, 0.0]),
        circle(50.0, [0.0, 0.0]),
        circle(1.5, [0.0, 52.5]),
        circle(9.0, [5.0, 5.0]),
    ];
    assert_is_half_circle(&slice(&shell, "back=0").unwrap());
    let headrest = plate(|_| 75.0, 4.0, [70.0, 290.0], Edge::Square).remove(0);
    for beside in [circle(1.0, [0.0, 58.0]), circle(14.0, [20.0, 80.0]), headrest] {
        assert_is_half_circle(&slice(&[&shell[..], &[beside]].concat(), "back=0").unwrap());
    }
    assert_warns(&slice(&[shell[0].clone(), circle(1.0, [0.0, 58.0])], "back=0").unwrap(), "left out");
}

#[test]
fn a_loose_bone_gives_its_outer_table_from_end_to_end() {
    for (edge, half) in EDGES.into_iter().flat_map(|edge| [40.0, 75.0, 90.0, 115.0].map(|half| (edge, half)))
    {
        let lines = plate(round, 4.0, [-half, half], edge);
        for settings in ["", "back=-100"] {
            let curve = slice(&lines, settings).unwrap_or_else(|error| panic!("{edge:?} {half}: {error}"));
            assert!(stray(&curve, round) < 0.5, "{edge:?} {half}: {}", stray(&curve, round));
            assert_near(&ends(&curve), &[polar(RADIUS, -half), polar(RADIUS, half)], 1.6);
        }
        assert_refused(slice(&lines, "front=+y"), &["gap", "front"]);
        assert_refused(slice(&lines, "front=+y back=-60"), &["gap", "front"]);
    }
    assert_warns(
        &slice(&plate(round, 4.0, [-80.0, 80.0], Edge::Square), "back=0").unwrap(),
        "9.6 mm in front of back",
    );
}

#[test]
fn two_loose_halves_are_joined_at_a_narrow_suture_only() {
    let halves =
        |gap: f64| [[-85.0, -gap], [gap, 85.0]].map(|span| plate(pinched, 2.0, span, Edge::Round)).concat();
    assert!(stray(&slice(&halves(1.5), "").unwrap(), pinched) < 0.4);
    assert_refused(slice(&halves(10.0), ""), &["gap", "x = 0.0"]);
}

#[test]
fn a_plane_may_run_through_vertices_and_along_edges() {
    let input = mesh(&walls(&[circle(RADIUS, [0.0, 0.0]), circle(52.0, [0.0, 0.0])]));
    for level in ["5", "-5", "4.99999999", "-4.9998"] {
        assert_is_half_circle(&input.curve(&options(&format!("plane=z={level} back=0"))).unwrap());
    }
    let oblique = input.curve(&options("plane=0,0,0,0,0.08,1 back=0")).unwrap();
    let front = oblique.points().iter().map(|point| point[1]).fold(0.0, f64::max);
    assert!((front - RADIUS * 0.08_f64.hypot(1.0)).abs() < 1e-3);
}

#[test]
fn flaws_of_the_mesh_change_nothing() {
    let shell = walls(&[circle(RADIUS, [0.0, 0.0]), circle(53.0, [0.0, 0.0])]);
    let random = std::cell::RefCell::new(fastrand::Rng::with_seed(2));
    let mut shuffled = shell.clone();
    random.borrow_mut().shuffle(&mut shuffled);
    shuffled.iter_mut().step_by(3).for_each(|triangle| triangle.swap(0, 1));
    let unwelded = |size: f64| {
        moved(&shell, |corner| corner.map(|value| value + size * (random.borrow_mut().f64() - 0.5)))
    };
    let flaps = walls(&[
        vec![polar(RADIUS, 20.0), polar(60.0, 22.0)],
        vec![polar(RADIUS, -30.0), polar(53.0, -30.0)],
    ]);
    let overlapping =
        [[-120.0, 10.0], [-10.0, 120.0]].map(|span| plate(round, 3.0, span, Edge::Square)).concat();
    let abutting = [[-120.0, 0.0], [0.0, 120.0]].map(|span| plate(round, 3.0, span, Edge::Square)).concat();
    let flawed = [
        shuffled,
        unwelded(1e-5),
        unwelded(2e-3),
        unwelded(0.02),
        [shell.clone(), shell.clone(), vec![[[0.0, -RADIUS, 1.0]; 3]]].concat(),
        [shell.clone(), flaps].concat(),
        walls(&overlapping),
        walls(&abutting),
    ];
    for (case, triangles) in flawed.iter().enumerate() {
        let curve = mesh(triangles)
            .curve(&options("plane=z=1 back=0"))
            .unwrap_or_else(|error| panic!("{case}: {error}"));
        assert_is_half_circle(&curve);
        assert_eq!(curve.warnings(), [""; 0], "{case}");
    }
}

#[test]
fn length_is_centred_on_the_midline() {
    let head = [circle(RADIUS, [17.0, -4.0])];
    let curve = slice(&head, "length=100").unwrap();
    let [x, y] = polar(RADIUS, (50.0 / RADIUS).to_degrees());
    assert!((curve.length() - 100.0).abs() < 1e-9);
    assert_near(&ends(&curve), &[[17.0 - x, y - 4.0], [17.0 + x, y - 4.0]], 0.01);
    let shifted = slice(&head, "length=2 midline=5").unwrap();
    assert!((ends(&shifted)[0][0] + ends(&shifted)[1][0] - 10.0).abs() < 0.01);
    assert_refused(slice(&head, "length=400"), &["length", "345."]);
}

#[test]
fn smoothing_removes_stair_steps_and_keeps_the_length_asked_for() {
    let mut stairs: Line = Vec::new();
    for point in circle(RADIUS, [0.0, 0.0]).iter().map(|point| point.map(f64::round)) {
        stairs.extend(stairs.last().map(|last| [point[0], last[1]]));
        stairs.push(point);
    }
    let (rough, smooth) =
        (slice(&[stairs.clone()], "back=0").unwrap(), slice(&[stairs.clone()], "back=0 smooth=5").unwrap());
    let half_circle = RADIUS * std::f64::consts::PI;
    assert!(rough.length() > 1.15 * half_circle && (smooth.length() / half_circle - 1.0).abs() < 0.01);
    assert!(stray(&smooth, round) < 0.6 && ends(&smooth)[0][1].abs() < 1e-9);
    assert!((slice(&[stairs], "length=120 smooth=5").unwrap().length() - 120.0).abs() < 1e-9);
}

#[test]
fn a_slice_that_gives_no_arc_says_why() {
    let head = [circle(RADIUS, [0.0, 0.0])];
    assert_refused(slice(&head, "plane=z=9 back=0"), &["misses", "-5.00 to 5.00"]);
    assert_refused(slice(&head, "plane=none"), &["needs a plane", "z -5.0 to 5.0"]);
    assert_refused(slice(&head, "plane=y=25"), &["front is -y", "+z"]);
    assert_refused(slice(&head, ""), &["closed", "back or length"]);
    assert_refused(slice(&head, "back=60"), &["nothing lies in front", "55.0"]);
    assert_refused(slice(&head, "back=-60"), &["behind the whole"]);
    assert_refused(slice(&head, "back=0 length=50"), &["instead of back"]);
    assert_refused(slice(&head, "plane=0,0,0,0,0,0"), &["normal"]);
    assert_refused(slice(&head, "plane=z=nan"), &["finite"]);
    assert_refused(slice(&head, "plane=w=3"), &["such as z=25"]);
    assert_refused(slice(&head, "front=forward"), &["front must be"]);
    assert_refused(slice(&[circle(0.055, [0.0, 0.0])], "back=0"), &["units"]);
    let two_bumps = arc(|at| RADIUS - 12.0 * (-(at / 25.0).powi(2)).exp(), -180.0, 180.0);
    assert_refused(slice(&[two_bumps], "back=44"), &["separate arcs"]);
}

#[test]
fn random_triangles_give_a_curve_or_a_plain_error() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..150 {
        let scale = [0.01, 1.0, 12.0][random.usize(..3)];
        let count = random.usize(1..25);
        let mut corner = || [(); 3].map(|()| f64::from(random.i8(-4..5)) * scale);
        let triangles: Vec<_> = (0..count).map(|_| [corner(), corner(), corner()]).collect();
        match mesh(&triangles).curve(&options("plane=z=0 back=0")) {
            Ok(curve) => assert!(curve.points().iter().all(|point| point[1] > -1e-9)),
            Err(error) => assert_ne!(error.kind(), bandeau::ErrorKind::Internal, "{error}"),
        }
    }
}

/// Found by the fuzzer: the walk round this tangle never came back to its start.
#[test]
fn a_tangle_at_the_scale_of_welding_is_refused() {
    let bytes = include_bytes!("../../../fuzz/seeds/section/tangle");
    let points = bytes[2..].as_chunks::<2>().0.iter();
    let line = points.map(|point| point.map(|byte| -0.0004 * f64::from(byte as i8))).collect::<Line>();
    let result = mesh(&walls(&[line])).curve(&options("plane=z=5 back=0"));
    assert_refused(result, &["under 1 mm"]);
}
