//! `bandeau plan`

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bandeau::{Plan, Progress};
use clap::{Arg, ArgMatches, Command};
use indicatif::ProgressBar;

use crate::failure::{Failure, print, warn};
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
    present(&plan?, matches)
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

pub fn present(plan: &Plan, _matches: &ArgMatches) -> Result<(), Failure> {
    warn(plan.warnings());
    print(plan.to_json())?;
    plan.message().map_or(Ok(()), |message| Err(Failure::NoPlan(message.into())))
}
