//! The sizes past which an input is refused.

use crate::error::{Error, Result};
use crate::geometry::MAX_POINTS;

/// The most there may be of something.
pub(crate) struct Limit {
    pub most: u64,
    what: &'static str,
}

pub(crate) const FILE_BYTES: Limit = Limit { most: 1 << 32, what: "bytes in a file" };
/// A pipe does not tell its size beforehand.
pub(crate) const PIPE_BYTES: Limit = Limit { most: 1 << 28, what: "bytes from a pipe" };
pub(crate) const POINT_FILE_BYTES: Limit = Limit { most: 1 << 27, what: "bytes in a file of points" };
pub(crate) const TRIANGLES: Limit = Limit { most: 20_000_000, what: "triangles" };
pub(crate) const VERTICES: Limit = Limit { most: 3 * TRIANGLES.most, what: "vertices" };
pub(crate) const POINTS: Limit = Limit { most: MAX_POINTS as u64, what: "points" };

impl Limit {
    pub fn check(&self, count: impl TryInto<u64>) -> Result<()> {
        match count.try_into().unwrap_or(u64::MAX) {
            count if count <= self.most => Ok(()),
            count => {
                Err(Error::limit(format!("{count} {} are more than the limit of {}", self.what, self.most)))
            }
        }
    }
}

/// An empty vector with room for `count` items. Running out of memory must not abort the host.
pub(crate) fn room_for<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| Error::limit("there is not enough memory for the file"))?;
    Ok(items)
}
