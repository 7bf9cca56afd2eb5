//! `bandeau score`

use bandeau::Plan;
use clap::{ArgMatches, Command};

use crate::failure::Failure;
use crate::{flags, plan};

pub fn command() -> Command {
    Command::new("score")
        .about("Check a plan's rules and compute its cost anew, also after editing it by hand")
        .arg(flags::path("PLAN", "A plan's JSON file").required(true))
        .args(plan::result_flags())
}

pub fn run(matches: &ArgMatches) -> Result<(), Failure> {
    plan::present(&Plan::from_path(flags::required_path(matches, "PLAN")?)?, matches)
}
