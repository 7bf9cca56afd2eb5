//! Walls along any lines, sliced and drawn.

#![no_main]

use bandeau::{ErrorKind, Input, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [scale, choice, rest @ ..] = bytes else { return };
    let scale = [0.0004, 0.02, 0.1, 0.4][usize::from(scale % 4)];
    let points = rest.as_chunks::<2>().0;
    let corner =
        |point: [u8; 2], z: f64| [f64::from(point[0] as i8) * scale, f64::from(point[1] as i8) * scale, z];
    // A point at the origin parts one line from the next.
    let edges = points.windows(2).filter(|edge| !edge.contains(&[0, 0]));
    let vertices: Vec<[f64; 3]> =
        edges.flat_map(|edge| [corner(edge[0], 0.0), corner(edge[1], 0.0), corner(edge[1], 1.0)]).collect();
    let triangles: Vec<[u32; 3]> =
        (0..vertices.len() as u32 / 3).map(|at| [3 * at, 3 * at + 1, 3 * at + 2]).collect();
    let Ok(input) = Input::from_mesh("fuzz", &vertices, &triangles) else { return };

    let settings = [
        ("back", "0"),
        ("length", "20"),
        ("bridge", "40"),
        ("smooth", "1"),
        ("mirror", "left"),
        ("advance", "2"),
    ];
    let chosen = settings.iter().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1);
    let plane = Options::new().with("plane", "z=0").unwrap();
    let options = chosen.fold(plane, |options, (_, (name, value))| options.with(name, value).unwrap());
    if let Err(error) = input.curve(&options) {
        assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
    }
    if *choice >= 224
        && let Ok(drawing) = input.section_svg(&options)
    {
        assert!(!drawing.contains("NaN"));
    }
});
