//! Orders `keep` and `hinged`: a dynamic program over where the last piece ended on both curves.
//!
//! Pieces in order cannot share bone with any but their neighbour, so no search is needed.

use super::blocks::{LANES, Tile};
use super::catalogue::Catalogue;
use super::costs::ExactCosts;
use super::layers::Arc;
use super::prices::Prices;
use super::scan::{Candidate, Scanner, pieces_below};
use super::shelf::{Shelf, Span};
use super::standing::Standing;
use super::survey::Survey;
use super::task::Task;
use super::track::least;
use super::vector::vectorised;
use crate::control::{Control, Stop};
use crate::model::problem::Position;
use crate::model::settings::Order;

/// The cheapest chain of some number of pieces whose last is `arc`.
#[derive(Clone, Copy)]
struct Chain {
    cost: f64,
    arc: Arc,
}

/// By the template point at which they end.
type Chains = Vec<Vec<Chain>>;

pub(super) fn solve(
    task: &Task,
    catalogue: &Catalogue,
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    // Free order with free bone is a relaxation, so it bounds what any chain has still to pay.
    let scanner = Scanner::new(task, catalogue);
    let survey = Survey::new(&scanner, Prices::free(task.bone_points()), control)?;
    standing.raise(survey.bound, control);
    let mut spans_ending_at: Vec<Vec<(&Shelf, &Span)>> = vec![Vec::new(); task.track.end() + 1];
    for shelf in &catalogue.shelves {
        control.check()?;
        shelf.spans.iter().for_each(|span| spans_ending_at[span.r].push((shelf, span)));
    }
    let most_tiles = catalogue.shelves.iter().map(|shelf| shelf.pieces.len().div_ceil(LANES)).max();
    let no_prices = vec![[0.0; LANES]; most_tiles.unwrap_or(0)];
    let program = Program { task, hinged: task.problem.settings.order == Order::Hinged };

    let mut layers: Vec<Chains> = Vec::new();
    while layers.len() < task.pieces && !standing.is_settled() {
        let entries = program.entries(layers.last(), control)?;
        let chains = control.map(spans_ending_at.len(), |r| {
            let limit = standing.incumbent.cutoff - survey.after(layers.len(), r);
            let spans = spans_ending_at[r].iter().take_while(|_| control.check().is_ok());
            program.extend(&entries, spans, &no_prices, limit)
        })?;
        control.check()?;
        layers.push(chains);
        if let Some(walk) = program.best_walk(&layers) {
            standing.incumbent.offer_positions(task, &walk);
        }
        standing.raise(survey.bound, control);
    }
    if layers.len() == task.pieces {
        standing.raise(f64::INFINITY, control);
    }
    Ok(())
}

struct Program<'a> {
    task: &'a Task<'a>,
    hinged: bool,
}

/// For a piece that starts at each bone point: the least cost of the chains that it may follow,
/// by the template point where they end, and by the one where it starts.
struct Entries {
    ends: Vec<Vec<f64>>,
    starts: Vec<Vec<f64>>,
    /// The least of `starts` over all bone points.
    cheapest: Vec<f64>,
    /// Whether a piece must start just where the last ended.
    joined: bool,
}

impl Program<'_> {
    fn pins(&self) -> &[Position] {
        &self.task.problem.settings.pin
    }

    fn may_follow(&self, last: &Arc, a: usize) -> bool {
        if self.hinged { last.b() == a && last.clear() == a } else { last.clear() <= a }
    }

    /// A hinged chain that reaches over a pin's bone and uses none of it otherwise holds that pin.
    fn suits_pins(&self, at: Position) -> bool {
        self.pins().iter().all(|pin| {
            let before = at.b <= pin.a && at.l <= pin.l && at.r <= pin.r;
            let after = pin.b <= at.a && pin.l <= at.l && pin.r <= at.r;
            before || after || at == *pin
        })
    }

    fn entries(&self, chains: Option<&Chains>, control: &Control) -> Result<Entries, Stop> {
        let track = &self.task.track;
        let mut ends = vec![vec![f64::INFINITY; track.end() + 1]; self.task.bone_points()];
        if chains.is_none() {
            let first_pin = self.pins().iter().map(|pin| pin.a).min().filter(|_| self.hinged);
            ends.iter_mut().take(first_pin.map_or(usize::MAX, |a| a + 1)).for_each(|row| row[0] = 0.0);
        }
        for (r, chains) in chains.into_iter().flatten().enumerate() {
            control.check()?;
            for chain in chains.iter().filter(|chain| self.may_follow(&chain.arc, chain.arc.clear())) {
                if let Some(row) = ends.get_mut(chain.arc.clear()) {
                    row[r] = least(row[r], chain.cost);
                }
            }
        }
        let joined = self.hinged && chains.is_some();
        let (mut starts, mut cheapest) = (Vec::new(), vec![f64::INFINITY; track.end() + 1]);
        for a in 0..ends.len() {
            control.check()?;
            if let ([.., earlier], [row, ..], false) = {
                let (done, rest) = ends.split_at_mut(a);
                (done, rest, self.hinged)
            } {
                row.iter_mut().zip(earlier).for_each(|(cost, earlier)| *cost = least(*cost, *earlier));
            }
            let mut row = ends[a].clone();
            if !joined {
                track.spread(&ends[a], &mut row);
            }
            cheapest.iter_mut().zip(&row).for_each(|(cheapest, &cost)| *cheapest = least(*cheapest, cost));
            starts.push(row);
        }
        Ok(Entries { ends, starts, cheapest, joined })
    }

    /// The chains below `limit` that end on these spans, which all end at one point.
    fn extend<'s>(
        &self,
        entries: &Entries,
        spans: impl Iterator<Item = &'s (&'s Shelf, &'s Span)>,
        no_prices: &[Tile],
        limit: f64,
    ) -> Vec<Chain> {
        let task = self.task;
        let mut best: Vec<Option<Chain>> = vec![None; task.bone_points()];
        let (mut pieces, mut buffer, mut costs) = (Vec::new(), Vec::new(), ExactCosts::new(task));
        for &(shelf, span) in spans {
            let (l, r) = (span.l, span.r);
            let room = limit - entries.cheapest[l] - task.span_cost(l, r);
            if room <= 0.0 {
                continue;
            }
            vectorised(
                #[inline(always)]
                || pieces_below(shelf, span, shelf.row(span, &mut buffer), no_prices, room, &mut pieces),
            );
            for &Candidate { piece, bound, .. } in &pieces {
                let (a, b) = (usize::from(piece.a), usize::from(piece.b));
                let to_beat = best[b].map_or(limit, |chain| chain.cost);
                let (ends, starts) = (&entries.ends[a], &entries.starts[a]);
                if starts[l] + bound >= to_beat
                    || !task.piece_is_free(a, b)
                    || !self.suits_pins(Position { a, b, l, r, flipped: piece.flipped })
                {
                    continue;
                }
                let arc = costs.arc(span, piece);
                let cost =
                    arc.cost + if entries.joined { starts[l] } else { task.track.enter(ends, starts, l, r) };
                if cost < to_beat {
                    best[b] = Some(Chain { cost, arc });
                }
            }
        }
        best.into_iter().flatten().collect()
    }

    /// The best finished chain of the last layer, less any piece that another one's span contains.
    fn best_walk(&self, layers: &[Chains]) -> Option<Vec<Position>> {
        let track = &self.task.track;
        let cheapest = |chains: &Chains, step: &dyn Fn(&Arc) -> Option<f64>| {
            let costs =
                chains.iter().flatten().filter_map(|chain| Some((chain.cost + step(&chain.arc)?, chain.arc)));
            costs
                .filter(|(cost, _)| cost.is_finite())
                .min_by(|one, other| one.0.total_cmp(&other.0))
                .map(|(_, arc)| arc.position())
        };
        let last_pin = self.pins().iter().map(|pin| pin.b).max().filter(|_| self.hinged).unwrap_or(0);
        let (last, earlier) = layers.split_last()?;
        let mut walk =
            vec![cheapest(last, &|arc| (arc.b() >= last_pin).then(|| track.step(arc.r(), track.end())))?];
        for chains in earlier.iter().rev() {
            let next = walk[walk.len() - 1];
            walk.push(cheapest(chains, &|arc| {
                let r = arc.r();
                let reaches = if self.hinged { r == next.l } else { r < next.r || track.overlaps_freely() };
                (reaches && self.may_follow(arc, next.a)).then(|| track.step(r, next.l))
            })?);
        }
        let mut kept: Vec<Position> = Vec::new();
        for at in walk.into_iter().rev() {
            if kept.last().is_none_or(|last| last.r < at.r) {
                kept.retain(|earlier| earlier.l < at.l);
                kept.push(at);
            }
        }
        Some(kept)
    }
}
