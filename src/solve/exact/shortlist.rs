//! Lists the placements that a survey cannot rule out.

use super::costs::ExactCosts;
use super::knob;
use super::layers::{Arc, Layers};
use super::survey::Survey;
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
        let (limit, thinning) = limit_for_arcs(survey, survey.limit_for_spans(cutoff, most), most, control)?;
        let batches = survey.batches_below(limit);
        let found = control.map(batches.len(), |batch| {
            let (mut costs, mut layers, mut seen) =
                (ExactCosts::new(survey.task), vec![Vec::new(); survey.task.pieces], 0);
            survey.each_span(batches[batch], limit, |_, span, pieces| {
                for &(piece, _) in &*pieces {
                    seen += 1;
                    if seen % thinning != 0 {
                        continue;
                    }
                    let arc = costs.arc(span, piece);
                    let room = limit - survey.prices.charge(&arc);
                    for (arcs, around) in layers.iter_mut().zip(survey.around(span.l, span.r)) {
                        if around < room {
                            arcs.push(arc);
                        }
                    }
                }
            });
            layers
        })?;
        let layers = control.map(survey.task.pieces, |layer| {
            found.iter().flat_map(|layers| &layers[layer]).copied().collect()
        })?;
        Ok(Self {
            layers: Layers::new(layers),
            complete_below: if thinning == 1 { limit } else { survey.bound },
        })
    }
}

/// Counts the arcs by their bound, and lowers `limit` to where there are `most`. Where too many
/// tie for that, it also says that only every so many are to be listed.
fn limit_for_arcs(survey: &Survey, limit: f64, most: usize, control: &Control) -> Result<(f64, usize), Stop> {
    const BINS: usize = 256;
    let bin_width = ((limit - survey.bound) / BINS as f64).max(f64::MIN_POSITIVE);
    let batches = survey.batches_below(limit);
    let counts = control.map(batches.len(), |batch| {
        let mut counts = [0_u32; BINS];
        survey.each_span(batches[batch], limit, |_, span, pieces| {
            let cheapest = pieces.iter().map(|piece| piece.1).fold(f64::INFINITY, f64::min);
            for around in survey.around(span.l, span.r).filter(|around| around + cheapest < limit) {
                for bound in pieces.iter().map(|(_, cost)| cost + around).filter(|&bound| bound < limit) {
                    counts[(((bound - survey.bound) / bin_width) as usize).min(BINS - 1)] += 1;
                }
            }
        });
        counts
    })?;
    let mut total = 0;
    for bin in 0..BINS {
        total += counts.iter().map(|counts| counts[bin] as usize).sum::<usize>();
        if total > most {
            return Ok((limit.min(survey.bound + (bin + 1) as f64 * bin_width), total / most));
        }
    }
    Ok((limit, 1))
}

/// A coarse sample of the whole catalogue, for the first prices: on a lattice of spans, the best
/// piece from each part of the bone.
pub(super) fn sample(survey: &Survey, control: &Control) -> Result<Vec<Arc>, Stop> {
    let task = survey.task;
    let (end, parts) = (task.track.end(), knob!("PARTS", 16.0) as usize);
    let step = (end / knob!("LATTICE", 25.0) as usize).max(1);
    let on_lattice = |point: usize| point % step == 0 || point == end;
    let longest = knob!("LONGEST", 3.0) * end as f64 / task.pieces as f64;
    let found = control.map(survey.catalogue.batches.len(), |batch| {
        let (mut costs, mut arcs) = (ExactCosts::new(task), Vec::new());
        survey.each_chosen_span(
            batch,
            f64::INFINITY,
            |span| on_lattice(span.l) && on_lattice(span.r) && (span.r - span.l) as f64 <= longest,
            |_, span, pieces| {
                let mut best = vec![None; parts];
                for &(piece, bound) in &*pieces {
                    let best = &mut best[usize::from(piece.a) * parts / task.bone_points()];
                    if best.is_none_or(|(_, least)| bound < least) {
                        *best = Some((piece, bound));
                    }
                }
                arcs.extend(best.into_iter().flatten().map(|(piece, _)| costs.arc(span, piece)));
            },
        );
        arcs
    })?;
    Ok(found.concat())
}
