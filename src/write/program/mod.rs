//! The whole problem as an integer program, in a file that another solver reads.

mod formulation;
mod lp;
mod mps;

use std::fmt;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::instance::Instance;
use crate::model::options::Options;

/// Keeps the file, which is built in memory, under about a gigabyte.
const MAX_EXPORTED_PLACEMENTS: usize = 5_000_000;

/// Each format writes these lines as comments.
const PREAMBLE: [&str; 2] = [
    "Written by bandeau. The objective value is the plan's cost.",
    "x_A_B_L_R is 1 if the bone from point A to B lies on the template from L to R; _f marks a flip.",
];

impl Instance {
    /// The problem under these options as an integer program whose least objective value is the
    /// least cost. `format` is `"lp"` (CPLEX LP) or `"mps"` (free MPS). Options that choose or tune
    /// a solver are no part of the problem, and leave no trace in the file.
    pub fn export(&self, options: &Options, format: &str) -> Result<String> {
        let write: fn(&Program, &mut String) -> fmt::Result = match format {
            "lp" => lp::write,
            "mps" => mps::write,
            _ => return Err(Error::usage(format!("the export format is lp or mps, not '{format}'"))),
        };
        let (problem, _) = self.problem(options)?;
        let placements = problem
            .placements(&Control::new(f64::INFINITY, problem.settings.threads))?
            .map_err(|_| Error::internal("an export was stopped"))?;
        if placements.len() > MAX_EXPORTED_PLACEMENTS {
            return Err(Error::limit(format!(
                "{} placements fit, and the most to export is {MAX_EXPORTED_PLACEMENTS}: set a larger spacing or cut_stride",
                placements.len()
            )));
        }
        let mut text = String::new();
        write(&formulation::program(&problem, placements), &mut text).map_err(Error::internal)?;
        Ok(text)
    }
}

/// A minimisation over columns that are never negative.
#[derive(Default)]
struct Program {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

struct Column {
    name: String,
    cost: f64,
    binary: bool,
}

#[derive(Clone, Copy)]
enum Sense {
    AtMost,
    Equal,
}

struct Row {
    name: String,
    sense: Sense,
    side: i32,
    /// A column's index, and its coefficient.
    terms: Vec<(u32, i32)>,
}

impl Program {
    fn column(&mut self, name: String, cost: f64, binary: bool) -> usize {
        self.columns.push(Column { name, cost, binary });
        self.columns.len() - 1
    }

    fn row(&mut self, name: String, sense: Sense, side: i32) -> usize {
        self.rows.push(Row { name, sense, side, terms: Vec::new() });
        self.rows.len() - 1
    }

    fn term(&mut self, row: usize, column: usize, coefficient: i32) {
        if coefficient != 0 {
            self.rows[row].terms.push((column as u32, coefficient));
        }
    }

    /// Lets a column carry flow out of one row and into another.
    fn connect(&mut self, column: usize, from: usize, to: usize) {
        if from != to {
            self.term(from, column, 1);
            self.term(to, column, -1);
        }
    }

    /// A new continuous column that carries flow.
    fn arc(&mut self, name: String, cost: f64, from: usize, to: usize) {
        let column = self.column(name, cost, false);
        self.connect(column, from, to);
    }

    /// Rows for one unit of flow from the first node to the last. Returns the first one's index.
    fn nodes(&mut self, names: impl Iterator<Item = String>) -> usize {
        let first = self.rows.len();
        for name in names {
            self.row(name, Sense::Equal, 0);
        }
        let last = self.rows.len() - 1;
        self.rows[first].side += 1;
        self.rows[last].side -= 1;
        first
    }
}
