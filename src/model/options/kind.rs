//! The types of option values: how each is read from text, and which values it admits.

use serde_json::{Value, json};

use crate::error::{Error, Result};

/// An option's type, with its closed range or its choices.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Integer(u64, u64),
    Number(f64, f64),
    Flag,
    Choice(&'static [&'static str]),
    Text,
    /// Rows of `start:end` in mm.
    Ranges,
    /// Rows of `start:end` point indices.
    Pieces,
    /// Rows of four point indices, and a fifth value of 1 for a flipped piece.
    Pins,
    /// Rows of `share of the length:weight`.
    Weights,
}

const MAX_WEIGHT: f64 = 1000.0;

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Integer(..) => "integer",
            Self::Number(..) => "number",
            Self::Flag => "flag",
            Self::Choice(_) => "choice",
            Self::Text => "text",
            Self::Ranges => "ranges",
            Self::Pieces => "pieces",
            Self::Pins => "pins",
            Self::Weights => "weights",
        }
    }

    /// What is expected, to follow "must be".
    pub fn expectation(self) -> String {
        match self {
            Self::Integer(least, most) => format!("a whole number from {least} to {most}"),
            Self::Number(least, most) => format!("a number from {least} to {most}"),
            Self::Flag => "true or false".into(),
            Self::Choice(choices) => format!("one of {}", choices.join(", ")),
            Self::Text => "text".into(),
            Self::Ranges => "ranges such as 70:90,100:105, with 0 <= start <= end".into(),
            Self::Pieces => "point indices such as 0:64,64:128, each start before its end".into(),
            Self::Pins => "point indices such as 0:40:0:40 (bone start and end, template start and end), \
                           each start before its end, with :1 added for a flipped piece"
                .into(),
            Self::Weights => format!(
                "pairs such as 0:1,0.5:3,1:1: rising shares of the length from 0 to 1, \
                 each with a weight from 0 to {MAX_WEIGHT}"
            ),
        }
    }

    /// The value in its one stored form. `Null` stands for an empty list.
    pub fn admit(self, name: &str, given: &Value) -> Result<Value> {
        let shown = || given.as_str().map_or_else(|| given.to_string(), |text| format!("'{text}'"));
        let complaint = || format!("{name} must be {}, not {}", self.expectation(), shown());
        let malformed = || Error::usage(complaint());
        let admitted = match self {
            Self::Integer(least, most) => {
                let value = number(given).ok_or_else(malformed)?;
                (is_index(value) && (least..=most).contains(&(value as u64))).then(|| json!(value as u64))
            }
            Self::Number(least, most) => {
                let value = number(given).ok_or_else(malformed)?;
                (least..=most).contains(&value).then(|| json!(value))
            }
            Self::Flag => Some(json!(flag(given).ok_or_else(malformed)?)),
            Self::Choice(choices) => {
                let text = given.as_str().ok_or_else(malformed)?.trim().to_lowercase().replace('_', "-");
                Some(json!(choices.iter().find(|choice| **choice == text).ok_or_else(malformed)?))
            }
            Self::Text => Some(json!(text(given).ok_or_else(malformed)?)),
            Self::Ranges | Self::Pieces | Self::Pins | Self::Weights => {
                self.admit_rows(&rows(given).ok_or_else(malformed)?)
            }
        };
        admitted.ok_or_else(|| Error::option(complaint()))
    }

    fn admit_rows(self, rows: &[Vec<f64>]) -> Option<Value> {
        let sound = |row: &Vec<f64>| match (self, row.as_slice()) {
            (Self::Ranges, &[start, end]) => 0.0 <= start && start <= end && end.is_finite(),
            (Self::Pieces, &[start, end]) => start < end,
            (Self::Pins, &[a, b, l, r]) => a < b && l < r,
            (Self::Pins, &[a, b, l, r, flipped]) => a < b && l < r && flipped <= 1.0,
            (Self::Weights, &[share, weight]) => {
                (0.0..=1.0).contains(&share) && (0.0..=MAX_WEIGHT).contains(&weight)
            }
            _ => false,
        };
        if rows.is_empty() {
            return Some(Value::Null);
        }
        if !rows.iter().all(sound) {
            return None;
        }
        match self {
            Self::Pieces | Self::Pins => {
                let whole = |row: &Vec<f64>| row.iter().map(|&value| json!(value as u64)).collect::<Value>();
                rows.iter().flatten().all(|&value| is_index(value)).then(|| rows.iter().map(whole).collect())
            }
            Self::Weights => rows.windows(2).all(|pair| pair[0][0] < pair[1][0]).then(|| json!(rows)),
            _ => Some(json!(rows)),
        }
    }
}

fn is_index(value: f64) -> bool {
    (0.0..=f64::from(u32::MAX)).contains(&value) && value.fract() == 0.0
}

fn number(given: &Value) -> Option<f64> {
    given.as_f64().or_else(|| given.as_str()?.trim().parse().ok())
}

fn flag(given: &Value) -> Option<bool> {
    let text = given.as_str().map_or_else(|| given.to_string(), |text| text.trim().to_lowercase());
    match text.as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// Text, a number, or a vector written as a list of numbers.
fn text(given: &Value) -> Option<String> {
    match given {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Array(items) => {
            let numbers: Option<Vec<String>> =
                items.iter().map(|item| Some(item.as_f64()?.to_string())).collect();
            Some(numbers?.join(","))
        }
        _ => None,
    }
}

/// Reads `1:2,3:4`, or `[[1, 2], [3, 4]]` as a value or as text.
fn rows(given: &Value) -> Option<Vec<Vec<f64>>> {
    let row_of_text = |row: &str| row.split(':').map(|cell| cell.trim().parse().ok()).collect();
    match given {
        Value::String(text) if text.trim_start().starts_with('[') => serde_json::from_str(text).ok(),
        Value::String(text) if text.trim().is_empty() => Some(Vec::new()),
        Value::String(text) => text.split(',').map(row_of_text).collect(),
        Value::Array(items) => items
            .iter()
            .map(|row| match row {
                Value::String(text) => row_of_text(text),
                _ => row.as_array()?.iter().map(Value::as_f64).collect(),
            })
            .collect(),
        _ => None,
    }
}
