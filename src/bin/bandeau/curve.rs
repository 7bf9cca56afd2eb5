//! `bandeau curve`

use bandeau::{Input, Scope};
use clap::{ArgMatches, Command};

use crate::failure::{Failure, print, warn};
use crate::flags;

pub fn command() -> Command {
    Command::new("curve")
        .about("Print the prepared curve of one input")
        .arg(flags::path("INPUT", "A mesh or points").required(true))
        .args(flags::option_flags(|info| info.scope() != Scope::Plan || info.name() == "spacing"))
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    let options = flags::options(matches)?;
    let input = Input::from_path(flags::required_path(matches, "INPUT")?)?;
    let curve = input.curve(&options.only(&[Scope::Slice, Scope::Template]))?;
    let curve = curve.resampled(options.get("spacing")?.parse().ok())?;
    warn(curve.warnings());
    let rows: String = curve.points().iter().map(|[x, y]| format!("{x:.6},{y:.6}\n")).collect();
    print(format!("x,y\n{rows}"))
}
