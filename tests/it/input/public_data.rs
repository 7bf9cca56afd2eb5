//! Files that other programs wrote, and curves that another program cut.

use bandeau::{Curve, Input};

use super::shapes::{mesh, triangles_of};
use super::{assert_near, assert_refused, assert_warns, info_of};
use crate::common::{options, shared};

fn listed(name: &str) -> Vec<[f64; 2]> {
    let text = std::fs::read_to_string(shared(&format!("data/curves/{name}.csv")).unwrap()).unwrap();
    let rows = text.lines().skip(1).map(|row| row.split_once(',').unwrap());
    rows.map(|(x, y)| [x.parse().unwrap(), y.parse().unwrap()]).collect()
}

fn head(name: &str, settings: &str) -> Curve {
    let curve =
        Input::from_path(shared(&format!("data/heads/{name}")).unwrap()).unwrap().curve(&options(settings));
    curve.inspect(|curve| assert_eq!(curve.warnings(), [""; 0])).unwrap()
}

#[test]
fn the_infant_heads_give_the_known_curves() {
    let Some(_) = shared("") else { return };
    let slice = "plane=y=25 front=+z back=0";
    let spacing = head("control.stl", slice).length() / 200.0;
    for name in ["control.stl", "metopic.stl", "metopic.ply", "coronal.stl", "sagittal.stl"] {
        assert_near(
            head(name, slice).resampled(Some(spacing)).unwrap().points(),
            &listed(&name[..name.len() - 4]),
            0.002,
        );
    }
}

#[test]
fn the_bones_give_the_known_outer_tables() {
    let Some(_) = shared("") else { return };
    let frontal = "plane=z=1555 back=140";
    for (name, slice) in
        [("frontal_bone.stl", frontal), ("frontal_bone.obj", frontal), ("ct_skull.stl", "plane=z=78 back=15")]
    {
        let curve = head(name, slice);
        let wanted = listed(&format!("{}-outer", &name[..name.len() - 4]));
        assert_near(curve.resampled(Some(curve.length() / 800.0)).unwrap().points(), &wanted, 0.01);
    }
}

#[test]
fn a_slot_through_the_ct_skull_is_bridged_or_refused() {
    let Some(path) = shared("data/heads/ct_skull.stl") else { return };
    let skull = triangles_of(&std::fs::read(path).unwrap());
    for level in [66.0, 74.0, 90.0] {
        let band: Vec<_> =
            skull.iter().filter(|triangle| (triangle[0][2] - level).abs() < 4.0).copied().collect();
        let settings = options(&format!("plane=z={level} back=10"));
        let whole = mesh(&band).curve(&settings).unwrap().resampled(Some(0.1)).unwrap();
        for (axis, at) in [(0, 8.0), (0, -12.0), (0, 40.0), (1, -30.0), (1, -48.0)] {
            let slotted = |width: f64| {
                let kept = band
                    .iter()
                    .filter(|corners| corners.iter().all(|corner| (corner[axis] - at).abs() > width / 2.0));
                mesh(&kept.copied().collect::<Vec<_>>()).curve(&settings)
            };
            let curve = slotted(1.2).unwrap_or_else(|error| panic!("{level} {axis} {at}: {error}"));
            assert_warns(&curve, "bridged");
            for [x, y] in curve.resampled(Some(0.5)).unwrap().points() {
                let stray =
                    whole.points().iter().map(|[u, v]| (u - x).hypot(v - y)).fold(f64::INFINITY, f64::min);
                // A bridge cuts across bumps, but the inner table is over 2 mm away.
                assert!(stray < 1.0, "{level} {axis} {at}: {stray} at {x}, {y}");
            }
            assert_refused(slotted(12.0), &["gap"]);
        }
    }
}

#[test]
fn each_stl_has_its_count_of_triangles_or_is_refused() {
    let Some(folder) = shared("data/stl") else { return };
    let expected = std::fs::read_to_string(folder.join("expected.csv")).unwrap();
    for (name, wanted) in expected.lines().skip(1).map(|row| row.split_once(',').unwrap()) {
        let found =
            Input::from_path(folder.join(name)).map(|input| info_of(&input, "")["triangles"].to_string());
        assert_eq!(found.as_deref().unwrap_or("error"), wanted, "{name}: {found:?}");
    }
}

#[test]
fn each_file_of_points_gives_its_points_or_a_reason() {
    let Some(folder) = shared("data/points") else { return };
    let read = |name: &str| Input::from_path(folder.join(name));
    let counts = [
        ("Q3DCExtension/001_T1_CB.mrk.json", 7, "LPS"),
        ("Slicer/L1.fcsv", 2, "RAS"),
        ("Slicer/control_points_from_docs.csv", 3, "LPS"),
        ("Slicer/slicer3.fcsv", 56, "RAS"),
        ("afids-validator/too_few_columns.fcsv", 32, "RAS"),
        ("afids-validator/tpl-MNI305_afids.fcsv", 32, "RAS"),
        ("afids-validator/valid_flip.fcsv", 32, "RAS"),
    ];
    for (name, count, space) in counts {
        let info = info_of(&read(name).unwrap(), "");
        assert_eq!((&info["points"], &info["space"]), (&count.into(), &space.into()), "{name}");
    }
    assert_refused(
        read("MONAILabel-AUTOanomalies/P.mrk.json").unwrap().info_json(&options("")),
        &["no placed points"],
    );
    assert_refused(read("Slicer/markups-schema-v1.0.3.json"), &["not a 3D Slicer markups file"]);
}
