//! The relaxation over the whole catalogue, at one set of prices.
//!
//! With bone priced, each span just takes its cheapest piece, and the best plan is a shortest walk
//! in `pieces` layers. Walks from both ends bound every plan that uses a given placement.

use super::layers::Arc;
use super::prices::Prices;
use super::scan::{BatchScan, Candidate, PiecePrices, Scanner};
use super::track::{Track, least, lower};
use super::vector::vectorised;
use crate::control::{Control, Pace, Stop};

pub(super) struct Survey<'a> {
    pub scanner: &'a Scanner<'a>,
    pub prices: Prices,
    piece_prices: PiecePrices,
    /// By batch and span: a bound on the fit cost and price of any piece there.
    cheapest: Vec<Vec<f64>>,
    /// By batch and span: a bound on the rest of any plan that uses the span.
    rest: Vec<Vec<f64>>,
    /// By layer and point: the least cost of starting a piece there, less the price of all bone.
    before: Vec<Vec<f64>>,
    /// By layer and point: the least cost of finishing after a piece that ends there.
    after: Vec<Vec<f64>>,
    /// No plan costs less.
    pub bound: f64,
}

impl<'a> Survey<'a> {
    pub fn new(scanner: &'a Scanner, prices: Prices, control: &Control) -> Result<Self, Stop> {
        let piece_prices = scanner.piece_prices(&prices, control)?;
        let cheapest = control
            .map(scanner.catalogue.batches.len(), |batch| scanner.batch(batch, &piece_prices).cheapest())?;
        let (rest, before, after) = Default::default();
        let mut survey = Self { scanner, prices, piece_prices, cheapest, rest, before, after, bound: 0.0 };
        survey.walk(control)?;
        Ok(survey)
    }

    /// Finds the shortest walks from both ends.
    fn walk(&mut self, control: &Control) -> Result<(), Stop> {
        let Scanner { task, catalogue, .. } = *self.scanner;
        let end = task.track.end();
        let walk = |direction: usize| {
            let mut costs = vec![f64::INFINITY; row_start(end + 1, end)];
            for (batch, cheapest) in self.cheapest.iter().enumerate().take_while(|_| control.check().is_ok())
            {
                for (span, &cost) in catalogue.spans(batch).iter().zip(cheapest) {
                    let (from, to) =
                        if direction == 0 { (span.l, span.r) } else { (end - span.r, end - span.l) };
                    costs[row_start(from, end) + to - from] = cost + task.span_cost(span.l, span.r);
                }
            }
            shortest_walks([&task.track, &task.reversed_track][direction], &costs, task.pieces, control)
        };
        let (mut before, mut after) = control.both(|| walk(0), || walk(1));
        control.check()?;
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

        let mut rests = vec![f64::INFINITY; row_start(end + 1, end)];
        for (before, after) in self.before.iter().zip(&self.after) {
            control.check()?;
            vectorised(
                #[inline(always)]
                || (0..=end).for_each(|l| lower(&mut rests[row_start(l, end)..], before[l], &after[l..])),
            );
        }
        let of_batch = |batch: usize| {
            let spans = catalogue.spans(batch).iter();
            control.check().map(|()| {
                spans
                    .map(|span| {
                        rests[row_start(span.l, end) + span.r - span.l] + task.span_cost(span.l, span.r)
                    })
                    .collect()
            })
        };
        self.rest = (0..self.cheapest.len()).map(of_batch).collect::<Result<_, _>>()?;
        Ok(())
    }

    /// The least cost of finishing from `r` after the piece of this layer.
    pub fn after(&self, layer: usize, r: usize) -> f64 {
        self.after[layer][r]
    }

    /// For each layer, a bound on the other pieces of any plan whose piece of that layer lies on a span.
    #[inline]
    pub fn around(&self, l: usize, r: usize) -> impl Iterator<Item = f64> {
        self.before.iter().zip(&self.after).map(move |(before, after)| before[l] + after[r])
    }

    /// A bound on any plan that uses the arc.
    pub fn through(&self, arc: &Arc) -> f64 {
        self.prices.charge(arc) + self.around(arc.l(), arc.r()).fold(f64::INFINITY, least)
    }

    /// For each span of a batch, a bound on any plan that uses it.
    fn span_bounds(&self, batch: usize) -> impl Iterator<Item = f64> {
        self.cheapest[batch].iter().zip(&self.rest[batch]).map(|(cheapest, rest)| cheapest + rest)
    }

    /// Spares later scans the spans that no plan below `cutoff` can use.
    pub fn retire_spans(&self, cutoff: f64) {
        for batch in (0..self.rest.len()).filter(|_| !self.scanner.catalogue.is_stored) {
            self.scanner.retire(batch, self.span_bounds(batch).map(|bound| bound >= cutoff).collect());
        }
    }

    /// `limit`, lowered so that no more than about `most` spans are bounded below it.
    pub fn limit_for_spans(&self, limit: f64, most: usize) -> f64 {
        let every = (self.rest.iter().map(Vec::len).sum::<usize>() / 4096).clamp(1, (most / 100).max(1));
        let sampled =
            self.cheapest.iter().zip(&self.rest).enumerate().flat_map(|(batch, (cheapest, rest))| {
                (batch % every..rest.len()).step_by(every).map(move |span| cheapest[span] + rest[span])
            });
        let mut below: Vec<f64> = sampled.filter(|&bound| bound < limit).collect();
        if below.len() <= most / every {
            limit
        } else {
            *below.select_nth_unstable_by(most / every, f64::total_cmp).1 + 1e-9 * self.bound.abs().max(1.0)
        }
    }

    /// On all threads, visits each span that is bounded below `limit` and that `chosen` accepts,
    /// with the pieces that are so bounded too. Each batch fills one `T`.
    pub fn visit<T: Default + Send>(
        &self,
        limit: f64,
        chosen: impl Fn(usize, usize) -> bool + Sync,
        control: &Control,
        visit: impl Fn(&mut T, Visit) + Sync,
    ) -> Result<Vec<T>, Stop> {
        let batches: Vec<usize> = (0..self.rest.len())
            .filter(|&batch| self.span_bounds(batch).any(|bound| bound < limit))
            .collect();
        let found = control.map(batches.len(), |batch| {
            let (batch, mut found, mut candidates) = (batches[batch], T::default(), Vec::new());
            let mut pace = Pace::new(control);
            let mut scan = self.scanner.batch(batch, &self.piece_prices);
            for (index, (span, bound)) in scan.spans.iter().zip(self.span_bounds(batch)).enumerate() {
                if bound < limit && chosen(span.l, span.r) {
                    let room = limit - self.rest[batch][index];
                    scan.below(index, room, &mut candidates);
                    pace.add(candidates.len())?;
                    visit(
                        &mut found,
                        Visit {
                            scan: &mut scan,
                            batch,
                            index,
                            l: span.l,
                            r: span.r,
                            room,
                            candidates: &mut candidates,
                        },
                    );
                }
            }
            Ok(found)
        })?;
        found.into_iter().collect()
    }

    /// Replaces the bound on the cheapest piece by its exact cost on the spans below `limit`, trying
    /// at most `tries` pieces on each. Returns the cheapest arc of each.
    pub fn sharpen(&mut self, limit: f64, tries: usize, control: &Control) -> Result<Vec<Arc>, Stop> {
        let found = self.visit(
            limit,
            |_, _| true,
            control,
            |found: &mut Vec<_>, Visit { scan, batch, index, l, r, room, candidates }| {
                // The pieces that are no candidates cost at least `room`.
                let (mut cheapest, mut best) = (room, (f64::INFINITY, None));
                for tried in 0..candidates.len() {
                    bring_forward(&mut candidates[tried..], tried);
                    if candidates[tried].bound >= cheapest || tried == tries {
                        cheapest = least(cheapest, candidates[tried].bound);
                        break;
                    }
                    let arc = scan.learn(index, &candidates[tried]);
                    let cost = self.prices.charge(&arc) - self.scanner.task.span_cost(l, r);
                    if cost < best.0 {
                        (best, cheapest) = ((cost, Some(arc)), least(cheapest, cost));
                    }
                }
                found.push((batch, index, cheapest, best.1));
            },
        )?;
        let mut arcs = Vec::new();
        for (batch, index, cheapest, best) in found.into_iter().flatten() {
            self.cheapest[batch][index] = self.cheapest[batch][index].max(cheapest);
            arcs.extend(best);
        }
        self.walk(control)?;
        Ok(arcs)
    }
}

/// A span and its pieces whose bound and price add up to less than `room`.
pub(super) struct Visit<'v, 's> {
    pub scan: &'v mut BatchScan<'s>,
    batch: usize,
    pub index: usize,
    pub l: usize,
    pub r: usize,
    room: f64,
    pub candidates: &'v mut [Candidate],
}

/// Puts the least bound first. One or two tries mostly do, so sorting waits until more are needed.
fn bring_forward(rest: &mut [Candidate], tried: usize) {
    const BEFORE_SORTING: usize = 4;
    if tried < BEFORE_SORTING {
        let next = (0..rest.len()).min_by(|&one, &other| rest[one].bound.total_cmp(&rest[other].bound));
        rest.swap(0, next.unwrap_or(0));
    } else if tried == BEFORE_SORTING {
        rest.sort_unstable_by(|one, other| one.bound.total_cmp(&other.bound));
    }
}

/// Where row `l` starts in a triangular table of the spans from `l` to `l..=end`.
#[inline(always)]
fn row_start(l: usize, end: usize) -> usize {
    l * (2 * end + 3 - l) / 2
}

/// For 0 to `layers` pieces, the least cost of starting the next at each point.
fn shortest_walks(track: &Track, costs: &[f64], layers: usize, control: &Control) -> Vec<Vec<f64>> {
    let end = track.end();
    let mut ends = vec![f64::INFINITY; end + 1];
    ends[0] = 0.0;
    let mut walks = Vec::new();
    while walks.len() <= layers && control.check().is_ok() {
        let mut starts = vec![0.0; end + 1];
        track.spread(&ends, &mut starts);
        ends.fill(f64::INFINITY);
        vectorised(
            #[inline(always)]
            || (0..=end).for_each(|l| lower(&mut ends[l..], starts[l], &costs[row_start(l, end)..])),
        );
        walks.push(starts);
    }
    walks
}
