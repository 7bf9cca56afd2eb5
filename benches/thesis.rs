//! Times each of the thesis's solvers on random sets of 8 fixed pieces, beside `exact`.
//!
//!     cargo bench --bench thesis [-- BONE TEMPLATE]

use std::time::Instant;

use bandeau::{Case, Options, Result};

const INSTANCES: usize = 100;
const PIECES: usize = 8;
const CUT_STRIDE: usize = 8;

const SOLVERS: [&str; 8] = [
    "exact",
    "greedy",
    "size-limited-greedy",
    "resource-allocation",
    "local-search",
    "primal-dual-decrease",
    "primal-dual-increase",
    "integer-program",
];

fn random_precut(rng: &mut fastrand::Rng, last: usize) -> String {
    let mut cuts = rng.choose_multiple((CUT_STRIDE..last).step_by(CUT_STRIDE), PIECES - 1);
    cuts.extend([0, last]);
    cuts.sort_unstable();
    cuts.windows(2).map(|ends| format!("{}:{}", ends[0], ends[1])).collect::<Vec<_>>().join(",")
}

fn main() -> Result<()> {
    let files: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let (bone, template) = match files.as_slice() {
        [bone, template] => (bone.as_str(), template.as_str()),
        _ => ("formats/samples/trigonocephaly.csv", "formats/samples/template.csv"),
    };
    let options = Options::new().with("threads", 1)?;
    let instance = Case::from_files(bone, template, &options)?.instance;
    let last = instance.prepared(&options)?.0.points().len() - 1;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut times = SOLVERS.map(|_| Vec::new());
    // The solvers take turns, so that a busy spell slows them all alike.
    for _ in 0..INSTANCES {
        let options = options.clone().with("precut", random_precut(&mut rng, last))?;
        for (solver, times) in SOLVERS.iter().zip(&mut times) {
            let options = options.clone().with("solver", solver)?;
            let started = Instant::now();
            instance.solve(&options)?;
            times.push(1e3 * started.elapsed().as_secs_f64());
        }
    }
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    println!("| solver | mean, ms | worst, ms | mean over exact's |\n|---|--:|--:|--:|");
    for (solver, own) in SOLVERS.iter().zip(&times) {
        let worst = own.iter().copied().fold(0.0, f64::max);
        println!("| `{solver}` | {:.1} | {worst:.1} | {:.1} |", mean(own), mean(own) / mean(&times[0]));
    }
    Ok(())
}
