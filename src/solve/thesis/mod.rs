//! The methods of chapter 4 of M. Drygala, *Craniosynostosis Surgery: A Study of Rearrangement*
//! (University of Waterloo, 2020). Like the thesis, they maximise the reward.

mod choices;
mod greedy;
mod integer_program;
mod local_search;
mod primal_dual;
mod rates;
mod resource_allocation;
mod simplex;
mod size_limited;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::Outcome;
use crate::control::{Control, Stop};
use crate::error::{Error, Result};
use crate::model::options::Options;
use crate::model::plan::Status;
use crate::model::problem::Problem;
use crate::model::settings::Solver;
pub(crate) use choices::Choices;
use choices::Layout;
use local_search::LocalSearch;
use primal_dual::{Direction, Halt, PrimalDual};

/// The rules that the thesis's model has no place for.
pub(crate) const RULES_BEYOND: [&str; 5] = ["max_gap", "max_overlap", "overlap_penalty", "order", "pin"];

/// The statistic that holds the most iterations in a row without combinatorial progress.
pub(crate) const STALL: &str = "iterations_without_progress";

/// Setting up a larger program in microlp, which cannot be interrupted, would delay a cancel.
const MAX_COEFFICIENTS: usize = 500_000;

/// Refuses every option that the chosen solver cannot honour.
pub(super) fn require_supported(problem: &Problem, options: &Options) -> Result<()> {
    let (settings, name) = (&problem.settings, options.get("solver")?);
    let refuse = |why: String| Err(Error::unsupported(format!("solver {name} {why}")));
    let is_greedy = matches!(settings.solver, Solver::Greedy | Solver::SizeLimitedGreedy);
    let is_primal_dual = matches!(settings.solver, Solver::PrimalDualDecrease | Solver::PrimalDualIncrease);
    if !is_greedy && settings.precut.is_empty() {
        return refuse(
            "needs precut pieces; exact, greedy and size-limited-greedy choose their own cuts".into(),
        );
    }
    if let Some(rule) = RULES_BEYOND.iter().find(|rule| options.is_changed(rule)) {
        return refuse(format!("cannot honour {rule}: use solver exact"));
    }
    let searches = is_primal_dual || settings.solver == Solver::LocalSearch || settings.polish;
    let uses = [
        ("polish", settings.solver != Solver::IntegerProgram, "the heuristics"),
        ("caps", settings.solver == Solver::SizeLimitedGreedy, "size-limited-greedy"),
        ("moves", searches, "local-search, the primal-dual methods and polish"),
        ("epsilon", searches, "local-search, the primal-dual methods and polish"),
        ("stall_limit", is_primal_dual, "the primal-dual methods"),
    ];
    if let Some((option, _, users)) =
        uses.iter().find(|(option, used, _)| !used && options.is_changed(option))
    {
        return refuse(format!("has no use for {option}, which is for {users}"));
    }
    let most_caps = settings.pieces.min(problem.weights.len());
    if settings.caps > most_caps {
        return Err(Error::option(format!(
            "caps is {}, and the most here is {most_caps}: one for each piece, and each a different size",
            settings.caps
        )));
    }
    Ok(())
}

pub(super) fn solve(problem: &Problem, control: &Control) -> Result<Outcome> {
    let choices = match Choices::list(problem, control)? {
        Ok(choices) => choices,
        Err(stop) => return Ok(Outcome::new(stop.into(), Some(Vec::new()), None)),
    };
    let mut found = Found::by(problem.settings.solver, &choices, control)?;
    if problem.settings.polish {
        found.polish(&choices, control);
    }
    Ok(found.outcome(&choices))
}

/// What a method has found.
#[derive(Default)]
pub(crate) struct Found {
    layout: Layout,
    /// No plan earns more.
    most_reward: Option<f64>,
    proved: bool,
    stop: Option<Stop>,
    statistics: BTreeMap<String, f64>,
    warnings: Vec<String>,
}

impl Found {
    pub fn by(solver: Solver, choices: &Choices, control: &Control) -> Result<Self> {
        let mut found = Self::default();
        match solver {
            Solver::Greedy => found.stop = greedy::solve(choices, &mut found.layout, control).err(),
            Solver::SizeLimitedGreedy => {
                return Ok(Self::size_limited(choices, choices.problem.settings.caps, control));
            }
            Solver::ResourceAllocation => found.allocate(choices, control),
            Solver::LocalSearch => found.polish(choices, control),
            Solver::PrimalDualDecrease => found.primal_dual(choices, Direction::Decrease, control),
            Solver::PrimalDualIncrease => found.primal_dual(choices, Direction::Increase, control),
            Solver::IntegerProgram => return integer_program::solve(choices, control),
            Solver::Exact => return Err(Error::internal("exact is no method of the thesis")),
        }
        Ok(found)
    }

    pub fn size_limited(choices: &Choices, caps: usize, control: &Control) -> Self {
        let mut found = Self::default();
        found.stop = size_limited::solve(choices, caps, &mut found.layout, control).err();
        found
    }

    /// The local search over all placements (section 4.4.5).
    pub fn polish(&mut self, choices: &Choices, control: &Control) {
        report(choices, &self.layout, control);
        match (LocalSearch { choices, allowed: &choices.offers, fixed: None, control })
            .improve(&mut self.layout)
        {
            Ok(moves) => self.count("local_moves", moves as f64),
            Err(stop) => self.stop = self.stop.or(Some(stop)),
        }
    }

    fn allocate(&mut self, choices: &Choices, control: &Control) {
        match resource_allocation::solve(choices, control) {
            Ok((layout, dual)) => {
                self.layout = layout;
                self.bound(dual.objective());
            }
            Err(stop) => self.stop = Some(stop),
        }
        if !choices.are_independent() {
            self.warnings.push(
                "pieces or kerf keeps some precut pieces out, so resource-allocation may earn less than half the best reward".into(),
            );
        }
    }

    fn primal_dual(&mut self, choices: &Choices, direction: Direction, control: &Control) {
        let (method, halt) = PrimalDual::run(choices, direction, control);
        self.bound(method.dual.objective());
        self.count("primal_dual_gap", method.dual.gap(choices, &method.layout));
        self.count("iterations", method.iterations as f64);
        self.count(STALL, method.longest_stall as f64);
        self.count("ended_early", f64::from(halt.is_some()));
        self.layout = method.layout;
        let cause = match halt {
            None => return,
            Some(Halt::Stopped(stop)) => return self.stop = Some(stop),
            Some(Halt::Stalled) => {
                format!("{} iterations in a row made no progress: stall_limit", method.longest_stall)
            }
            Some(Halt::Failed(cause)) => cause,
        };
        self.warnings
            .push(format!("the primal-dual method ended early ({cause}); its plan and its bound still hold"));
    }

    fn bound(&mut self, dual_objective: f64) {
        self.most_reward = Some(dual_objective);
        self.count("dual_objective", dual_objective);
    }

    fn count(&mut self, name: &str, value: f64) {
        self.statistics.insert(name.into(), value);
    }

    pub fn outcome(&self, choices: &Choices) -> Outcome {
        let finished = if self.proved { Status::Optimal } else { Status::Heuristic };
        Outcome {
            status: self.stop.map_or(finished, Status::from),
            positions: Some(self.layout.placed().iter().map(|offer| choices.position(offer)).collect()),
            lower_bound: self.most_reward.map(|reward| choices.problem.all_bare() - reward),
            statistics: self.statistics.clone(),
            warnings: self.warnings.clone(),
        }
    }
}

fn report(choices: &Choices, layout: &Layout, control: &Control) {
    control.report_cost(choices.problem.all_bare() - layout.reward(choices));
}
