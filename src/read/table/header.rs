//! What the words above a table say: the axes of its columns, their unit and their space.

use super::number::is_number;
use super::rows::Row;
use crate::read::{Convention, Space, Unit};

/// Words that a column's name may have beside its axis and its unit.
const FILLER: &[&str] =
    &["pos", "position", "coord", "coords", "coordinate", "point", "points", "axis", "value", "lps", "ras"];

/// The lower-case words of a name such as `PosX (mm)` or `x_coord`.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for letter in name.chars() {
        if before.is_lowercase() && letter.is_uppercase() || before.is_numeric() != letter.is_numeric() {
            spaced.push(' ');
        }
        spaced.push(letter);
        before = letter;
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<String> = words.map(str::to_lowercase).collect();
    // `Xmm` and `xcoord`, and ParaView's `Points:0`.
    if let [word] = &words[..]
        && let Some((axis @ ("x" | "y" | "z"), rest)) = word.split_at_checked(1)
        && (FILLER.contains(&rest) || rest.len() > 1 && rest != "um" && Unit::named(rest).is_some())
    {
        words = vec![axis.into(), rest.into()];
    } else if let [points, index] = &words[..]
        && points == "points"
        && let Some(axis) = ["0", "1", "2"].iter().position(|digit| digit == index)
    {
        words = vec![["x", "y", "z"][axis].into()];
    }
    words
}

/// The unit in a column's name. In `x in mm` it is the last word that could be one.
pub(super) fn unit_in(name: &str) -> Option<Unit> {
    words(name).iter().rev().find_map(|word| Unit::named(word))
}

/// A row that may name the columns.
#[derive(Clone, Debug)]
pub(super) struct Header {
    pub line: usize,
    pub names: Vec<String>,
    /// Whether the row is a comment, or lacks the table's separator: it may then be mere prose.
    pub is_informal: bool,
}

impl Header {
    pub fn of(row: &Row) -> Self {
        let mut cells: Vec<&str> = row.cells.iter().collect();
        // A header that was typed, or put in a comment, need not have the table's separator.
        if let [only] | ["#" | "%" | "//", only] = cells[..] {
            let only = only.trim_start_matches(['#', '%', '/', ' ']);
            cells = if only.contains([',', ';', '\t']) {
                only.split([',', ';', '\t']).collect()
            } else {
                only.split_whitespace().collect()
            };
        }
        let mut names: Vec<String> = Vec::new();
        for cell in cells.into_iter().map(str::trim) {
            match names.last_mut() {
                // Spaces as separators part `X (mm)` into two cells.
                Some(name) if cell.starts_with(['(', '[']) && !name.ends_with([')', ']']) => {
                    name.extend([" ", cell])
                }
                _ => names.push(cell.into()),
            }
        }
        Self { line: row.line, names, is_informal: row.is_comment() || row.width() == 1 }
    }

    /// The columns that best answer to an axis: those named by it alone, or else by it and more.
    pub fn columns_of(&self, axis: &str) -> Vec<usize> {
        let named = |strict: bool| {
            let answers = |name: &String| {
                let words = words(name);
                let is_plain = |word: &String| {
                    word == axis || FILLER.contains(&word.as_str()) || Unit::named(word).is_some()
                };
                let axes = words.iter().filter(|word| matches!(word.as_str(), "x" | "y" | "z")).count();
                words.iter().any(|word| word == axis) && axes <= 1 && (!strict || words.iter().all(is_plain))
            };
            (0..self.names.len()).filter(|&column| answers(&self.names[column])).collect::<Vec<_>>()
        };
        let exact = named(true);
        if exact.is_empty() { named(false) } else { exact }
    }

    /// The candidates for each of two or three axes, and the space if their names tell it.
    pub fn axes(&self) -> Option<(Vec<Vec<usize>>, Option<Space>)> {
        let systems = [
            (["x", "y", "z"], None),
            (["l", "p", "s"], Some(Space::Lps)),
            (["r", "a", "s"], Some(Space::Ras)),
            (["left", "posterior", "superior"], Some(Space::Lps)),
            (["right", "anterior", "superior"], Some(Space::Ras)),
        ];
        if self.names.iter().filter(|name| is_number(name)).count() >= 2 {
            return None;
        }
        systems.into_iter().find_map(|(axes, space)| {
            let mut columns: Vec<Vec<usize>> = axes.iter().map(|axis| self.columns_of(axis)).collect();
            // Beside a plain x and y, a `normal z` is no coordinate.
            let length =
                |columns: &Vec<usize>| columns.first().map(|&column| bare_words(&self.names[column]));
            if space.is_none()
                && (columns[2].is_empty()
                    || length(&columns[0]) == Some(1)
                        && length(&columns[1]) == Some(1)
                        && length(&columns[2]) > Some(1))
            {
                columns.pop();
            }
            let distinct = columns.windows(2).all(|pair| pair[0] != pair[1]);
            (distinct && columns.iter().all(|found| !found.is_empty())).then_some((columns, space))
        })
    }
}

/// How many words a name has beside filler, its unit and any remark in brackets.
fn bare_words(name: &str) -> usize {
    let words = words(name.split(['(', '[']).next().unwrap_or_default());
    words.iter().filter(|word| !FILLER.contains(&word.as_str()) && Unit::named(word).is_none()).count()
}

/// What titles and comments state, as in `Units: cm`, `Coordinates in metres` or `# SPACE=RAS`.
pub(super) fn stated_above<'a>(rows: impl Iterator<Item = &'a Row>) -> Convention {
    let (mut spaces, mut units) = (Vec::new(), Vec::new());
    for row in rows {
        let text = row.text();
        let plain_words = text.split(|letter: char| !letter.is_alphanumeric());
        spaces.extend(plain_words.filter(|word| matches!(*word, "RAS" | "LPS")).filter_map(Space::named));
        let words = words(&text);
        let is_prose = !text.contains(|letter: char| letter.is_ascii_digit());
        for pair in words.windows(2) {
            let announced = matches!(pair[0].as_str(), "unit" | "units") || is_prose && pair[0] == "in";
            units.extend(
                Unit::named(&pair[1])
                    .filter(|_| announced && (pair[1] != "in" || words.last() == Some(&pair[1]))),
            );
        }
    }
    // Words that name two spaces, or two units, state neither.
    fn only<T: Copy + PartialEq>(found: &[T]) -> Option<T> {
        found.first().copied().filter(|first| found.iter().all(|other| other == first))
    }
    Convention { space: only(&spaces), unit: only(&units) }
}
