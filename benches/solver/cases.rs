//! The sweep: every bone at every slice, and distortions of the template.

use std::f64::consts::PI;
use std::path::{Path, PathBuf};

use bandeau::{Curve, Input, Options, Result};
use fastrand::Rng;

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub bone: Curve,
    pub template: Curve,
    pub pieces: usize,
}

/// Each pair of curves is solved for two numbers of pieces, so that 3 to 8 are equally common.
/// A slice that gives no curve is reported and left out.
pub fn sweep(bones: &[PathBuf], template: &Path, slices: &[(String, Options)]) -> Result<Vec<Case>> {
    let template = Input::from_path(template)?;
    let bones: Vec<(String, Input)> =
        bones.iter().map(|path| Ok((name_of(path), Input::from_path(path)?))).collect::<Result<_>>()?;
    let (mut rng, mut jitter) = (Rng::with_seed(1), Rng::with_seed(2));
    let mut cases = Vec::new();
    for (slice, options) in slices {
        let template = template.curve(options)?;
        let mut curves = Vec::new();
        for (name, input) in &bones {
            match input.curve(options) {
                Ok(curve) => curves.push((name.as_str(), curve)),
                Err(error) => eprintln!("left out {name} {slice}: {error}"),
            }
        }
        curves.push(("one-sided", distorted(&template, &mut rng, 8.0, 0.0, 0.0)?));
        curves.push(("noisy", distorted(&template, &mut rng, 5.0, 0.15, 0.0)?));
        curves.push(("longer", distorted(&template, &mut rng, 2.0, 0.0, 0.08)?));
        curves.push(("jittered", jittered(&distorted(&template, &mut jitter, 8.0, 0.0, 0.0)?, &mut jitter)?));
        for (name, bone) in curves {
            let first = rng.usize(3..=5);
            for pieces in [first, first + 3] {
                cases.push(Case {
                    name: format!("{name} {slice} pieces={pieces}"),
                    bone: bone.clone(),
                    template: template.clone(),
                    pieces,
                });
            }
        }
    }
    Ok(cases)
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// The curve flattened on one side by up to `dent` mm, rippled by about `noise` mm, and enlarged
/// by up to the share `growth`.
fn distorted(curve: &Curve, rng: &mut Rng, dent: f64, noise: f64, growth: f64) -> Result<Curve> {
    let even = curve.resampled(None)?;
    let points = even.points();
    let last = points.len() - 1;
    let mut between = |low: f64, high: f64| low + (high - low) * rng.f64();
    let (depth, centre, width) = (dent * between(0.4, 1.0), between(0.2, 0.4), between(0.1, 0.2));
    let scale = 1.0 + growth * between(0.25, 1.0);
    let ripples: Vec<[f64; 2]> = (0..8).map(|_| [between(3.0, 25.0), between(0.0, 2.0 * PI)]).collect();
    let moved = points.iter().enumerate().flat_map(|(index, &[x, y])| {
        let ([x0, y0], [x1, y1]) = (points[index.saturating_sub(1)], points[(index + 1).min(last)]);
        let share = index as f64 / last as f64;
        let bump = |at: f64| (-((share - at) / width).powi(2)).exp();
        let ripple: f64 = ripples.iter().map(|[waves, phase]| (2.0 * PI * waves * share + phase).sin()).sum();
        let outward = (depth * (0.4 * bump(1.0 - centre) - bump(centre)) + noise * ripple / 2.0)
            / (x1 - x0).hypot(y1 - y0);
        [scale * (x - outward * (y1 - y0)), scale * (y + outward * (x1 - x0))]
    });
    Input::from_points("distorted", &moved.collect::<Vec<f64>>(), 2)?.curve(&Options::new())
}

/// Each point moved at random by up to 0.05 to 0.2 mm, as by a scanner.
fn jittered(curve: &Curve, rng: &mut Rng) -> Result<Curve> {
    let reach = 0.05 + 0.15 * rng.f64();
    let moved: Vec<f64> =
        curve.points().as_flattened().iter().map(|value| value + reach * (2.0 * rng.f64() - 1.0)).collect();
    Input::from_points("jittered", &moved, 2)?.curve(&Options::new())
}
