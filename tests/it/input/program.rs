//! `bandeau curve` and `bandeau info`.

use serde_json::Value;

use crate::common::{run, sample};

const HEAD: &str = "formats/samples/template.stl";

fn printed(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn curve_prints_or_writes_201_points() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("curve.csv");
    let arguments = ["curve", HEAD, "--plane", "z=0", "--back", "0", "-o", path.to_str().unwrap()];
    let text = printed(&arguments[..6]);
    assert!(text.starts_with("x,y\n-53.000000,0.000000\n") && text.lines().count() == 202);
    assert_eq!(printed(&arguments), "");
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}

#[test]
fn curve_draws_the_section_even_without_an_arc() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("section.SVG");
    let arguments = ["curve", HEAD, "-o", path.to_str().unwrap(), "--plane", "z=0", "--back", "0"];
    printed(&arguments);
    assert!(std::fs::read_to_string(&path).unwrap().contains("The arc is 160.1 mm long"));
    assert_eq!(run(&arguments[..6]).status.code(), Some(1));
    assert!(std::fs::read_to_string(&path).unwrap().contains("No arc was taken"));
}

#[test]
fn curve_never_writes_over_its_input() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["points.csv", "points.svg"] {
        let path = folder.path().join(name);
        std::fs::copy(sample("template.csv"), &path).unwrap();
        assert_eq!(
            run(&["curve", path.to_str().unwrap(), "-o", path.to_str().unwrap()]).status.code(),
            Some(1)
        );
        assert_eq!(std::fs::read(path).unwrap(), std::fs::read(sample("template.csv")).unwrap());
    }
}

#[test]
fn info_gives_what_is_needed_to_choose_a_plane() {
    let json = |arguments: &[&str]| {
        serde_json::from_str::<Value>(&printed(&[&["info", "--json"], arguments].concat())).unwrap()
    };
    let mesh = json(&[HEAD]);
    assert!(mesh["kind"] == "mesh" && mesh["triangles"] == 1872 && mesh["bounds"]["max"][2] == 53.0);
    assert_eq!(mesh["survey"]["sections"].as_array().unwrap().len(), 9);
    let section = json(&[HEAD, "--plane", "z=0"]);
    assert!((section["section"]["y"][0].as_f64().unwrap() + 74.0).abs() < 0.5);
    assert!(section["problem"].as_str().unwrap().contains("back"));
    let points = json(&["formats/samples/template.csv"]);
    assert!(points["kind"] == "points" && points["points"] == 201);
    assert!(printed(&["info", HEAD]).contains("z        -12 to 53 mm"));
}
