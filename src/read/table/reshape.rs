//! Tables that do not have a point in each row and a number in each cell.

use super::number::{Decimal, is_number};
use super::rows::{Row, Separator};
use crate::error::Result;
use crate::read::Hints;
use crate::read::limits::POINTS;
use crate::read::text::quoted;

/// Two or three rows of at least this many numbers are coordinates, not points.
const LEAST_ROW_OF_COORDINATES: usize = 8;

/// The rows with one point in each.
pub(super) fn regular(
    mut rows: Vec<Row>,
    separator: Separator,
    hints: &Hints,
    warnings: &mut Vec<String>,
) -> Result<Vec<Row>> {
    if separator == Separator::Byte(b',') && hints.decimal == Some(Decimal::Comma) {
        rows.iter_mut().for_each(rejoin_fractions);
    }
    // Where every point is numbered as #1, #2 and so on, those rows are no comments.
    if !rows.iter().any(|row| !row.is_comment() && row.number_columns().len() >= 2) {
        for row in rows.iter_mut().filter(|row| row.cell(0).strip_prefix('#').is_some_and(is_digits)) {
            row.cells = row.cells.iter().map(|cell| cell.trim_start_matches('#')).collect();
        }
    }
    if let [first, second, third, ..] = &rows[..]
        && counts_columns(first)
    {
        let is_header = first.cell(0).is_empty() || step(first, second) > 5.0 * step(second, third);
        let taken = if is_header { "a header, not a point" } else { "a point, not a header" };
        warnings.push(format!("line {}: took {} for {taken}", first.line, quoted(&first.text())));
        rows.drain(..usize::from(is_header));
    }
    if hints.columns.is_none() && is_by_rows(&rows) {
        POINTS.check(rows[0].width())?;
        let column = |column: usize| Row::new(rows[0].line, rows.iter().map(|row| row.cell(column)));
        rows = (0..rows[0].width()).map(column).collect();
    }
    Ok(rows)
}

fn is_digits(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Turns `-1,5,2,25` into two cells, if the row is all such pairs.
fn rejoin_fractions(row: &mut Row) {
    let cells: Vec<&str> = row.cells.iter().collect();

    let (pairs, rest) = cells.as_chunks::<2>();
    if pairs.len() >= 2
        && rest.is_empty()
        && pairs
            .iter()
            .all(|[whole, fraction]| is_digits(whole.trim_start_matches('-')) && is_digits(fraction))
    {
        row.cells = pairs.iter().map(|pair| pair.join(",")).collect();
    }
}

/// pandas heads unnamed columns with 0, 1 and 2. As a point, that would lie far from the next.
fn counts_columns(row: &Row) -> bool {
    let names: Vec<&str> = row.cells.iter().skip(usize::from(row.cell(0).is_empty())).collect();
    matches!(names[..], ["0", "1"] | ["0", "1", "2"])
}

fn step(from: &Row, to: &Row) -> f64 {
    let value = |row: &Row, column| row.cell(column).parse().unwrap_or(f64::NAN);
    (0..from.width()).map(|column| (value(to, column) - value(from, column)).abs()).sum()
}

/// MATLAB users often keep points as a 2-by-N matrix, each row perhaps named by its axis.
fn is_by_rows(rows: &[Row]) -> bool {
    let width = rows.first().map_or(0, Row::width);
    let is_coordinates = |row: &Row| row.width() == width && row.cells.iter().skip(1).all(is_number);
    (2..=3).contains(&rows.len()) && width >= LEAST_ROW_OF_COORDINATES && rows.iter().all(is_coordinates)
}
