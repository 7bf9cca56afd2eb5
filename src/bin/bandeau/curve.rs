//! `bandeau curve`

use std::path::PathBuf;

use bandeau::{Input, Scope, write_file};
use clap::{ArgMatches, Command};

use crate::failure::{Failure, print, tell, warn};
use crate::flags;

pub fn command() -> Command {
    let output = "Write to a file instead: a drawing of the whole section if its name ends in .svg, else CSV";
    Command::new("curve")
        .about("Print the prepared curve of one input, or draw it on its section")
        .arg(flags::path("INPUT", "A mesh or points").required(true))
        .arg(flags::path("FILE", output).short('o').long("output").alias("out"))
        .args(flags::option_flags(|info| info.scope() != Scope::Plan || info.name() == "spacing"))
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    let options = flags::options(matches)?;
    let spacing = options.get("spacing")?.parse().ok();
    let options = options.only(&[Scope::Slice, Scope::Template]);
    let input = Input::from_path(flags::required_path(matches, "INPUT")?)?;
    let curve = input.curve(&options).and_then(|curve| curve.resampled(spacing));
    if let Ok(curve) = &curve {
        warn(curve.warnings());
    }
    let output = matches.get_one::<PathBuf>("FILE").filter(|path| path.as_os_str() != "-");
    let is_drawing =
        |path: &&PathBuf| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"));
    if let Some(path) = output.filter(is_drawing) {
        // The drawing is most wanted when no arc can be chosen.
        write_file(path, input.section_svg(&options)?.as_bytes(), &input.input_files(&options)?)?;
        curve.inspect_err(|_| tell(&format!("drew the section in {}", path.display())))?;
        return Ok(());
    }
    let curve = curve?;
    let rounded = |value: f64| (value * 1e6).round() / 1e6 + 0.0;
    let rows = curve.points().iter().map(|&[x, y]| format!("{:.6},{:.6}\n", rounded(x), rounded(y)));
    let text = format!("x,y\n{}", rows.collect::<String>());
    match output {
        Some(path) => Ok(write_file(path, text.as_bytes(), &curve.input_files())?),
        None => print(text),
    }
}
