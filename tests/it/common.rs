//! Helpers for every test module.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use bandeau::{Curve, Input, Options};

/// A path in the public test data, or `None`, with a notice, if `BANDEAU_SHARED` is not set.
pub fn shared(relative: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("BANDEAU_SHARED");
    if folder.is_none() {
        // Written past the test harness, which would hide it.
        let test = std::thread::current().name().unwrap_or("a test").to_string();
        let notice = format!("SKIPPED {test}: set BANDEAU_SHARED to the folder of public test data\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    Some(Path::new(&folder?).join(relative))
}

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("formats/samples").join(name)
}

/// Options from text such as `"pieces=4 max_gap=10"`.
pub fn options(text: &str) -> Options {
    let pairs = text.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    pairs.fold(Options::new(), |options, (name, value)| options.with(name, value).unwrap())
}

pub fn curve_of_file(path: impl AsRef<Path>) -> Curve {
    Input::from_path(path).unwrap().curve(&Options::new()).unwrap()
}

pub fn curve_of_points(points: &[[f64; 2]]) -> Curve {
    Input::from_points("points", points.as_flattened(), 2).unwrap().curve(&Options::new()).unwrap()
}

/// Runs the `bandeau` program from the repository's root.
pub fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_bandeau"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap()
}
