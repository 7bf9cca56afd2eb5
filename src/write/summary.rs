//! The plan as plain text.

use super::wording::{self, Fact, Table};
use crate::model::measures::Measures;
use crate::model::plan::Plan;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 16;

impl Plan {
    /// The status, the frames, the cut list and the measures, as lines of text. It leaves out the
    /// [`warnings`](Self::warnings).
    pub fn summary(&self) -> String {
        let measures = Measures::of(self);
        let mut about = vec![("Status", wording::status(self))];
        about.extend(wording::inputs(self));
        about.push(("Rules", wording::rules(self)));
        about.extend(self.curves().map(|_| ("Left out", wording::left_out(self))));
        let mut paragraphs = vec![wording::headline(self) + "\n", facts(&about)];
        if !self.pieces.is_empty() {
            let list = aligned(&wording::cut_list(self, measures.as_ref()));
            paragraphs.extend([wording::measured_from(self) + "\n" + &list, facts(&wording::steps(self))]);
        }
        let mut figures = wording::comparison(self);
        if let Some(measures) = &measures {
            figures.splice(..0, wording::outcome(self, measures));
            let after = if self.pieces.is_empty() { "" } else { wording::AFTER };
            figures.push(("Definitions", format!("{} {after}", wording::BEFORE)));
        }
        paragraphs.extend(Some(facts(&figures)).filter(|text| !text.is_empty()));
        paragraphs.join("\n")
    }
}

/// The summary with the warnings, for a file that stands alone.
pub(super) fn text(plan: &Plan) -> String {
    let mut notes: Vec<Fact> =
        plan.warnings.iter().map(|warning| ("Warning", wording::printable(warning))).collect();
    notes.push(("Version", format!("bandeau {}. {}", crate::VERSION, wording::NOTICE)));
    format!("{}\n{}", plan.summary(), facts(&notes))
}

fn facts(facts: &[Fact]) -> String {
    let mut text = String::new();
    for (label, said) in facts {
        for (index, line) in wrapped(said, WIDTH - LABEL_WIDTH).iter().enumerate() {
            text += &format!("{:LABEL_WIDTH$}{line}\n", if index == 0 { label } else { "" });
        }
    }
    text
}

/// Lines of at most `width` characters. A word is split only if no line can hold it.
pub(super) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        for part in word.chars().collect::<Vec<char>>().chunks(width) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + 1 + part.len() <= width => {
                    line.push(' ');
                    line.extend(part);
                }
                _ => lines.push(part.iter().collect()),
            }
        }
    }
    lines
}

fn aligned(table: &Table) -> String {
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(column, cell)| format!("{cell:>0$}", width(column)));
        cells.collect::<Vec<_>>().join("  ") + "\n"
    };
    table.iter().map(line).collect()
}
