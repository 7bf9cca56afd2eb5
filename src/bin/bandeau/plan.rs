//! `bandeau plan`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bandeau::{Plan, Progress};
use clap::{Arg, ArgMatches, Command};
use indicatif::ProgressBar;

use crate::failure::{Failure, print, tell, warn};
use crate::flags;

/// A solve that ends sooner shows no progress line.
const QUIET_SECONDS: f64 = 0.2;

pub fn command() -> Command {
    Command::new("plan")
        .about("Find the best plan for a bone and a template")
        .args(flags::case_arguments())
        .args(result_flags())
        .args(flags::option_flags(|_| true))
}

pub fn result_flags() -> [Arg; 2] {
    [
        flags::json(),
        flags::path("out", "Write the report and every other output into this folder")
            .long("out")
            .value_name("DIR"),
    ]
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    let mut case = flags::case(matches)?;
    if matches.contains_id("out") && !case.options.is_set("compare") {
        case.options.set("compare", "true")?;
    }
    let interrupted = on_interrupt();
    let line = ProgressBar::new_spinner();
    let plan = case.instance.solve_with_progress(&case.options, |progress| {
        if progress.elapsed > QUIET_SECONDS {
            line.set_message(describe(progress));
        }
        !interrupted.load(Relaxed)
    });
    line.finish_and_clear();
    let plan = plan?;
    present(&plan, matches).map_err(|failure| match failure {
        Failure::Input(message) if matches.contains_id("out") && !matches.get_flag("json") => {
            Failure::Input(with_rescue(&plan, message))
        }
        other => other,
    })
}

/// A flag that the first Ctrl-C raises, so that the best result so far comes back. A second one
/// ends the program.
pub fn on_interrupt() -> Arc<AtomicBool> {
    let interrupted = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&interrupted);
    // Without the handler Ctrl-C just ends the program, so a failure here needs no message.
    let _ = ctrlc::set_handler(move || {
        if flag.swap(true, Relaxed) {
            std::process::exit(130);
        }
    });
    interrupted
}

fn describe(progress: &Progress) -> String {
    let figure = |value: Option<f64>| value.map_or("none yet".into(), |value| format!("{value:.3}"));
    format!(
        "{:.1} s  best cost {}  bound {}",
        progress.elapsed,
        figure(progress.cost),
        figure(progress.lower_bound)
    )
}

/// Prints the result before it writes the outputs, so that a failure there loses nothing.
pub fn present(plan: &Plan, matches: &ArgMatches) -> Result<(), Failure> {
    let printed = print(if matches.get_flag("json") { plan.to_json() } else { plan.summary() });
    warn(plan.warnings());
    if let Some(folder) = matches.get_one::<PathBuf>("out") {
        plan.write_outputs(folder)?;
        tell_of_outputs(plan, folder);
    }
    printed?;
    match plan.cost() {
        Some(_) => Ok(()),
        None => Err(Failure::NoPlan(plan.message().unwrap_or("there is no plan").into())),
    }
}

fn tell_of_outputs(plan: &Plan, folder: &Path) {
    let names = plan.output_names();
    // An odd curve can rule these out, which nothing else would say.
    for name in ["print-a4.pdf", "shaping-template.stl"] {
        if !plan.pieces().is_empty() && !names.iter().any(|written| written == name) {
            warn(plan.output(name).err().map(|why| why.to_string()).as_slice());
        }
    }
    tell(&format!("wrote {} files; start with {}", names.len(), folder.join("report.html").display()));
}

/// Adds to a failure where the plan was saved, since its text alone would not give the outputs.
fn with_rescue(plan: &Plan, message: String) -> String {
    let save = || {
        let mut file = tempfile::Builder::new().prefix("bandeau-plan-").suffix(".json").tempfile().ok()?;
        file.write_all(plan.to_json().as_bytes()).ok()?;
        Some(file.keep().ok()?.1)
    };
    match save() {
        Some(path) => format!(
            "{message}\nThe plan is saved. For its outputs, run: bandeau score {} --out DIR",
            path.display()
        ),
        None => message,
    }
}
