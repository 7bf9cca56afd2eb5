//! The candidates for section 5.1's data set: sets of k pieces that can be cut together, and whose
//! maximum possible coverage (5.1) is near the highest. They are counted, never listed.

use std::collections::BTreeMap;

use crate::model::problem::{Placement, Problem};

/// Each set's coverage is within this many template intervals of the highest: one step between
/// the thesis's cuts.
const SHORTFALL: usize = 8;

/// A piece that starts at some bone point.
#[derive(Clone, Copy)]
struct Piece {
    end: usize,
    /// Where the next piece may start.
    next: usize,
    /// The thesis's m_j.
    coverage: usize,
}

/// The sets of some number of pieces, from some bone point on.
#[derive(Clone, Copy, Default)]
struct Sets {
    highest: usize,
    /// How many fall short of the highest coverage by at most 0, 1, and so on.
    within: [u128; SHORTFALL + 1],
}

impl Sets {
    /// How many cover at least `least` once a piece that covers `more` is added.
    fn reaching(&self, least: usize, more: usize) -> u128 {
        (self.highest + more).checked_sub(least).map_or(0, |shortfall| self.within[shortfall.min(SHORTFALL)])
    }
}

pub(super) struct Candidates {
    by_start: Vec<Vec<Piece>>,
    /// By number of pieces, and then by bone point.
    sets: Vec<Vec<Sets>>,
}

impl Candidates {
    pub fn new(problem: &Problem, placements: &[Placement]) -> Self {
        let mut longest = BTreeMap::new();
        for Placement { at, .. } in placements {
            let coverage = longest.entry((at.a, at.b)).or_insert(0);
            *coverage = (at.r - at.l).max(*coverage);
        }
        let clear = problem.clear_of_kerf();
        let mut by_start = vec![Vec::new(); clear.len()];
        for ((start, end), coverage) in longest {
            by_start[start].push(Piece { end, next: clear[end], coverage });
        }
        Self::count(by_start, problem.settings.pieces)
    }

    fn count(by_start: Vec<Vec<Piece>>, most_pieces: usize) -> Self {
        let points = by_start.len();
        let mut sets = vec![vec![Sets { highest: 0, within: [1; SHORTFALL + 1] }; points + 1]];
        for fewer in 0..most_pieces {
            let mut row = vec![Sets::default(); points + 1];
            for start in (0..points).rev() {
                let taking = by_start[start].iter().map(|piece| (sets[fewer][piece.next], piece.coverage));
                let ways: Vec<(Sets, usize)> =
                    taking.chain([(row[start + 1], 0)]).filter(|(rest, _)| rest.within[0] > 0).collect();
                let highest = ways.iter().map(|(rest, more)| rest.highest + more).max().unwrap_or(0);
                let within = std::array::from_fn(|shortfall| {
                    let counts = ways
                        .iter()
                        .map(|(rest, more)| rest.reaching(highest.saturating_sub(shortfall), *more));
                    counts.fold(0, u128::saturating_add)
                });
                row[start] = Sets { highest, within };
            }
            sets.push(row);
        }
        Self { by_start, sets }
    }

    pub fn total(&self, pieces: usize) -> u128 {
        self.sets[pieces][0].within[SHORTFALL]
    }

    /// Each candidate once, in golden-ratio steps, so that any first few are spread over them all.
    pub fn spread(&self, pieces: usize) -> impl Iterator<Item = Vec<[usize; 2]>> {
        let total = self.total(pieces);
        let near = (total as f64 * (5.0_f64.sqrt() - 1.0) / 2.0) as u128;
        let step = (near..total).find(|&step| coprime(step, total)).unwrap_or(0);
        let next =
            move |&rank: &u128| Some(if rank >= total - step { rank - (total - step) } else { rank + step });
        (0..total).zip(std::iter::successors(Some(0), next)).map(move |(_, rank)| self.ranked(pieces, rank))
    }

    fn ranked(&self, pieces: usize, mut rank: u128) -> Vec<[usize; 2]> {
        let mut least = self.sets[pieces][0].highest.saturating_sub(SHORTFALL);
        let (mut chosen, mut start) = (Vec::new(), 0);
        while chosen.len() < pieces && start < self.by_start.len() {
            let rest = &self.sets[pieces - chosen.len() - 1];
            let taken = self.by_start[start].iter().find(|piece| {
                let beyond = rank.checked_sub(rest[piece.next].reaching(least, piece.coverage));
                rank = beyond.unwrap_or(rank);
                beyond.is_none()
            });
            match taken {
                Some(piece) => {
                    chosen.push([start, piece.end]);
                    (start, least) = (piece.next, least.saturating_sub(piece.coverage));
                }
                None => start += 1,
            }
        }
        chosen
    }
}

fn coprime(one: u128, other: u128) -> bool {
    if one == 0 { other == 1 } else { coprime(other % one, one) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every_set(by_start: &[Vec<Piece>], from: usize, pieces: usize) -> Vec<(usize, Vec<[usize; 2]>)> {
        if pieces == 0 {
            return vec![(0, Vec::new())];
        }
        let mut sets = Vec::new();
        for (start, own) in by_start.iter().enumerate().skip(from) {
            for piece in own {
                for (coverage, rest) in every_set(by_start, piece.next, pieces - 1) {
                    sets.push((coverage + piece.coverage, [vec![[start, piece.end]], rest].concat()));
                }
            }
        }
        sets
    }

    #[test]
    fn the_candidates_are_the_sets_of_high_coverage_each_once() {
        for seed in 0..100 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (points, kerf) = (rng.usize(2..10), rng.usize(0..2));
            let mut by_start = vec![Vec::new(); points];
            for (start, end) in (0..points).flat_map(|start| (start + 1..points).map(move |end| (start, end)))
            {
                if rng.u8(0..4) > 0 {
                    let coverage = rng.usize(1..=5) * (end - start);
                    by_start[start].push(Piece { end, next: end + kerf, coverage });
                }
            }
            let candidates = Candidates::count(by_start.clone(), 4);
            for pieces in 1..=4 {
                let all = every_set(&by_start, 0, pieces);
                let highest = all.iter().map(|set| set.0).max().unwrap_or(0);
                let high: Vec<_> =
                    all.into_iter().filter(|set| set.0 + SHORTFALL >= highest).map(|set| set.1).collect();
                let mut found: Vec<_> = candidates.spread(pieces).collect();
                found.sort();
                assert_eq!(found, high, "seed {seed}");
            }
        }
    }
}
