//! Algorithm 3 on the reduction of section 4.2.2. An activity is a piece, and an instance of it is
//! a placement with the run of template that it takes the credit for. All weights are 1, as is the
//! algorithm's alpha.

use super::choices::{Choices, Layout, Offer};
use crate::control::{Control, Stop};

/// A feasible solution of (4.6).
pub(super) struct Dual {
    /// For each piece.
    pub y: Vec<f64>,
    /// The sum of z up to each template point.
    pub z_sums: Vec<f64>,
}

impl Dual {
    pub fn objective(&self) -> f64 {
        self.y.iter().sum::<f64>() + self.z_sums[self.z_sums.len() - 1]
    }
}

pub(super) fn solve(choices: &Choices, control: &Control) -> Result<(Layout, Dual), Stop> {
    let points = choices.intervals() + 1;
    let mut dual = Dual { y: vec![0.0; choices.offers.len()], z_sums: vec![0.0; points] };
    let mut stack = Vec::new();
    for end in 1..points {
        control.check()?;
        dual.z_sums[end] = dual.z_sums[end - 1];
        // All instances that end here share the last interval, so paying for the most violated
        // one satisfies them all.
        if let Some((offer, start, violation)) = most_violated(choices, &dual, end) {
            dual.y[offer.piece] += violation;
            dual.z_sums[end] += violation;
            stack.push((offer, start, end));
        }
    }
    let (mut placed, mut credited_from) = (Vec::new(), points);
    while let Some((offer, start, end)) = stack.pop() {
        if end <= credited_from && choices.admits(&placed, offer.piece) {
            placed.push(offer);
            credited_from = start;
        }
    }
    Ok((Layout::of(placed), dual))
}

/// Among the instances that end at `end`: the placement, the credit's start and the violation.
fn most_violated(choices: &Choices, dual: &Dual, end: usize) -> Option<(Offer, usize, f64)> {
    // For each point, the start from there on with the most reward that z has not paid for.
    let mut unpaid = vec![(end, f64::NEG_INFINITY); end + 1];
    for start in (0..end).rev() {
        let reward = choices.coverage(start, end) - (dual.z_sums[end] - dual.z_sums[start]);
        unpaid[start] = if reward >= unpaid[start + 1].1 { (start, reward) } else { unpaid[start + 1] };
    }
    let (mut worst, mut floor) = (None, 0.0);
    for offer in choices.offers.iter().flatten().filter(|offer| offer.l() < end && end <= offer.r()) {
        let (start, reward) = unpaid[offer.l()];
        let violation = reward - offer.cost - dual.y[offer.piece];
        if violation > floor {
            (worst, floor) = (Some((*offer, start, violation)), violation);
        }
    }
    worst
}
