//! The relaxation over the whole catalogue, at one set of prices.
//!
//! With bone priced, each span just takes its cheapest piece, and the best plan is a shortest walk
//! in `pieces` layers. Walks from both ends bound every plan that uses a given placement.

use super::blocks::LANES;
use super::catalogue::{Catalogue, Piece, Shelf, Span};
use super::costs::ExactCosts;
use super::layers::Arc;
use super::prices::Prices;
use super::task::Task;
use super::track::{Track, least};
use super::vector::vectorised;
use crate::control::{Control, Stop};

pub(super) struct Survey<'a> {
    pub task: &'a Task<'a>,
    pub catalogue: &'a Catalogue,
    pub prices: Prices,
    /// By shelf and tile.
    piece_prices: Vec<Vec<[f32; LANES]>>,
    /// By batch and span: a bound on the cost and price of any piece there.
    cheapest: Vec<Vec<f64>>,
    /// By batch and span: a bound on any plan that uses the span.
    through: Vec<Vec<f64>>,
    /// By layer and point: the least cost of starting a piece there, less the price of all bone.
    before: Vec<Vec<f64>>,
    /// By layer and point: the least cost of finishing after a piece that ends there.
    after: Vec<Vec<f64>>,
    /// No plan costs less.
    pub bound: f64,
}

impl<'a> Survey<'a> {
    pub fn new(
        task: &'a Task,
        catalogue: &'a Catalogue,
        prices: Prices,
        control: &Control,
    ) -> Result<Self, Stop> {
        let price = |&Piece { a, b, .. }: &Piece| {
            let (a, b) = (usize::from(a), usize::from(b));
            if task.piece_is_free(a, b) { prices.of(a, task.clear[b]) as f32 } else { f32::INFINITY }
        };
        let tile = |pieces: &[Piece]| std::array::from_fn(|lane| pieces.get(lane).map_or(0.0, price));
        let piece_prices: Vec<Vec<_>> = control.map(catalogue.shelves.len(), |shelf| {
            catalogue.shelves[shelf].pieces.chunks(LANES).map(tile).collect()
        })?;
        let cheapest = control.map(catalogue.batches.len(), |batch| {
            let batch = &catalogue.batches[batch];
            let spans = catalogue.spans(batch);
            let mut found =
                cheapest_pieces(&catalogue.shelves[batch.shelf], spans, &piece_prices[batch.shelf]);
            found.iter_mut().zip(spans).for_each(|(cost, span)| *cost += task.span_cost(span.l, span.r));
            found
        })?;
        let (through, before, after) = Default::default();
        let mut survey =
            Self { task, catalogue, prices, piece_prices, cheapest, through, before, after, bound: 0.0 };
        survey.walk(control)?;
        Ok(survey)
    }

    /// Finds the shortest walks from both ends.
    fn walk(&mut self, control: &Control) -> Result<(), Stop> {
        let (task, catalogue) = (self.task, self.catalogue);
        let end = task.track.end();
        let mut walks = control.map(2, |direction| {
            let mut costs = vec![f64::INFINITY; (end + 1) * (end + 1)];
            for (batch, cheapest) in
                catalogue.batches.iter().zip(&self.cheapest).take_while(|_| control.check().is_ok())
            {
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
        before.iter_mut().flatten().for_each(|cost| *cost -= self.prices.total());
        self.bound = before.iter().map(|starts| starts[end]).fold(f64::INFINITY, least);
        // Layer `j` is followed by at most `pieces - 1 - j` more.
        after.truncate(task.pieces);
        for more in 1..after.len() {
            let (fewer, rest) = after.split_at_mut(more);
            rest[0].iter_mut().zip(&fewer[more - 1]).for_each(|(cost, &fewer)| *cost = least(*cost, fewer));
        }
        after.reverse();
        after.iter_mut().for_each(|costs| costs.reverse());
        (self.before, self.after) = (before, after);
        self.through = control.map(catalogue.batches.len(), |batch| {
            let spans = catalogue.spans(&catalogue.batches[batch]).iter().zip(&self.cheapest[batch]);
            spans.map(|(span, cost)| cost + self.best_around(span.l, span.r)).collect()
        })?;
        Ok(())
    }

    /// The least cost of finishing from `r` after the piece of this layer.
    pub fn after(&self, layer: usize, r: usize) -> f64 {
        self.after[layer][r]
    }

    /// For each layer, a bound on the rest of any plan whose piece of that layer lies on a span.
    #[inline]
    pub fn around(&self, l: usize, r: usize) -> impl Iterator<Item = f64> {
        self.before.iter().zip(&self.after).map(move |(before, after)| before[l] + after[r])
    }

    #[inline]
    pub fn best_around(&self, l: usize, r: usize) -> f64 {
        self.around(l, r).fold(f64::INFINITY, least)
    }

    /// `limit`, lowered so that no more than about `most` spans are bounded below it.
    pub fn limit_for_spans(&self, limit: f64, most: usize) -> f64 {
        let stride = (self.through.iter().map(Vec::len).sum::<usize>() / 4096).clamp(1, (most / 100).max(1));
        let mut below: Vec<f64> =
            self.through.iter().flatten().step_by(stride).copied().filter(|&bound| bound < limit).collect();
        if below.len() <= most / stride {
            limit
        } else {
            below.select_nth_unstable_by(most / stride, f64::total_cmp).1.next_up()
        }
    }

    /// The batches that hold a span bounded below `limit`.
    pub fn batches_below(&self, limit: f64) -> Vec<usize> {
        (0..self.through.len())
            .filter(|&batch| self.through[batch].iter().any(|&bound| bound < limit))
            .collect()
    }

    /// Visits each span of a batch that is bounded below `limit`, with its index and the pieces that
    /// are so too. With each piece comes the bound on its cost and price.
    pub fn each_span(&self, batch: usize, limit: f64, visit: impl FnMut(usize, &Span, &mut [(Piece, f64)])) {
        self.each_chosen_span(batch, limit, |_| true, visit);
    }

    pub fn each_chosen_span(
        &self,
        batch: usize,
        limit: f64,
        chosen: impl Fn(&Span) -> bool,
        mut visit: impl FnMut(usize, &Span, &mut [(Piece, f64)]),
    ) {
        let (bounds, batch) = (&self.through[batch], &self.catalogue.batches[batch]);
        let (shelf, prices) = (&self.catalogue.shelves[batch.shelf], &self.piece_prices[batch.shelf]);
        let mut pieces = Vec::new();
        for (index, span) in self
            .catalogue
            .spans(batch)
            .iter()
            .enumerate()
            .filter(|&(index, span)| bounds[index] < limit && chosen(span))
        {
            let own = self.task.span_cost(span.l, span.r);
            pieces_below(shelf, span, prices, limit - own - self.best_around(span.l, span.r), &mut pieces);
            pieces.iter_mut().for_each(|(_, bound)| *bound += own);
            visit(index, span, &mut pieces);
        }
    }

    /// Replaces the bound on the cheapest piece by its exact cost, on the spans below `limit`, trying
    /// at most `tries` pieces on each. Returns the cheapest arc of each.
    pub fn sharpen(&mut self, limit: f64, tries: usize, control: &Control) -> Result<Vec<Arc>, Stop> {
        let batches = self.batches_below(limit);
        let found = control.map(batches.len(), |batch| {
            let (mut costs, mut found) = (ExactCosts::new(self.task), Vec::new());
            self.each_span(batches[batch], limit, |index, span, pieces| {
                // The pieces that were not listed cost at least this.
                let (mut cheapest, mut best) = (limit - self.best_around(span.l, span.r), None);
                let mut best_cost = f64::INFINITY;
                for tried in 0..pieces.len() {
                    // Picking the least bound each time beats sorting, as one or two tries mostly do.
                    if tried < 4 {
                        let next = (tried..pieces.len())
                            .min_by(|&one, &other| pieces[one].1.total_cmp(&pieces[other].1));
                        pieces.swap(tried, next.unwrap_or(tried));
                    } else if tried == 4 {
                        pieces[tried..].sort_unstable_by(|one, other| one.1.total_cmp(&other.1));
                    }
                    let (piece, bound) = pieces[tried];
                    if bound >= cheapest || tried == tries {
                        cheapest = least(cheapest, bound);
                        break;
                    }
                    let arc = costs.arc(span, piece);
                    let cost = self.prices.charge(&arc);
                    if cost < best_cost {
                        (best_cost, best, cheapest) = (cost, Some(arc), least(cheapest, cost));
                    }
                }
                found.push((index, cheapest, best));
            });
            found
        })?;
        let mut arcs = Vec::new();
        for (&batch, found) in batches.iter().zip(found) {
            for (index, cheapest, best) in found {
                self.cheapest[batch][index] = self.cheapest[batch][index].max(cheapest);
                arcs.extend(best);
            }
        }
        self.walk(control)?;
        Ok(arcs)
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
