//! Raises the bound by moving the prices: a proximal bundle method.
//!
//! Every walk found so far caps the bound by a linear function of the prices. The next prices
//! maximise the lowest of these caps, less a penalty for straying from the best prices so far.
//! The mix of walks that this gives is a fractional plan, which shows where to branch.

use super::branch::Split;
use super::incumbent::Incumbent;
use super::knob;
use super::layers::Arc;
use super::mix::Mixer;
use super::prices::Prices;
use super::task::Task;
use super::vector::vectorised;
use crate::control::Control;

const MOST_WALKS: usize = 64;

/// A relaxation that can be solved at any prices.
pub(super) trait Relaxation {
    /// The bound at these prices, and in `walk` the walk that attains it.
    fn shortest(&mut self, prices: &Prices, walk: &mut Vec<Arc>) -> f64;
}

#[derive(Clone)]
pub(super) struct Walk {
    pub arcs: Vec<Arc>,
    /// Its part in the fractional plan.
    pub share: f64,
    cost: f64,
}

impl Walk {
    /// Its cost with the bone priced, as in a bound.
    pub fn value(&self, prices: &Prices) -> f64 {
        self.cost + self.arcs.iter().map(|arc| prices.of(arc.a(), arc.clear())).sum::<f64>() - prices.total()
    }
}

/// What one ascent leaves for the next. Walks must be dropped when their arcs are.
#[derive(Clone, Default)]
pub(super) struct Bundle {
    pub walks: Vec<Walk>,
    /// How far a price moves per unit of overuse; 0 until the first step.
    stride: f64,
}

/// When an ascent ends.
pub(super) struct Effort {
    pub steps: usize,
    /// It ends once the next step promises less than this share of the way to the incumbent.
    pub patience: f64,
    /// That way counts as no longer than this share of the bound.
    pub ambition: f64,
}

impl Bundle {
    /// The walks that one half of a split allows.
    pub fn half(&self, split: &Split, high: bool) -> Self {
        let allowed =
            |walk: &&Walk| walk.arcs.iter().enumerate().all(|(layer, arc)| split.allows(high, layer, arc));
        Self { walks: self.walks.iter().filter(allowed).cloned().collect(), stride: self.stride }
    }

    /// For when the last ascent went too far for arcs that it did not see.
    pub fn shorten_stride(&mut self) {
        self.stride *= knob!("SHORTEN", 0.5);
    }

    /// The best prices found from `start`, and a bound that they reach.
    pub fn ascend(
        &mut self,
        task: &Task,
        relaxation: &mut impl Relaxation,
        start: &Prices,
        effort: &Effort,
        incumbent: &mut Incumbent,
        control: &Control,
    ) -> (Prices, f64) {
        let mut model = Model::new(task.bone_points() - 1);
        std::mem::take(&mut self.walks).into_iter().for_each(|walk| model.add(walk));
        let mut solve = |prices: &Prices, model: &mut Model, incumbent: &mut Incumbent| {
            let mut arcs = Vec::new();
            let bound = relaxation.shortest(prices, &mut arcs);
            super::count(1, 1);
            if bound.is_finite() {
                incumbent.offer(task, &arcs);
                model.add(Walk { cost: task.cost_of_walk(&arcs), arcs, share: 0.0 });
            }
            bound
        };
        let mut centre = start.clone();
        let mut bound = solve(&centre, &mut model, incumbent);
        let mut best = (centre.clone(), bound);
        let mut failures = 0;
        for _ in 0..effort.steps {
            if best.1 >= incumbent.cutoff || control.check().is_err() {
                break;
            }
            let reach = effort.ambition * bound.abs().max(task.scale);
            let room = reach.min(incumbent.cutoff - bound);
            if self.stride == 0.0 {
                self.stride = knob!("T0", 1.0) * room / model.steepness();
            }
            self.stride = self.stride.min(knob!("SMAX", 30.0) * reach).max(knob!("SMIN", 0.001) * room);
            let mut trial = model.step(&centre, self.stride);
            let mut promise = model.cap(&trial) - bound;
            if promise < -effort.patience * room {
                // The step went wrong in guessing which prices fall to zero; a shorter one will not.
                self.stride /= 4.0;
                continue;
            }
            if promise < effort.patience * room {
                // A short stride also promises little, so a longer one is tried before giving up.
                let longer = knob!("LONGER", 5.0) * self.stride;
                trial = model.step(&centre, longer);
                promise = model.cap(&trial) - bound;
                if promise < effort.patience * room {
                    break;
                }
                self.stride = longer;
            }
            let reached = solve(&trial, &mut model, incumbent);
            if knob!("TRACE", 0.0) > 1.0 {
                eprintln!(
                    "      bound {bound:.4} promise {promise:.4} reached {reached:.4} stride {:.5} walks {}",
                    self.stride,
                    model.walks.len()
                );
            }
            let enough = incumbent.cutoff + knob!("BEYOND", 0.2) * reach;
            if reached > enough && bound < enough {
                // The bound is concave, so part of the step is enough, and suits unseen arcs better.
                let share = (enough - bound) / (reached - bound);
                best = (
                    Prices::new(centre.each().zip(trial.each()).map(|(from, to)| from + share * (to - from))),
                    enough,
                );
            } else if reached > best.1 {
                best = (trial.clone(), reached);
            }
            let gain = reached - bound;
            if gain > 0.01 * promise.max(0.0) {
                if gain > knob!("GOOD", 0.4) * promise || failures < knob!("FEW", 0.0) as usize {
                    self.stride *= knob!("GROW", 2.0);
                }
                (centre, bound, failures) = (trial, reached, 0);
            } else {
                failures += 1;
                if failures % knob!("REDS", 3.0) as usize == 0 && gain < -knob!("BAD", 0.0) * promise {
                    self.stride *= knob!("SHRINK", 0.6);
                }
            }
        }
        self.walks = model.walks;
        best
    }
}

/// The walks' caps, with the inner products of their overuse.
struct Model {
    walks: Vec<Walk>,
    /// For each walk and bone interval, the number of uses less 1.
    overuse: Vec<Vec<i16>>,
    /// 1 for an interval whose price moves, 0 for one that is held at zero.
    moves: Vec<i16>,
    /// Over the intervals that move: each pair's inner product, and each walk's sum.
    products: Vec<[i32; MOST_WALKS]>,
    sums: Vec<i32>,
    mixer: Mixer,
}

impl Model {
    fn new(intervals: usize) -> Self {
        Self {
            walks: Vec::new(),
            overuse: Vec::new(),
            moves: vec![1; intervals],
            products: Vec::new(),
            sums: Vec::new(),
            mixer: Mixer::default(),
        }
    }

    fn cap(&self, prices: &Prices) -> f64 {
        self.walks.iter().map(|walk| walk.value(prices)).fold(f64::INFINITY, f64::min)
    }

    fn steepness(&self) -> f64 {
        self.products.iter().enumerate().map(|(walk, row)| row[walk]).max().unwrap_or(1).max(1).into()
    }

    fn add(&mut self, walk: Walk) {
        let unused = self.walks.iter().filter(|walk| walk.share == 0.0).count();
        if self.walks.len() >= knob!("K", 64.0) as usize || unused > knob!("SPARE", 10.0) as usize {
            let least = (0..self.walks.len())
                .min_by(|&one, &other| self.walks[one].share.total_cmp(&self.walks[other].share))
                .unwrap_or(0);
            self.walks.remove(least);
            self.overuse.remove(least);
            self.sums.remove(least);
            self.products.remove(least);
            self.products.iter_mut().for_each(|row| row.copy_within(least + 1.., least));
        }
        let mut overuse = vec![-1; self.moves.len()];
        for arc in &walk.arcs {
            overuse[arc.a()..arc.clear().min(self.moves.len())].iter_mut().for_each(|uses| *uses += 1);
        }
        let moving: Vec<i16> = overuse.iter().zip(&self.moves).map(|(uses, moves)| uses * moves).collect();
        let new = self.walks.len();
        self.walks.push(walk);
        self.overuse.push(overuse);
        self.sums.push(moving.iter().map(|&uses| i32::from(uses)).sum());
        self.products.push([0; MOST_WALKS]);
        for (other, overuse) in self.overuse.iter().enumerate() {
            let product =
                overuse.iter().zip(&moving).map(|(&one, &other)| i32::from(one) * i32::from(other)).sum();
            (self.products[new][other], self.products[other][new]) = (product, product);
        }
    }

    /// The prices that the caps favour near `centre`. Which prices end up held at zero is found by
    /// trial, starting from the last answer.
    fn step(&mut self, centre: &Prices, stride: f64) -> Prices {
        let values: Vec<f64> = self.walks.iter().map(|walk| walk.value(centre)).collect();
        let lowest = values.iter().copied().fold(f64::INFINITY, f64::min);
        let mut shares: Vec<f64> = self.walks.iter().map(|walk| walk.share).collect();
        if shares.iter().all(|&share| share == 0.0) {
            shares[values.len() - 1] = 1.0;
        }
        let centre: Vec<f64> = centre.each().collect();
        let mut prices = vec![0.0; centre.len()];
        vectorised(
            #[inline(always)]
            || {
                for _ in 0..knob!("INNER", 3.0) as usize {
                    let held = || (0..centre.len()).filter(|&interval| self.moves[interval] == 0);
                    let dropping: Vec<usize> = held().filter(|&interval| centre[interval] > 0.0).collect();
                    let dropped: f64 = dropping.iter().map(|&interval| centre[interval]).sum();
                    // All prices rising together changes the bound far more slowly than any other
                    // move does, so that move is made cheaper.
                    let together = 1.0 / (centre.len() as f64 / knob!("BOOST", 30.0) + held().count() as f64);
                    let linear = |walk: usize| {
                        let fall: f64 = dropping
                            .iter()
                            .map(|&interval| centre[interval] * f64::from(self.overuse[walk][interval]))
                            .sum();
                        (values[walk] - lowest - fall - together * dropped * f64::from(self.sums[walk]))
                            / stride
                    };
                    let linear: Vec<f64> = (0..values.len()).map(linear).collect();
                    let (products, sums) = (&self.products, &self.sums);
                    let quadratic = |one: usize, other: usize| {
                        f64::from(products[one][other])
                            + together * f64::from(sums[one]) * f64::from(sums[other])
                    };
                    self.mixer.solve(quadratic, &linear, &mut shares);

                    let mean_sum: f64 =
                        shares.iter().zip(sums).map(|(share, &sum)| share * f64::from(sum)).sum();
                    let lift = together * (stride * mean_sum - dropped);
                    prices.iter_mut().zip(&centre).for_each(|(price, centre)| *price = centre + lift);
                    for (share, overuse) in
                        shares.iter().zip(&self.overuse).filter(|&(&share, _)| share > 0.0)
                    {
                        prices
                            .iter_mut()
                            .zip(overuse)
                            .for_each(|(price, &uses)| *price += stride * share * f64::from(uses));
                    }
                    if !self.hold_negative(&prices, 1e-9 * stride) {
                        break;
                    }
                }
            },
        );
        self.walks.iter_mut().zip(shares).for_each(|(walk, share)| walk.share = share);
        Prices::new(prices.into_iter())
    }

    /// Holds the negative prices at zero and frees the positive ones. Returns whether any changed.
    #[inline(always)]
    fn hold_negative(&mut self, prices: &[f64], tolerance: f64) -> bool {
        let mut changed = false;
        for (interval, (moves, &price)) in self.moves.iter_mut().zip(prices).enumerate() {
            let change = i16::from(price > 0.0) - *moves;
            if change == 0 || price.abs() < tolerance {
                continue;
            }
            (*moves, changed) = (*moves + change, true);
            let mut column = [0; MOST_WALKS];
            column
                .iter_mut()
                .zip(&self.overuse)
                .for_each(|(uses, overuse)| *uses = i32::from(overuse[interval]));
            for ((row, sum), uses) in
                self.products.iter_mut().zip(&mut self.sums).zip(column).filter(|&(_, uses)| uses != 0)
            {
                let factor = i32::from(change) * uses;
                *sum += factor;
                row.iter_mut().zip(column).for_each(|(product, other)| *product += factor * other);
            }
        }
        changed
    }
}
