//! `bandeau info`

use bandeau::{Input, Scope};
use clap::{ArgMatches, Command};

use crate::failure::{Failure, print};
use crate::flags;

pub fn command() -> Command {
    Command::new("info")
        .about("Say what a file holds, and what is needed to choose a plane")
        .arg(flags::path("FILE", "A mesh or points").required(true))
        .arg(flags::json())
        .args(flags::option_flags(|info| info.scope() == Scope::Slice))
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    let input = Input::from_path(flags::required_path(matches, "FILE")?)?;
    print(input.info_json(&flags::options(matches)?)?)
}
