//! Numbers as spreadsheets and people write them.

use crate::error::{Error, Result};
use crate::read::Unit;
use crate::read::text::quoted;

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    /// This mark, and the other, which may group thousands.
    fn marks(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    fn parse(self, digits: &str) -> Option<f64> {
        let (mark, other) = self.marks();
        let (whole, fraction) = digits.split_at(digits.find(mark).unwrap_or(digits.len()));
        // Without a fraction, `5 234` is more likely two numbers than one.
        let groupings: &[char] = if fraction.is_empty() { &[other] } else { &[other, ' ', '\''] };
        let is_sound = !whole.contains(groupings) || groupings.iter().any(|&by| is_grouped(whole, by));
        if !is_sound || fraction.contains(groupings) || digits.starts_with(',') || digits.ends_with(',') {
            return None;
        }
        if self == Self::Point
            && let Ok(value) = digits.parse()
        {
            return Some(value);
        }
        let plain = |letter| match letter {
            // Fortran's exponent.
            'D' | 'd' => 'e',
            _ if letter == mark => '.',
            _ => letter,
        };
        digits
            .chars()
            .filter(|letter| !groupings.contains(letter))
            .map(plain)
            .collect::<String>()
            .parse()
            .ok()
    }
}

/// Whether this could be a whole number with its thousands set apart by `mark`.
fn is_grouped(number: &str, mark: char) -> bool {
    let Some((first, rest)) = number.trim_start_matches(['-', '+']).split_once(mark) else { return false };
    let has_digits = |group: &str, least| {
        (least..=3).contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    has_digits(first, 1) && !first.starts_with('0') && rest.split(mark).all(|group| has_digits(group, 3))
}

/// A cell without the unit at its end, and that unit.
pub(super) fn split_unit(cell: &str) -> (&str, Option<Unit>) {
    let digits = cell.trim_end_matches(char::is_alphabetic);
    let unit = (!digits.is_empty() && digits.len() < cell.len())
        .then(|| Unit::named(&cell[digits.len()..]))
        .flatten();
    if unit.is_some() { (digits.trim_end(), unit) } else { (cell, None) }
}

/// The cell's value with either mark, finite or not: enough to tell what sort of column it is in.
pub(super) fn rough_value(cell: &str) -> Option<f64> {
    let digits = split_unit(cell).0;
    let (first, second) = if digits.contains('.') {
        (Decimal::Point, Decimal::Comma)
    } else {
        (Decimal::Comma, Decimal::Point)
    };
    first.parse(digits).or_else(|| second.parse(digits))
}

pub(super) fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok() || rough_value(cell).is_some()
}

/// What a table's coordinates show of its decimal mark, which settles one such as 1,234.
pub(super) struct Notation {
    /// `None` if the table leaves it open, or mixes both.
    decimal: Option<Decimal>,
}

impl Notation {
    pub fn of<'a>(
        cells: impl Iterator<Item = &'a str> + Clone,
        given: Option<Decimal>,
        unit: Option<Unit>,
    ) -> Self {
        let mut numbers = cells.map(|cell| split_unit(cell).0);
        let has = |mark: char| numbers.clone().any(|digits| digits.contains(mark));
        let (has_point, has_comma) = (has('.'), has(','));
        if given.is_some() || !has_comma {
            return Self { decimal: given.or(Some(Decimal::Point)) };
        }
        let rules_out = |decimal: Decimal| {
            numbers.clone().any(|digits| decimal.parse(digits).is_none() && is_number(digits))
        };
        let decimal = match (rules_out(Decimal::Point), rules_out(Decimal::Comma)) {
            (true, false) => Some(Decimal::Comma),
            // Beside 1.5, a 1,234 may still be a slip of the hand; beside 1,234.5 it is not.
            (false, true) => {
                numbers.any(|digits| digits.contains('.') && digits.contains(',')).then_some(Decimal::Point)
            }
            (true, true) => None,
            // No head is metres wide, so commas are decimal unless thousands are to be expected.
            (false, false) => {
                let in_hundreds =
                    numbers.any(|digits| digits.trim_start_matches('-').len() == 3 && !digits.contains(','));
                (!has_point && !in_hundreds && unit != Some(Unit::Um)).then_some(Decimal::Comma)
            }
        };
        Self { decimal }
    }

    /// The value of a cell that has no unit.
    pub fn value(&self, digits: &str) -> Result<f64> {
        let value = match self.decimal {
            Some(decimal) => decimal.parse(digits),
            None => match (Decimal::Point.parse(digits), Decimal::Comma.parse(digits)) {
                (Some(point), Some(comma)) if point.is_finite() && point != comma => {
                    return Err(Error::input(format!(
                        "{} may be {point} or {comma}: set decimal to point or comma",
                        quoted(digits)
                    )));
                }
                (point, comma) => point.or(comma),
            },
        };
        value.filter(|value| value.is_finite()).ok_or_else(|| {
            let hint = if value.is_none() && is_number(digits) {
                " with the mark that decimal is set to"
            } else {
                ""
            };
            Error::input(format!("{} is not a finite number{hint}", quoted(digits)))
        })
    }
}
