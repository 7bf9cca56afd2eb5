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
        let (mark, grouping) = self.marks();
        let whole = digits.split(mark).next().unwrap_or_default();
        if digits[whole.len()..].contains(grouping)
            || whole.contains(grouping) && !is_grouped(whole, grouping)
            || digits.ends_with(',')
            || digits.starts_with(',')
        {
            return None;
        }
        let plain = |letter| match letter {
            // Fortran's exponent.
            'D' | 'd' => 'e',
            _ if letter == mark => '.',
            _ => letter,
        };
        let value = digits.parse().ok().filter(|_| !digits.contains(grouping));
        value.or_else(|| {
            digits.chars().filter(|&letter| letter != grouping).map(plain).collect::<String>().parse().ok()
        })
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

/// Whether the cell is a number with either mark, finite or not.
pub(super) fn is_number(cell: &str) -> bool {
    let digits = split_unit(cell).0;
    Decimal::Point.parse(digits).or_else(|| Decimal::Comma.parse(digits)).is_some()
}

/// What a table's coordinates show of its decimal mark, which settles one such as 1,234.
pub(super) struct Notation {
    given: Option<Decimal>,
    has_point: bool,
    has_comma: bool,
    /// Whether some comma can only be a decimal mark.
    has_decimal_comma: bool,
    /// Whether coordinates in the thousands are to be expected.
    may_be_large: bool,
}

impl Notation {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>, given: Option<Decimal>, unit: Option<Unit>) -> Self {
        let may_be_large = unit == Some(Unit::Um);
        let mut notation =
            Self { given, has_point: false, has_comma: false, has_decimal_comma: false, may_be_large };
        for digits in cells.map(|cell| split_unit(cell).0) {
            let (point, comma) = (digits.contains('.'), digits.contains(','));
            notation.has_point |= point;
            notation.has_comma |= comma;
            notation.has_decimal_comma |= comma && Decimal::Point.parse(digits).is_none();
            notation.may_be_large |= !point && !comma && digits.trim_start_matches('-').len() == 3;
        }
        notation
    }

    /// The value of a cell that has no unit.
    pub fn value(&self, digits: &str) -> Result<f64> {
        let value = match self.given {
            Some(decimal) => decimal.parse(digits),
            None if !self.has_comma => Decimal::Point.parse(digits),
            None => match (Decimal::Point.parse(digits), Decimal::Comma.parse(digits)) {
                (Some(point), Some(comma)) if point.is_finite() && point != comma => {
                    if self.has_point || self.may_be_large && !self.has_decimal_comma {
                        return Err(Error::input(format!(
                            "{} may be {point} or {comma}: set decimal to point or comma",
                            quoted(digits)
                        )));
                    }
                    Some(comma)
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
