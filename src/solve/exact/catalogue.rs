//! Every placement, without listing any.
//!
//! Pieces and spans are shelved by chord. On a shelf the pieces are sorted, so those that fit a
//! span lie side by side, and their fit costs are bounded a register at a time. Memory grows with
//! the square of the number of points, where a list would grow with the fourth power.

use std::ops::Range;

use super::blocks::{Areas, BLOCKS, LANES, Outline, ROUNDING, Tile, differences};
use crate::control::{Control, Stop};
use crate::model::cost_table::CostTable;
use crate::model::curve::Curve;
use crate::model::fit::chords_fit;
use crate::model::problem::{Fits, Problem};
use crate::model::segments::{Runs, Segment};

/// The longest chord on a shelf is this share longer than the shortest. Blocks stop at the
/// shortest, so wider shelves give weaker bounds, and narrower ones repeat more pieces.
const SHELF_WIDTH: f64 = 0.03;

/// A scan of this many placements takes about a tenth of a millisecond.
const PLACEMENTS_PER_BATCH: usize = 100_000;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub a: u16,
    pub b: u16,
    pub flipped: bool,
}

pub(super) struct Span {
    pub l: usize,
    pub r: usize,
    /// The shelf's pieces that fit.
    pub pieces: Range<usize>,
    areas: Areas,
    /// The least weight on the span, by which any area over it at least counts.
    weight: f32,
    /// The most that rounding the areas adds to a bound.
    margin: f64,
}

impl Span {
    /// Turns a value of [`Shelf::bounds`] into one that rounding cannot have raised.
    pub fn safe(&self, bound: f32) -> f64 {
        f64::from(bound) * (1.0 - ROUNDING) - self.margin
    }

    /// The inverse of [`safe`](Self::safe), rounded up.
    pub fn raw(&self, safe: f64) -> f32 {
        (((safe + self.margin) / (1.0 - ROUNDING)) as f32).next_up()
    }
}

enum Costs {
    Bounded(Vec<Tile>),
    Given(Vec<[f32; LANES]>),
}

pub(super) struct Shelf {
    pub pieces: Vec<Piece>,
    pub spans: Vec<Span>,
    costs: Costs,
}

impl Shelf {
    /// For each tile that holds pieces which fit the span, calls `visit` with the index of its
    /// first piece and with each piece's price plus the bound on its fit cost. Pieces that do not
    /// fit come out infinite.
    #[inline(always)]
    pub fn bounds(&self, span: &Span, prices: &[[f32; LANES]], mut visit: impl FnMut(usize, [f32; LANES])) {
        let tiles = span.pieces.start / LANES..span.pieces.end.div_ceil(LANES);
        let (start, count) = (span.pieces.start as u32, span.pieces.len() as u32);
        let mut priced = |tile: usize, costs: [f32; LANES]| {
            let (prices, first) = (&prices[tile], ((tile * LANES) as u32).wrapping_sub(start));
            let mut bounds = [0.0; LANES];
            for lane in 0..LANES {
                let barred = if first.wrapping_add(lane as u32) < count { 0.0 } else { f32::INFINITY };
                bounds[lane] = costs[lane] * span.weight + prices[lane] + barred;
            }
            visit(tile * LANES, bounds);
        };
        for tile in tiles {
            let costs = match &self.costs {
                Costs::Bounded(areas) => differences(&areas[tile], &span.areas),
                Costs::Given(costs) => costs[tile],
            };
            priced(tile, costs);
        }
    }
}

/// Some spans of one shelf: a thread's unit of work.
pub(super) struct Batch {
    pub shelf: usize,
    pub spans: Range<usize>,
}

pub(super) struct Catalogue {
    pub shelves: Vec<Shelf>,
    pub batches: Vec<Batch>,
}

impl Catalogue {
    pub fn new(problem: &Problem, control: &Control) -> Result<Self, Stop> {
        let shelves = match &problem.fits {
            Fits::Given(table) => shelves_of_table(problem, table, control)?,
            Fits::Curves { bone, template } => shelves_of_curves(problem, bone, template, control)?,
        };
        let mut batches = Vec::new();
        for (shelf, Shelf { spans, .. }) in shelves.iter().enumerate() {
            let (mut start, mut placements) = (0, 0);
            for (index, span) in spans.iter().enumerate() {
                placements += span.pieces.len();
                if placements >= PLACEMENTS_PER_BATCH || index + 1 == spans.len() {
                    batches.push(Batch { shelf, spans: start..index + 1 });
                    (start, placements) = (index + 1, 0);
                }
            }
        }
        Ok(Self { shelves, batches })
    }

    pub fn spans(&self, batch: &Batch) -> &[Span] {
        &self.shelves[batch.shelf].spans[batch.spans.clone()]
    }
}

fn shelves_of_curves(
    problem: &Problem,
    bone: &Curve,
    template: &Curve,
    control: &Control,
) -> Result<Vec<Shelf>, Stop> {
    let delta = problem.settings.delta;
    let per_shelf = (1.0 + SHELF_WIDTH.max(2.0 * delta)).ln();
    let shelf_of = |chord: f64| (chord.ln() / per_shelf).floor() as i32;
    let piece_rule = problem.piece_rule();
    let shelved = control.map(2, |curve| {
        let (line, wanted): (_, &dyn Fn(usize, usize) -> bool) =
            if curve == 0 { (&bone.line, &piece_rule) } else { (&template.line, &|_, _| true) };
        let mut shelves = std::collections::BTreeMap::<i32, Vec<Segment>>::new();
        let runs = Runs::of(line);
        for start in (0..line.points().len() - 1).take_while(|_| control.check().is_ok()) {
            for segment in runs.from(start, wanted).flatten() {
                shelves.entry(shelf_of(segment.chord)).or_default().push(segment);
            }
        }
        shelves
    })?;
    control.check()?;
    let (pieces, spans) = (&shelved[0], shelved[1].values().rev().collect::<Vec<_>>());
    let outlines = Outlines {
        bone: Outline::new(&bone.line, false),
        flipped_bone: problem.settings.flip.then(|| Outline::new(&bone.line, true)),
        template: Outline::new(&template.line, false),
    };
    control.map(spans.len(), |shelf| {
        let mut spans = spans[shelf].clone();
        spans.sort_unstable_by(by_chord);
        // A little wider than the rule, which `shelf` then applies exactly.
        let reach =
            spans[0].chord * (1.0 - delta - 1e-6)..=spans[spans.len() - 1].chord * (1.0 + delta + 1e-6);
        let nearby =
            pieces.range(shelf_of(*reach.start())..=shelf_of(*reach.end())).flat_map(|(_, pieces)| pieces);
        let mut pieces: Vec<Segment> = nearby.filter(|piece| reach.contains(&piece.chord)).copied().collect();
        pieces.sort_unstable_by(by_chord);
        outlines.shelf(problem, &pieces, &spans)
    })
}

fn by_chord(one: &Segment, other: &Segment) -> std::cmp::Ordering {
    (one.chord.to_bits(), one.start, one.end).cmp(&(other.chord.to_bits(), other.start, other.end))
}

struct Outlines {
    bone: Outline,
    flipped_bone: Option<Outline>,
    template: Outline,
}

impl Outlines {
    /// Both lists are sorted by chord.
    fn shelf(&self, problem: &Problem, pieces: &[Segment], spans: &[Segment]) -> Shelf {
        let shortest = pieces.first().map_or(0.0, |piece| piece.chord.min(spans[0].chord));
        let width = shortest / BLOCKS as f64;
        let turns = 1 + usize::from(self.flipped_bone.is_some());
        let last = problem.bone_arc.len() - 1;
        let mut shelved = Vec::with_capacity(pieces.len() * turns);
        let mut tiles = vec![Tile::default(); (pieces.len() * turns).div_ceil(LANES)];
        for &Segment { start, end, chord } in pieces {
            let straight = self.bone.areas(start, end, chord, width);
            let flipped = self
                .flipped_bone
                .as_ref()
                .map(|bone| (true, bone.areas(last - end, last - start, chord, width)));
            for (flipped, areas) in [(false, straight)].into_iter().chain(flipped) {
                for (block, area) in tiles[shelved.len() / LANES].iter_mut().zip(areas) {
                    block[shelved.len() % LANES] = area;
                }
                shelved.push(Piece { a: start as u16, b: end as u16, flipped });
            }
        }

        let extent = problem.bone_arc[last].max(problem.template_arc[problem.weights.len()]);
        let mut fitting = 0..0;
        let spans = spans.iter().filter_map(|&Segment { start: l, end: r, chord }| {
            let fits = |piece: &Segment| chords_fit(piece.chord, chord, problem.settings.delta);
            fitting.start += pieces[fitting.start..]
                .iter()
                .take_while(|piece| piece.chord < chord && !fits(piece))
                .count();
            fitting.end = fitting.end.max(fitting.start);
            fitting.end += pieces[fitting.end..].iter().take_while(|piece| fits(piece)).count();
            if fitting.is_empty() {
                return None;
            }
            let areas = self.template.areas(l, r, chord, width);
            let unweighted = problem.settings.weights.is_empty();
            let weight = if unweighted {
                1.0
            } else {
                problem.weights[l..r].iter().copied().fold(f64::INFINITY, f64::min)
            };
            // Rounding to single precision errs by a share of each area, and the running sums by a
            // share of the whole curve's.
            let size: f64 = areas.iter().map(|area| f64::from(area.abs())).sum();
            let margin = weight * (2e-7 * size + 1e-12 * extent * extent);
            Some(Span {
                l,
                r,
                pieces: fitting.start * turns..fitting.end * turns,
                areas,
                weight: weight as f32,
                margin,
            })
        });
        Shelf { spans: spans.collect(), pieces: shelved, costs: Costs::Bounded(tiles) }
    }
}

/// One shelf for each start of a span, with every placement as a piece of its own.
fn shelves_of_table(problem: &Problem, table: &CostTable, control: &Control) -> Result<Vec<Shelf>, Stop> {
    let allowed = problem.piece_rule();
    let mut by_start = vec![Vec::new(); table.weights.len()];
    for placements in table.placements.chunks(PLACEMENTS_PER_BATCH) {
        control.check()?;
        for placement in placements.iter().filter(|placement| allowed(placement.at.a, placement.at.b)) {
            by_start[placement.at.l].push(placement);
        }
    }
    control.map(by_start.len(), |l| {
        let mut placements = by_start[l].clone();
        placements.sort_by_key(|placement| placement.at.r);
        let mut end = 0;
        let spans = placements.chunk_by(|one, next| one.at.r == next.at.r).map(|same| {
            end += same.len();
            Span {
                l,
                r: same[0].at.r,
                pieces: end - same.len()..end,
                areas: Areas::default(),
                weight: 1.0,
                margin: 1e-30,
            }
        });
        let piece = |placement: &&crate::model::problem::Placement| Piece {
            a: placement.at.a as u16,
            b: placement.at.b as u16,
            flipped: false,
        };
        let tile = |tile: &[&crate::model::problem::Placement]| {
            std::array::from_fn(|lane| tile.get(lane).map_or(0.0, |placement| placement.cost as f32))
        };
        Shelf {
            spans: spans.collect(),
            pieces: placements.iter().map(piece).collect(),
            costs: Costs::Given(placements.chunks(LANES).map(tile).collect()),
        }
    })
}
