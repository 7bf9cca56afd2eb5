//! The relaxation over the whole catalogue, at one set of prices.
//!
//! With bone priced, each span just takes its cheapest piece, and the best plan is a shortest walk
//! in `pieces` layers. Walks from both ends bound every plan that uses a given placement.

use super::blocks::LANES;
use super::catalogue::{Catalogue, Piece, Shelf, Span};
use super::layers::{Arc, Layers};
use super::prices::Prices;
use super::task::Task;
use super::track::{Track, least};
use super::vector::vectorised;
use crate::control::{Control, Stop};
use crate::model::fit::Profile;
use crate::model::problem::{Fits, Position};

pub(super) struct Survey<'a> {
    task: &'a Task<'a>,
    catalogue: &'a Catalogue,
    /// By shelf and tile.
    piece_prices: Vec<Vec<[f32; LANES]>>,
    /// By batch and span: a bound on the fit cost and price of any piece there.
    cheapest: Vec<Vec<f64>>,
    /// By layer and point: the least cost of starting a piece there, less the price of all bone.
    before: Vec<Vec<f64>>,
    /// By layer and point: the least cost of finishing after a piece that ends there.
    after: Vec<Vec<f64>>,
    /// No plan costs less.
    pub bound: f64,
}

/// The arcs with the lowest bounds.
pub(super) struct Shortlist {
    pub layers: Layers,
    /// Every plan that costs less than this is made of these arcs.
    pub complete_below: f64,
}

impl<'a> Survey<'a> {
    pub fn new(
        task: &'a Task,
        catalogue: &'a Catalogue,
        prices: &Prices,
        control: &Control,
    ) -> Result<Self, Stop> {
        let price = |&Piece { a, b, .. }: &Piece| {
            let (a, b) = (usize::from(a), usize::from(b));
            if task.piece_is_free(a, b) { prices.of(a, task.clear[b]) as f32 } else { f32::INFINITY }
        };
        let tile = |pieces: &[Piece]| std::array::from_fn(|lane| pieces.get(lane).map_or(0.0, price));
        let piece_prices: Vec<Vec<_>> =
            catalogue.shelves.iter().map(|shelf| shelf.pieces.chunks(LANES).map(tile).collect()).collect();
        let cheapest = control.map(catalogue.batches.len(), |batch| {
            let batch = &catalogue.batches[batch];
            let (shelf, prices) = (&catalogue.shelves[batch.shelf], &piece_prices[batch.shelf]);
            let mut found = cheapest_pieces(shelf, catalogue.spans(batch), prices);
            for (cost, span) in found.iter_mut().zip(catalogue.spans(batch)) {
                *cost += task.span_cost(span.l, span.r);
            }
            found
        })?;

        let mut walks = control.map(2, |direction| {
            let end = task.track.end();
            let mut costs = vec![f64::INFINITY; (end + 1) * (end + 1)];
            for (batch, cheapest) in catalogue.batches.iter().zip(&cheapest) {
                for (span, &cost) in catalogue.spans(batch).iter().zip(cheapest) {
                    let (from, to) =
                        if direction == 0 { (span.l, span.r) } else { (end - span.r, end - span.l) };
                    costs[from * (end + 1) + to] = cost;
                }
            }
            shortest_walks(
                if direction == 0 { &task.track } else { &task.reversed_track },
                &costs,
                task.pieces,
                control,
            )
        })?;
        control.check()?;
        let (mut after, mut before) = (walks.swap_remove(1), walks.swap_remove(0));
        before.iter_mut().flatten().for_each(|cost| *cost -= prices.total());
        let bound = before.iter().map(|starts| starts[task.track.end()]).fold(f64::INFINITY, least);
        // Layer `j` is followed by at most `pieces - 1 - j` more.
        after.truncate(task.pieces);
        for more in 1..after.len() {
            let (fewer, rest) = after.split_at_mut(more);
            rest[0].iter_mut().zip(&fewer[more - 1]).for_each(|(cost, &fewer)| *cost = least(*cost, fewer));
        }
        after.reverse();
        after.iter_mut().for_each(|costs| costs.reverse());
        Ok(Self { task, catalogue, piece_prices, cheapest, before, after, bound })
    }

    /// The least cost of finishing from `r` after the piece of this layer.
    pub fn after(&self, layer: usize, r: usize) -> f64 {
        self.after[layer][r]
    }

    /// A bound on the rest of any plan whose piece of this layer lies on this span.
    #[inline]
    fn around(&self, layer: usize, span: &Span) -> f64 {
        self.before[layer][span.l] + self.after[layer][span.r]
    }

    fn best_around(&self, span: &Span) -> f64 {
        (0..self.after.len()).map(|layer| self.around(layer, span)).fold(f64::INFINITY, least)
    }

    /// The arcs whose bound is below `cutoff`, or about the `most` best of them, with exact costs.
    pub fn shortlist(&self, cutoff: f64, most: usize, control: &Control) -> Result<Shortlist, Stop> {
        let batches = &self.catalogue.batches;
        let span_bounds: Vec<Vec<f64>> = batches
            .iter()
            .zip(&self.cheapest)
            .map(|(batch, cheapest)| {
                self.catalogue
                    .spans(batch)
                    .iter()
                    .zip(cheapest)
                    .map(|(span, cost)| cost + self.best_around(span))
                    .collect()
            })
            .collect();
        control.check()?;
        let mut limit = cutoff;
        let mut below: Vec<f64> =
            span_bounds.iter().flatten().copied().filter(|&bound| bound < limit).collect();
        if below.len() > most {
            limit = below.select_nth_unstable_by(most, f64::total_cmp).1.next_up();
        }
        let active: Vec<usize> = (0..batches.len())
            .filter(|&batch| span_bounds[batch].iter().any(|&bound| bound < limit))
            .collect();

        // Counting first finds the limit that gives `most` arcs, without holding more than those.
        const BINS: usize = 256;
        let bin_width = ((limit - self.bound) / BINS as f64).max(f64::MIN_POSITIVE);
        let counts = control.map(active.len(), |index| {
            let mut counts = [0_usize; BINS];
            self.each_arc(active[index], &span_bounds, limit, |_, _, _, bound| {
                counts[(((bound - self.bound) / bin_width) as usize).min(BINS - 1)] += 1;
            });
            counts
        })?;
        let (mut total, mut thinning) = (0, 1);
        for bin in 0..BINS {
            total += counts.iter().map(|counts| counts[bin]).sum::<usize>();
            if total > most {
                limit = self.bound + (bin + 1) as f64 * bin_width;
                thinning = total / most.max(1);
                break;
            }
        }

        let found = control.map(active.len(), |index| {
            let (mut arcs, mut seen) = (Vec::new(), 0);
            let mut costs = ExactCosts::new(self.task);
            self.each_arc(active[index], &span_bounds, limit, |layer, span, piece, _| {
                seen += 1;
                if seen % thinning == 0 {
                    arcs.push((layer, costs.arc(span, piece)));
                }
            });
            arcs
        })?;
        let mut layers = vec![Vec::new(); self.after.len()];
        for (layer, arc) in found.into_iter().flatten() {
            layers[layer].push(arc);
        }
        Ok(Shortlist {
            layers: Layers::new(layers),
            complete_below: if thinning == 1 { limit } else { self.bound },
        })
    }

    /// Calls `visit` with the layer, span, piece and bound of each arc of a batch below `limit`.
    fn each_arc(
        &self,
        batch: usize,
        span_bounds: &[Vec<f64>],
        limit: f64,
        mut visit: impl FnMut(usize, &Span, Piece, f64),
    ) {
        let (bounds, batch) = (&span_bounds[batch], &self.catalogue.batches[batch]);
        let (shelf, prices) = (&self.catalogue.shelves[batch.shelf], &self.piece_prices[batch.shelf]);
        let (mut pieces, mut layers) = (Vec::new(), Vec::new());
        for (span, _) in self.catalogue.spans(batch).iter().zip(bounds).filter(|&(_, &bound)| bound < limit) {
            let own = self.task.span_cost(span.l, span.r);
            pieces_below(shelf, span, prices, limit - own - self.best_around(span), &mut pieces);
            layers.clear();
            layers.extend((0..self.after.len()).map(|layer| own + self.around(layer, span)));
            for &(piece, cost) in &pieces {
                for (layer, around) in layers.iter().enumerate().filter(|(_, around)| cost + *around < limit)
                {
                    visit(layer, span, piece, cost + around);
                }
            }
        }
    }
}

fn cheapest_pieces(shelf: &Shelf, spans: &[Span], prices: &[[f32; LANES]]) -> Vec<f64> {
    let mut cheapest = Vec::with_capacity(spans.len());
    vectorised(
        #[inline(always)]
        || {
            for span in spans {
                let mut lowest = [f32::INFINITY; LANES];
                shelf.bounds(
                    span,
                    prices,
                    #[inline(always)]
                    |_, bounds| {
                        for lane in 0..LANES {
                            lowest[lane] = least(lowest[lane], bounds[lane]);
                        }
                    },
                );
                cheapest.push(span.safe(lowest.into_iter().fold(f32::INFINITY, least)));
            }
        },
    );
    cheapest
}

/// Fills `found` with the pieces whose price and bound on this span add up to less than `limit`.
pub(super) fn pieces_below(
    shelf: &Shelf,
    span: &Span,
    prices: &[[f32; LANES]],
    limit: f64,
    found: &mut Vec<(Piece, f64)>,
) {
    found.clear();
    let limit = span.raw(limit);
    vectorised(
        #[inline(always)]
        || {
            shelf.bounds(
                span,
                prices,
                #[inline(always)]
                |first, bounds| {
                    if bounds.iter().fold(false, |any, &bound| any | (bound < limit)) {
                        let below = (0..LANES).filter(|&lane| bounds[lane] < limit);
                        found.extend(below.map(|lane| (shelf.pieces[first + lane], span.safe(bounds[lane]))));
                    }
                },
            );
        },
    );
}

/// For 0 to `layers` pieces, the least cost of starting the next at each point. `costs` is a
/// square table by a span's start and end.
fn shortest_walks(track: &Track, costs: &[f64], layers: usize, control: &Control) -> Vec<Vec<f64>> {
    let points = track.end() + 1;
    let mut ends = vec![f64::INFINITY; points];
    ends[0] = 0.0;
    let mut walks = Vec::new();
    while walks.len() <= layers && control.check().is_ok() {
        let mut starts = vec![0.0; points];
        track.spread(&ends, &mut starts);
        ends.fill(f64::INFINITY);
        vectorised(
            #[inline(always)]
            || {
                for (l, (row, start)) in costs.chunks_exact(points).zip(&starts).enumerate() {
                    for (end, cost) in ends[l..].iter_mut().zip(&row[l..]) {
                        *end = least(*end, start + cost);
                    }
                }
            },
        );
        walks.push(starts);
    }
    walks
}

/// Computes exact costs, laying a span or a piece only when it differs from the last.
pub(super) struct ExactCosts<'a> {
    task: &'a Task<'a>,
    last: Option<Arc>,
    piece: Profile,
    span: Profile,
}

impl<'a> ExactCosts<'a> {
    pub fn new(task: &'a Task) -> Self {
        Self { task, last: None, piece: Profile::default(), span: Profile::default() }
    }

    pub fn arc(&mut self, &Span { l, r, .. }: &Span, piece: Piece) -> Arc {
        let at = Position { a: piece.a.into(), b: piece.b.into(), l, r, flipped: piece.flipped };
        let last = self.last.map(|arc| arc.position());
        if let Some(arc) = self.last.filter(|_| last == Some(at)) {
            return arc;
        }
        let problem = self.task.problem;
        let fit_cost = match &problem.fits {
            Fits::Given(table) => table.cost(at).unwrap_or(f64::INFINITY),
            Fits::Curves { bone, template } => vectorised(
                #[inline(always)]
                || {
                    if last.is_none_or(|last| (last.l, last.r) != (l, r)) {
                        self.span.lay(&template.points()[l..=r], false);
                    }
                    self.piece.lay(&bone.points()[at.a..=at.b], at.flipped);
                    self.piece.area_to(&self.span, &problem.weights[l..r])
                },
            ),
        };
        *self.last.insert(Arc::new(at, self.task.clear[at.b], fit_cost + self.task.span_cost(l, r)))
    }
}
