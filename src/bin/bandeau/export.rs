//! `bandeau export`

use clap::{ArgMatches, Command};

use crate::failure::{Failure, tell};
use crate::flags;

pub fn command() -> Command {
    let output = flags::path("output", "The file to write; its ending, .lp or .mps, picks the format");
    Command::new("export")
        .about("Write the problem as an integer program, for a solver such as HiGHS")
        .args(flags::case_arguments())
        .arg(output.short('o').long("output").value_name("FILE").required(true))
        .args(flags::option_flags(|_| true))
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    let path = flags::required_path(matches, "output")?;
    let format = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !["lp", "mps"].contains(&format.as_str()) {
        return Err(Failure::Usage(format!("{}: the name must end in .lp or .mps", path.display())));
    }
    let case = flags::case(matches)?;
    let text = case.instance.export(&case.options, &format)?;
    bandeau::write_file(path, text.as_bytes(), &case.instance.input_files())?;
    tell(&format!("wrote {} ({:.1} MB)", path.display(), text.len() as f64 / 1e6));
    Ok(())
}
