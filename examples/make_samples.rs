//! Writes the synthetic foreheads in `formats/samples`: `cargo run --example make_samples`.
//! They are formulas of an infant's size, and no patient's data.

use std::f64::consts::{PI, TAU};
use std::path::Path;

/// The distance in mm from the head's centre to its outline. The angle is 0 at the front and
/// grows towards the patient's right.
type Outline = fn(f64) -> f64;

const CSV_STEPS: usize = 200;
const RING_STEPS: usize = 144;
const RING_HEIGHTS: [f64; 7] = [-12.0, 0.0, 12.0, 24.0, 35.0, 44.0, 50.0];
const CROWN_HEIGHT: f64 = 53.0;

/// An oval whose front is blunt for a power above 2 and pointed below it.
fn oval(angle: f64, half_width: f64, front: f64, power: f64) -> f64 {
    let (depth, power) = if angle.cos() >= 0.0 { (front, power) } else { (74.0, 2.0) };
    // The offset rounds the tip, as bone is rounded.
    let across = (angle.sin() / half_width).hypot(0.001 * angle.cos());
    (across.powf(power) + (angle.cos() / depth).abs().powf(power)).powf(-1.0 / power)
}

fn bump(angle: f64, centre: f64, width: f64) -> f64 {
    (-((angle - centre) / width).powi(2)).exp()
}

fn normal(angle: f64) -> f64 {
    oval(angle, 53.0, 46.0, 2.3) + 0.5 * bump(angle, 0.6, 0.35)
}

/// A keel at the midline, and pinched temples.
fn trigonocephaly(angle: f64) -> f64 {
    oval(angle, 50.0, 56.0, 1.65) + 1.5 * bump(angle, 0.03, 0.18)
        - 2.0 * bump(angle, 0.95, 0.35)
        - 1.4 * bump(angle, -0.9, 0.35)
}

/// The right side is flat and the left bulges.
fn plagiocephaly(angle: f64) -> f64 {
    oval(angle, 53.0, 47.0, 2.3) - 8.0 * bump(angle, 0.7, 0.5) + 4.5 * bump(angle, -0.45, 0.45)
}

fn forehead_csv(outline: Outline) -> Vec<u8> {
    let mut text = String::from("x,y\n");
    for step in 0..=CSV_STEPS {
        let angle = PI * (step as f64 / CSV_STEPS as f64 - 0.5);
        let radius = outline(angle);
        text += &format!("{:.4},{:.4}\n", radius * angle.sin(), radius * angle.cos());
    }
    text.into_bytes()
}

/// A dome that is open below, in LPS: +x is the patient's left, and -y the front.
fn head_stl(name: &str, outline: Outline) -> Vec<u8> {
    let vertex = |height: f64, step: usize| {
        let angle = TAU * ((step % RING_STEPS) as f64 / RING_STEPS as f64 - 0.5);
        let radius = outline(angle) * (1.0 - (height / CROWN_HEIGHT).powi(2)).sqrt();
        // Rounding hides the last bit, in which maths libraries differ.
        [-radius * angle.sin(), -radius * angle.cos(), height].map(|mm| (mm * 1e4).round() / 1e4 + 0.0)
    };
    let mut triangles = Vec::new();
    for (ring, &low) in RING_HEIGHTS.iter().enumerate() {
        let high = RING_HEIGHTS.get(ring + 1).copied().unwrap_or(CROWN_HEIGHT);
        for step in 0..RING_STEPS {
            triangles.push([vertex(low, step + 1), vertex(low, step), vertex(high, step)]);
            if high < CROWN_HEIGHT {
                triangles.push([vertex(low, step + 1), vertex(high, step), vertex(high, step + 1)]);
            }
        }
    }
    let mut bytes = format!("{:80}", format!("bandeau sample, synthetic {name}. SPACE=LPS")).into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for corners in triangles {
        let [a, b, c] = corners.map(nalgebra::Vector3::from);
        let facing = (b - a).cross(&(c - a)).normalize();
        for value in [facing, a, b, c].iter().flatten() {
            bytes.extend((*value as f32).to_le_bytes());
        }
        bytes.extend([0, 0]);
    }
    bytes
}

/// Each sample's file name and content.
pub fn samples() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("template.csv", forehead_csv(normal)),
        ("trigonocephaly.csv", forehead_csv(trigonocephaly)),
        ("plagiocephaly.csv", forehead_csv(plagiocephaly)),
        ("template.stl", head_stl("template", normal)),
        ("trigonocephaly.stl", head_stl("trigonocephaly", trigonocephaly)),
    ]
}

fn main() -> std::io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("formats/samples");
    samples().into_iter().try_for_each(|(name, bytes)| std::fs::write(folder.join(name), bytes))
}
