//! Left stays left, however the input lies in space.

use bandeau::{Curve, Input, Instance, Options, Plan};
use nalgebra::{Isometry3, Point3, Vector3};

use super::shapes::{Triangle, arc, binary_stl, circle, mesh, moved, one_sided, polar, triangles_of, walls};
use super::{assert_near, assert_refused, assert_warns, curve_of, ends, in_world};
use crate::common::{curve_of_file, options, sample};

fn plan(bone: Curve, template: Curve) -> Plan {
    Instance::new(bone, template).unwrap().solve(&options("pieces=3 spacing=3 delta=0.02")).unwrap()
}

fn text(values: &[f64]) -> String {
    values.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

fn one_sided_head() -> Vec<Triangle> {
    walls(&[arc(one_sided, -180.0, 180.0)])
}

/// The one-sided forehead in LPS at z = 7, from the patient's left to the right.
fn forehead() -> Vec<[f64; 3]> {
    arc(one_sided, -90.0, 90.0).iter().map(|[x, y]| [-x, -y, 7.0]).collect()
}

fn curve_in_space(points: &[[f64; 3]], settings: &str) -> bandeau::Result<Curve> {
    Input::from_points("points", points.as_flattened(), 3)?.curve(&options(settings))
}

#[test]
fn a_rigid_motion_of_meshes_and_plane_leaves_the_cost_unchanged() {
    let heads = ["trigonocephaly.stl", "template.stl"]
        .map(|name| triangles_of(&std::fs::read(sample(name)).unwrap()));
    let cost = |motion: Isometry3<f64>, level: f64, by_length: bool| {
        let (point, up, front) =
            (motion * Point3::new(0.0, 0.0, level), motion * Vector3::z(), motion * -Vector3::y());
        let keep = if by_length { "length=140".into() } else { format!("back={}", point.coords.dot(&front)) };
        let (point, up, front) = (text(point.coords.as_slice()), text(up.as_slice()), text(front.as_slice()));
        let [bone, template] = heads.each_ref().map(|head| {
            let stl = binary_stl("", &moved(head, |corner| (motion * Point3::from(corner)).into()));
            curve_of(stl, &format!("plane={point},{up} front={front} {keep}")).unwrap()
        });
        plan(bone, template).cost().unwrap()
    };
    let mut random = fastrand::Rng::with_seed(4);
    for (level, by_length) in [(0.0, false), (5.0, false), (12.0, true)] {
        let still = cost(Isometry3::identity(), level, by_length);
        for _ in 0..3 {
            let mut vector = |size: f64| Vector3::from_fn(|_, _| size * (random.f64() - 0.5));
            let moved = cost(Isometry3::new(vector(400.0), vector(6.0)), level, by_length);
            assert!(still > 1.0 && (moved - still).abs() < 1e-3 * still, "{moved} is not {still}");
        }
    }
}

#[test]
fn ras_and_lps_copies_are_cut_on_the_same_side() {
    let in_ras = moved(&one_sided_head(), |[x, y, z]| [-x, -y, z]);
    let copies = [
        (binary_stl("SPACE=LPS", &one_sided_head()), ""),
        (binary_stl("", &one_sided_head()), ""),
        (binary_stl("3D Slicer output. SPACE=RAS", &in_ras), ""),
        (binary_stl("", &in_ras), "space=ras"),
        (binary_stl("SPACE=LPS", &one_sided_head()), "space=ras"),
    ];
    let cuts = copies.map(|(stl, space)| {
        let bone = curve_of(stl, &format!("plane=z=0 back=0 {space}")).unwrap();
        let world = in_world(&bone);
        let flattest = world.iter().min_by(|a, b| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1]))).unwrap();
        // In LPS the patient's left is +x.
        assert!(world[0][0] > 50.0 && flattest[0] < -20.0);
        let plan = plan(bone, curve_of_file(sample("template.csv")));
        plan.pieces().iter().map(|piece| (piece.bone, piece.template)).collect::<Vec<_>>()
    });
    assert!(cuts[0].len() > 1 && cuts.iter().all(|other| *other == cuts[0]), "{cuts:?}");
}

#[test]
fn points_in_space_get_a_fitted_plane_in_either_direction() {
    let reversed: Vec<_> = forehead().into_iter().rev().collect();
    for points in [forehead(), reversed] {
        let curve = curve_in_space(&points, "").unwrap();
        assert_near(curve.points(), &arc(one_sided, -90.0, 90.0), 1e-9);
        assert_near(&in_world(&curve), &forehead(), 1e-9);
        assert_eq!(curve.warnings(), [""; 0]);
    }
    let upright: Vec<_> = forehead().iter().map(|&[x, y, z]| [x, z, -y]).collect();
    assert_near(curve_in_space(&upright, "front=+z").unwrap().points(), &arc(one_sided, -90.0, 90.0), 1e-9);
    assert_refused(curve_in_space(&upright, ""), &["front"]);
    assert_refused(curve_in_space(&upright, "plane=z=0"), &["neither side"]);
    assert_warns(&curve_in_space(&forehead(), "front=+y").unwrap(), "check front");
}

#[test]
fn an_up_towards_the_feet_swaps_the_sides_and_says_so() {
    let curve = curve_in_space(&forehead(), "up=-z").unwrap();
    assert!(in_world(&curve)[0][0] < 0.0);
    assert_warns(&curve, "left and right are swapped");
    let righted = mesh(&one_sided_head()).curve(&options("plane=0,0,0,0,0,-1 up=+z back=0")).unwrap();
    assert!(in_world(&righted)[0][0] > 0.0 && righted.warnings().is_empty());
}

#[test]
fn points_that_stray_from_their_plane_are_reported() {
    let mut points = forehead();
    points[90][2] += 2.0;
    assert_warns(&curve_in_space(&points, "").unwrap(), "stray up to 1.9");
    assert_refused(curve_in_space(&[[0.0; 3], [1.0, 1.0, 0.0], [2.0, 2.0, 0.0]], ""), &["one line", "up"]);
}

#[test]
fn flat_points_take_none_of_the_options_of_space() {
    let input = Input::from_path(sample("template.csv")).unwrap();
    let curve = input.curve(&options("plane=y=25 front=+z back=20 space=ras")).unwrap();
    assert_eq!(curve.points(), input.curve(&Options::new()).unwrap().points());
    assert_warns(&curve, "plane, front, back, space not applied");
    assert!((input.curve(&options("length=90")).unwrap().length() - 90.0).abs() < 1e-9);
}

#[test]
fn a_loop_of_points_is_cut_wherever_it_starts() {
    let mut points: Vec<_> = circle(50.0, [0.0, 0.0]).iter().map(|[x, y]| [-x, -y, 0.0]).collect();
    assert_refused(curve_in_space(&points, ""), &["closed"]);
    points.pop();
    points.rotate_left(170);
    assert_near(&ends(&curve_in_space(&points, "back=0").unwrap()), &[[-50.0, 0.0], [50.0, 0.0]], 1e-6);
}

#[test]
fn landmarks_choose_the_plane_and_the_arc() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("marks.csv");
    let on_head = |degrees: f64, z: f64| {
        [-polar(one_sided(degrees), degrees)[0], -polar(one_sided(degrees), degrees)[1], z]
    };
    let curve = |marks: &[[f64; 3]], settings: &str| {
        let rows: String = marks.iter().map(|[x, y, z]| format!("{},{},{z}\n", -x, -y)).collect();
        std::fs::write(&path, format!("r,a,s\n{rows}")).unwrap();
        mesh(&one_sided_head()).curve(&options(settings).with("landmarks", path.display()).unwrap())
    };
    let [left, front, right] = [on_head(-80.0, -1.0), on_head(0.0, 3.0), on_head(70.0, 0.5)];
    let chosen = curve(&[left, front, right], "").unwrap();
    let world = in_world(&chosen);
    assert_near(&[world[0], world[world.len() - 1]], &[left, right], 1e-6);
    assert!(world.iter().any(|point| (Vector3::from(*point) - Vector3::from(front)).norm() < 1e-3));
    assert_eq!((chosen.input_files(), chosen.warnings().len()), (vec![path.clone()], 0));
    assert_warns(&curve(&[right, front, left], "").unwrap(), "list the left landmark first");
    assert_refused(
        curve(&[left, [0.0, -75.0, 3.0], right], ""),
        &["front landmark", "from the outer surface"],
    );
    assert_refused(curve(&[left, right], ""), &["2 points, not 3"]);
    assert_refused(curve(&[left, left, right], ""), &["one line"]);
    assert_refused(curve(&[left, front, right], "back=0"), &["instead of back"]);
}
