//! Opens a plan that was stored as JSON, and perhaps edited since.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::instance::score;
use crate::model::cost_table::CostTable;
use crate::model::curve::Curve;
use crate::model::options::Options;
use crate::model::plan::{Comparison, Plan, Status};
use crate::model::problem::{Fits, Position, Problem};
use crate::model::settings::Settings;
use crate::solve::OPTIMALITY;
pub(crate) use crate::write::json::FORMAT;
use crate::write::json::{GivenCosts, checksum};

/// The largest plan or case file; those that this library writes stay under 1 MB.
const MAX_BYTES: u64 = 64 << 20;

/// Everything but the curves and the pieces may be missing from a plan written by hand.
#[derive(Deserialize)]
struct StoredPlan {
    status: Option<Status>,
    #[serde(default)]
    scored: bool,
    cost: Option<f64>,
    lower_bound: Option<f64>,
    #[serde(default)]
    options: Map<String, Value>,
    bone: Option<Curve>,
    template: Option<Curve>,
    given_costs: Option<GivenCosts>,
    pieces: Vec<StoredPiece>,
    message: Option<String>,
    #[serde(default)]
    warnings: Vec<String>,
    comparison: Option<Comparison>,
    #[serde(default)]
    statistics: BTreeMap<String, f64>,
    checksum: Option<String>,
}

#[derive(Deserialize)]
struct StoredPiece {
    bone: [usize; 2],
    template: [usize; 2],
    #[serde(default)]
    flipped: bool,
    fit_cost: Option<f64>,
}

impl Plan {
    /// Opens a plan's JSON file: see [`from_json`](Self::from_json).
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut plan = Self::from_json(&read_text(path)?).map_err(|error| error.at(path.display()))?;
        plan.files.push(path.into());
        Ok(plan)
    }

    /// Opens a plan, checks every rule and computes its costs and transforms anew.
    ///
    /// An unchanged plan keeps its status and bound. One that was edited comes back as
    /// [`Status::Heuristic`] with no bound; one that breaks a rule is an error.
    pub fn from_json(json: &str) -> Result<Self> {
        let malformed = |cause: serde_json::Error| Error::input(format!("not a plan: {cause}"));
        let document: Value = serde_json::from_str(json).map_err(malformed)?;
        require_known_format(document.get("format").unwrap_or(&FORMAT.into()))?;
        let stored: StoredPlan = serde_json::from_str(json).map_err(malformed)?;
        let unchanged = stored.checksum.as_deref() == Some(&checksum(&document));
        let (problem, options) = stored.problem().map_err(|error| Error::input(error.to_string()))?;
        let status = stored.status.unwrap_or(Status::Heuristic);
        let mut plan = if unchanged && stored.cost.is_none() {
            Self::new(problem, options, status, None)
        } else {
            score(problem, options, &stored.pieces.iter().map(StoredPiece::position).collect::<Vec<_>>())?
        };
        let misstated = stored
            .cost
            .zip(plan.cost)
            .filter(|(stated, cost)| (stated - cost).abs() > OPTIMALITY * cost.max(1.0));
        if let Some((stated, cost)) = misstated {
            plan.warnings.push(format!(
                "the plan was edited: it states a cost of {stated:.6}, and its cost is {cost:.6}"
            ));
        } else if unchanged {
            plan.scored = stored.scored;
            (plan.status, plan.lower_bound, plan.comparison) =
                (status, stored.lower_bound, stored.comparison);
            (plan.message, plan.warnings, plan.statistics) =
                (stored.message, stored.warnings, stored.statistics);
        } else if status == Status::Optimal {
            plan.warnings.push("the plan was edited, so it is no longer proven best".into());
        }
        Ok(plan)
    }
}

impl StoredPiece {
    fn position(&self) -> Position {
        let ([a, b], [l, r]) = (self.bone, self.template);
        Position { a, b, l, r, flipped: self.flipped }
    }
}

impl StoredPlan {
    fn problem(&self) -> Result<(Problem, Options)> {
        let mut options = Options::new();
        for (name, value) in &self.options {
            options.set_value(name, value).map_err(|error| error.at("options"))?;
        }
        let fits = match (&self.bone, &self.template, &self.given_costs) {
            (Some(bone), Some(template), _) => {
                Fits::Curves { bone: Arc::new(bone.clone()), template: Arc::new(template.clone()) }
            }
            (None, None, Some(given)) => {
                let stated = |piece: &StoredPiece| {
                    let Position { a, b, l, r, .. } = piece.position();
                    ([a, b, l, r], piece.fit_cost.unwrap_or(f64::INFINITY))
                };
                let costs: Vec<_> = self.pieces.iter().map(stated).collect();
                Fits::Given(Arc::new(CostTable::new(given.bone_points, &given.weights, &costs)?))
            }
            _ => {
                return Err(Error::input(
                    "not a plan: it needs both bone and template, each with its points",
                ));
            }
        };
        Ok((Problem::new(fits, Settings::new(&options)?)?, options))
    }
}

pub(crate) fn require_known_format(format: &Value) -> Result<()> {
    if format.as_f64() == Some(FORMAT.into()) {
        return Ok(());
    }
    Err(Error::input(format!("format is {format}, and this version of bandeau reads format {FORMAT}")))
}

/// A whole text file as an editor may have saved it: UTF-8, or UTF-16 with its mark.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| Error::io(path, &cause))? as u64 > MAX_BYTES {
        return Err(Error::limit(format!("a plan or case file may have at most {} MB", MAX_BYTES >> 20))
            .at(path.display()));
    }
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (text, _, true) => {
            let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
            Err(Error::input(format!("line {line} is not UTF-8 text: is this a plan or a case file?"))
                .at(path.display()))
        }
    }
}
