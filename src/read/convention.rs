//! The axes and the unit in which a file gives its coordinates.

use serde::Deserialize;

use crate::geometry::Point3;

/// Where the axes point: to the patient's left, posterior and superior, or right, anterior and superior.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Space {
    Lps,
    Ras,
}

impl Space {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lps => "LPS",
            Self::Ras => "RAS",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Lps, Self::Ras].into_iter().find(|space| name.trim().eq_ignore_ascii_case(space.name()))
    }

    /// Finds 3D Slicer's `SPACE=RAS` or `SPACE=LPS` in a header or a comment.
    pub fn tagged(text: &[u8]) -> Option<Self> {
        let squeezed: Vec<u8> =
            text.iter().filter(|byte| !b" \0".contains(byte)).map(u8::to_ascii_uppercase).collect();
        squeezed.windows(9).find_map(|tag| Self::named(str::from_utf8(tag.strip_prefix(b"SPACE=")?).ok()?))
    }
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Unit {
    Mm,
    Cm,
    M,
    In,
    Um,
}

impl Unit {
    pub fn name(self) -> &'static str {
        self.name_and_size().0
    }

    fn name_and_size(self) -> (&'static str, f64) {
        match self {
            Self::Mm => ("mm", 1.0),
            Self::Cm => ("cm", 10.0),
            Self::M => ("m", 1000.0),
            Self::In => ("in", 25.4),
            Self::Um => ("um", 0.001),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Some(match name.trim().to_lowercase().replace("metre", "meter").replace("meters", "meter").as_str() {
            "mm" | "millimeter" | "мм" | "毫米" => Self::Mm,
            "cm" | "centimeter" | "см" | "厘米" => Self::Cm,
            "m" | "meter" | "м" | "米" => Self::M,
            "in" | "inch" | "inches" => Self::In,
            "um" | "µm" | "μm" | "micron" | "microns" | "micrometer" => Self::Um,
            _ => return None,
        })
    }
}

/// A space and a unit, as far as they are known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Convention {
    pub space: Option<Space>,
    pub unit: Option<Unit>,
}

impl Convention {
    /// What each coordinate is multiplied by to be in LPS and mm, which are assumed if unknown.
    pub fn factors(self) -> Point3 {
        let size = self.unit.map_or(1.0, |unit| unit.name_and_size().1);
        if self.space == Some(Space::Ras) { [-size, -size, size] } else { [size; 3] }
    }
}
