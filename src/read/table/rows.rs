//! From text to rows of cells, and which separator does that.

use std::collections::BTreeMap;

use csv::{ReaderBuilder, StringRecord};

use super::number::is_number;
use crate::error::{Error, Result};
use crate::read::limits::POINTS;
use crate::read::text::{at_line, lines};

/// The separator is chosen on this many rows, and the header is sought among them.
pub(super) const SAMPLE: usize = 500;
const MOST_CELLS: usize = 16_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Separator {
    Byte(u8),
    Spaces,
}

use Separator::{Byte, Spaces};

/// A row that is not blank.
#[derive(Clone, Debug)]
pub(in crate::read) struct Row {
    pub line: usize,
    pub(super) cells: StringRecord,
}

impl Row {
    /// A row of the given cells, without the empty ones at its end.
    pub(super) fn new<'a>(line: usize, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut cells: StringRecord = cells.map(|cell| cell.trim().trim_matches('"').trim()).collect();
        let empty = cells.iter().rev().take_while(|cell| cell.is_empty()).count();
        cells.truncate(cells.len() - empty);
        Self { line, cells }
    }

    /// A cell, which is empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub(super) fn width(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn text(&self) -> String {
        self.cells.iter().collect::<Vec<_>>().join(" ")
    }

    pub(super) fn number_columns(&self) -> Vec<usize> {
        (0..self.width()).filter(|&column| is_number(self.cell(column))).collect()
    }

    pub(super) fn is_comment(&self) -> bool {
        let first = self.cell(0);
        // A spreadsheet's #N/A or #DIV/0! is a coordinate gone wrong, and must not be passed over.
        let is_error_value = first.strip_prefix('#').is_some_and(|rest| {
            let shouted = rest.chars().all(|letter| !letter.is_lowercase() && letter != ' ');
            shouted
                && rest.starts_with(|letter: char| letter.is_uppercase() || letter == '#')
                && is_number(self.cell(1))
        });
        ["#", "%", "//", "```"].iter().any(|mark| first.starts_with(mark)) && !is_error_value
    }
}

impl Separator {
    /// Of comma, semicolon and tab, the one that a line has most of.
    pub fn commonest(line: &str) -> Self {
        let count = |byte: &u8| line.bytes().filter(|other| other == byte).count();
        Byte([b';', b'\t', b','].into_iter().max_by_key(count).unwrap_or(b','))
    }

    /// The separator that gives the most rows with numbers in the same columns, and then the
    /// fewest cells that are numbers run together.
    pub(super) fn detect(text: &str) -> Self {
        let merit = |separator: &Self| {
            let sample = rows(text, *separator, SAMPLE).unwrap_or_default();
            let sample: Vec<&Row> = sample.iter().filter(|row| !row.is_comment()).collect();
            let is_jumble = |cell: &&str| {
                let has_digit = cell.contains(|letter: char| letter.is_ascii_digit());
                has_digit
                    && !is_number(cell)
                    && (cell.contains([';', '\t']) || !cell.contains(char::is_alphabetic))
            };
            let jumbles = sample.iter().flat_map(|row| &row.cells).filter(is_jumble).count();
            (commonest_pattern(&sample).1, std::cmp::Reverse(jumbles))
        };
        // Of equals, the last wins.
        [Spaces, Byte(b','), Byte(b';'), Byte(b'\t')].into_iter().max_by_key(merit).unwrap_or(Spaces)
    }
}

/// The columns in which most rows have their two or more numbers, and how many rows do.
pub(super) fn commonest_pattern(rows: &[&Row]) -> (Vec<usize>, usize) {
    let mut counts = BTreeMap::new();
    for pattern in rows.iter().map(|row| row.number_columns()).filter(|pattern| pattern.len() >= 2) {
        *counts.entry(pattern).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|(pattern, count)| (*count, pattern.len())).unwrap_or_default()
}

/// The first `most` rows of a text whose lines end in line feeds.
pub(in crate::read) fn rows(text: &str, separator: Separator, most: usize) -> Result<Vec<Row>> {
    let (mut rows, mut cells) = (Vec::new(), 0);
    let mut lines = lines(text);
    while rows.len() < most
        && let Some((number, line)) = lines.next()
    {
        let line = without_punctuation(line);
        let row = match separator {
            Spaces => Row::new(number, words(line).take(MOST_CELLS + 1)),
            Byte(byte) if line.contains('"') => quoted_row(number, line, byte, &mut lines)?,
            Byte(byte) => Row::new(number, line.split(char::from(byte)).take(MOST_CELLS + 1)),
        };
        cells += row.width();
        if cells > MOST_CELLS {
            return Err(Error::limit(format!("the table has more than the limit of {MOST_CELLS} cells")));
        }
        rows.extend((row.width() > 0).then_some(row));
        POINTS.check(rows.len().saturating_sub(SAMPLE))?;
    }
    Ok(rows)
}

/// A line without the brackets and the closing semicolon of a matrix pasted from a program.
fn without_punctuation(line: &str) -> &str {
    let inner = line.trim_start_matches([' ', '[']).trim_end_matches([' ', ']', ';', ',']);
    if inner.contains(['[', ']']) { line } else { inner }
}

/// Words, of which one in quotes may hold spaces.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let is_gap = move |letter: char| {
        quoted ^= letter == '"';
        letter.is_whitespace() && !quoted
    };
    line.split(is_gap).filter(|word| !word.is_empty())
}

/// A row with quotes, which may run on over the following lines.
fn quoted_row<'a>(
    number: usize,
    line: &str,
    separator: u8,
    following: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Result<Row> {
    let mut record =
        line.replace(&format!("{} \"", char::from(separator)), &format!("{}\"", char::from(separator)));
    let mut open = opens_quote(&record, separator) && !record.starts_with(['#', '%']);
    while open {
        // A quote left open by mistake would swallow the points that follow.
        let is_point =
            |line: &str| line.split(char::from(separator)).filter(|cell| is_number(cell.trim())).count() >= 2;
        let next = following.next().filter(|(_, line)| !is_point(line.split('"').next().unwrap_or_default()));
        let (_, next) = next.ok_or_else(|| at_line(number)(Error::input("a quote is never closed")))?;
        open = next.matches('"').count() % 2 == 0;
        record.extend([" ", next]);
    }
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).delimiter(separator).buffer_capacity(256);
    let cells = builder.from_reader(record.as_bytes()).into_records().next().and_then(|cells| cells.ok());
    Ok(Row::new(number, cells.unwrap_or_default().iter()))
}

/// Whether the line ends within a quoted cell. A quote within a cell, as in `5" wide`, opens none.
fn opens_quote(line: &str, separator: u8) -> bool {
    let (mut open, mut may_open) = (false, true);
    for byte in line.bytes() {
        let toggles = byte == b'"' && (open || may_open);
        open ^= toggles;
        may_open = !open && (toggles || byte == separator);
    }
    open
}
