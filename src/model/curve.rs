//! A bone or template curve, with its frame and its origin.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::{Frame, Point, Polyline};

/// The default spacing divides the template into this many steps.
const DEFAULT_STEPS: f64 = 200.0;

/// Where a curve came from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Source {
    /// The file's name without its folder, or the caller's label.
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// Whether the points were listed anticlockwise, and so reversed.
    pub reversed: bool,
    /// The slice options that were set.
    pub options: serde_json::Map<String, serde_json::Value>,
    /// Every file that was read for the curve: no output may replace one.
    #[serde(skip)]
    pub files: Vec<PathBuf>,
}

/// A path that still names the same input after the host changes its working folder.
pub(crate) fn anchored(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// An open plane curve in mm that runs clockwise, and the frame that takes it back to 3D.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "StoredCurve", into = "StoredCurve")]
pub struct Curve {
    pub(crate) line: Polyline,
    pub(crate) frame: Frame,
    pub(crate) source: Source,
    pub(crate) warnings: Vec<String>,
}

impl Curve {
    /// The points in the curve's own frame.
    pub fn points(&self) -> &[[f64; 2]] {
        self.line.points()
    }

    /// The arc length in mm.
    pub fn length(&self) -> f64 {
        self.line.length()
    }

    /// The 4 × 4 matrix, by rows, that takes `(x, y, 0, 1)` to the input's LPS coordinates.
    pub fn frame(&self) -> [[f64; 4]; 4] {
        self.frame.matrix().transpose().into()
    }

    /// What the user should know about how the curve was read and cut.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The curve with a point every `spacing` mm of arc: 0 keeps the points, and `None` takes
    /// 1/200 of the length.
    pub fn resampled(&self, spacing: Option<f64>) -> Result<Self> {
        let spacing = spacing.unwrap_or(self.default_spacing());
        if !(spacing.is_finite() && spacing >= 0.0) {
            return Err(Error::option(format!("spacing must be 0 or more, not {spacing}")));
        }
        Ok(Self {
            line: self.line.resampled(spacing).map_err(|error| error.at(&self.source.name))?,
            frame: self.frame,
            source: self.source.clone(),
            warnings: self.warnings.clone(),
        })
    }

    pub(crate) fn default_spacing(&self) -> f64 {
        self.length() / DEFAULT_STEPS
    }
}

/// A curve as plans and case files hold it.
#[derive(Serialize, Deserialize)]
struct StoredCurve {
    points: Vec<Point>,
    frame: Option<Frame>,
    #[serde(default)]
    source: Source,
    #[serde(default)]
    warnings: Vec<String>,
}

impl From<Curve> for StoredCurve {
    fn from(curve: Curve) -> Self {
        Self {
            points: curve.points().to_vec(),
            frame: Some(curve.frame),
            source: curve.source,
            warnings: curve.warnings,
        }
    }
}

impl TryFrom<StoredCurve> for Curve {
    type Error = Error;

    fn try_from(stored: StoredCurve) -> Result<Self> {
        let frame = stored.frame.unwrap_or(Frame::FLAT);
        if !frame.is_rigid() {
            return Err(Error::input("the frame's axes must be unit and square, with right = front × up"));
        }
        let line = Polyline::new(stored.points)?;
        line.check_simple()?;
        Ok(Self { line, frame, source: stored.source, warnings: stored.warnings })
    }
}
