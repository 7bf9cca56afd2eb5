//! Lists the placements that a survey cannot rule out.

use super::knob;
use super::layers::{Arc, Layers};
use super::scan::Candidate;
use super::survey::{Survey, Visit};
use crate::control::{Control, Stop};

/// The arcs with the lowest bounds.
pub(super) struct Shortlist {
    pub layers: Layers,
    /// Every plan that costs less than this is made of these arcs.
    pub complete_below: f64,
}

impl Shortlist {
    /// The arcs whose bound is below `cutoff`, or about the `most` best of them.
    pub fn new(survey: &Survey, cutoff: f64, most: usize, control: &Control) -> Result<Self, Stop> {
        let pieces = survey.scanner.task.pieces;
        let (limit, thinning) = limit_for_arcs(survey, cutoff, most, control)?;
        let found = survey.visit(
            limit,
            |_, _| true,
            control,
            |layers: &mut Vec<Vec<Arc>>, Visit { scan, index, l, r, candidates, .. }| {
                layers.resize(pieces, Vec::new());
                for candidate in candidates.iter().skip(index % thinning).step_by(thinning) {
                    let arc = scan.learn(index, candidate);
                    let room = limit - survey.prices.charge(&arc);
                    for (arcs, _) in
                        layers.iter_mut().zip(survey.around(l, r)).filter(|&(_, around)| around < room)
                    {
                        arcs.push(arc);
                    }
                }
            },
        )?;
        let of_layer = |layer: usize| {
            found
                .iter()
                .filter_map(|layers| layers.get(layer).map(Vec::as_slice))
                .collect::<Vec<_>>()
                .concat()
        };
        Ok(Self {
            layers: Layers::new(control.map(pieces, of_layer)?),
            complete_below: if thinning == 1 { limit } else { survey.bound },
        })
    }
}

/// Counts the arcs by their bound, and lowers `limit` to where there are `most`. Where too many
/// tie for that, it also says that only every so many are to be listed.
fn limit_for_arcs(
    survey: &Survey,
    cutoff: f64,
    most: usize,
    control: &Control,
) -> Result<(f64, usize), Stop> {
    let limit = survey.limit_for_spans(cutoff, most);
    const BINS: usize = 256;
    let per_cost = BINS as f64 / (limit - survey.bound).max(f64::MIN_POSITIVE);
    let counts = survey.visit(
        limit,
        |_, _| true,
        control,
        |counts: &mut Vec<u32>, Visit { l, r, candidates, .. }| {
            counts.resize(BINS + 1, 0);
            let own = survey.scanner.task.span_cost(l, r);
            let cheapest = candidates.iter().map(|candidate| candidate.bound).fold(f64::INFINITY, f64::min);
            for rest in survey.around(l, r).map(|around| around + own).filter(|rest| rest + cheapest < limit)
            {
                for candidate in &*candidates {
                    counts
                        [(((candidate.bound + rest - survey.bound) * per_cost) as u32 as usize).min(BINS)] +=
                        1;
                }
            }
        },
    )?;
    // A list that is complete saves a search, and so may be longer.
    let all: usize =
        counts.iter().flat_map(|counts| counts.iter().take(BINS)).map(|&count| count as usize).sum();
    if limit >= cutoff && all as f64 <= knob!("JUMP", 4.0) * most as f64 {
        return Ok((limit, 1));
    }
    let mut total = 0;
    for bin in 0..BINS {
        total +=
            counts.iter().filter_map(|counts| counts.get(bin)).map(|&count| count as usize).sum::<usize>();
        if total > most {
            return Ok((limit.min(survey.bound + (bin + 1) as f64 / per_cost), total / most));
        }
    }
    Ok((limit, 1))
}

/// A coarse sample of the whole catalogue, for the first prices: on a lattice of spans, the best
/// piece from each part of the bone.
pub(super) fn sample(survey: &Survey, control: &Control) -> Result<Vec<Arc>, Stop> {
    let task = survey.scanner.task;
    let (end, parts) = (task.track.end(), knob!("PARTS", 16.0) as usize);
    let step = (end / knob!("LATTICE", 25.0) as usize).max(1);
    let on_lattice: Vec<bool> = (0..=end).map(|point| point % step == 0 || point == end).collect();
    let longest = (knob!("LONGEST", 3.0) * end as f64) as usize / task.pieces.max(1);
    let chosen = |l: usize, r: usize| on_lattice[l] && on_lattice[r] && r - l <= longest;
    let found = survey.visit(
        f64::INFINITY,
        chosen,
        control,
        |arcs: &mut Vec<Arc>, Visit { scan, index, candidates, .. }| {
            let mut best: Vec<Option<&Candidate>> = vec![None; parts];
            for candidate in &*candidates {
                let best = &mut best[usize::from(candidate.piece.a) * parts / task.bone_points()];
                if best.is_none_or(|best| candidate.bound < best.bound) {
                    *best = Some(candidate);
                }
            }
            arcs.extend(best.into_iter().flatten().map(|candidate| scan.arc(index, candidate)));
        },
    )?;
    Ok(found.concat())
}
