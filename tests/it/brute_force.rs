//! The exact solver against trying every plan, on small seeded cases with mixed rules. The model
//! is stated here once more, with areas by fine sampling in place of exact geometry.

use bandeau::{Instance, Options, Status};
use fastrand::Rng;

use crate::common::curve_of_points;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Placed {
    at: [usize; 4],
    flipped: bool,
    cost: f64,
}

#[derive(Debug, Default)]
struct Rules {
    pieces: usize,
    alpha: f64,
    stride: usize,
    min_piece: f64,
    kerf: f64,
    max_gap: Option<f64>,
    max_overlap: Option<f64>,
    overlap_penalty: f64,
    no_cut: Option<[f64; 2]>,
    order: &'static str,
    precut: Vec<[usize; 2]>,
    pins: Vec<Placed>,
}

struct Small {
    bone: Vec<f64>,
    template: Vec<f64>,
    weights: Vec<f64>,
    placements: Vec<Placed>,
}

impl Rules {
    fn random(rng: &mut Rng, case: &Small) -> Self {
        let unit = case.template[case.template.len() - 1] / case.weights.len() as f64;
        let mut sometimes = |chance: f64, most: f64| {
            (rng.f64() < chance).then(|| (rng.f64() * most * unit * 4.0).floor() / 4.0)
        };
        let mut rules = Self {
            min_piece: sometimes(0.25, 3.0).unwrap_or(0.0),
            kerf: sometimes(0.3, 2.0).unwrap_or(0.0),
            max_gap: sometimes(0.4, 4.0),
            max_overlap: sometimes(0.4, 3.0),
            overlap_penalty: sometimes(0.3, 2.0).unwrap_or(0.0) / unit,
            no_cut: sometimes(0.2, 5.0).map(|from| [from, from + 2.0 * unit]),
            pieces: rng.usize(1..=4),
            alpha: [0.3, 1.0, 3.0, 10.0][rng.usize(..4)],
            stride: if rng.f64() < 0.15 { 2 } else { 1 },
            order: ["free", "free", "free", "keep", "hinged"][rng.usize(..5)],
            ..Self::default()
        };
        let mut end = rng.usize(0..2);
        let is_precut = rng.f64() < 0.25;
        while is_precut && end + 3 < case.bone.len() {
            rules.precut.push([end, end + rng.usize(1..=3)]);
            end = rules.precut[rules.precut.len() - 1][1] + usize::from(rng.f64() < 0.2);
        }
        for _ in 0..[0, 0, 0, 1, 1, 2][rng.usize(..6)] {
            let allowed: Vec<Placed> = case
                .placements
                .iter()
                .copied()
                .filter(|p| rules.allows(case, p) && !rules.pins.contains(p))
                .collect();
            rules.pins.extend(rng.choice(allowed));
        }
        rules
    }

    fn options(&self) -> Options {
        let maybe = |value: Option<f64>| value.map_or("none".into(), |value| value.to_string());
        let pins: Vec<Vec<usize>> =
            self.pins.iter().map(|pin| [&pin.at[..], &[usize::from(pin.flipped)]].concat()).collect();
        let values = [
            ("spacing", "0".to_string()),
            ("pieces", self.pieces.to_string()),
            ("alpha", self.alpha.to_string()),
            ("cut_stride", self.stride.to_string()),
            ("min_piece", self.min_piece.to_string()),
            ("kerf", self.kerf.to_string()),
            ("max_gap", maybe(self.max_gap)),
            ("max_overlap", maybe(self.max_overlap)),
            ("overlap_penalty", self.overlap_penalty.to_string()),
            ("no_cut", format!("{:?}", self.no_cut.as_slice())),
            ("order", self.order.to_string()),
            ("precut", format!("{:?}", self.precut)),
            ("pin", format!("{pins:?}")),
        ];
        values.into_iter().fold(Options::new(), |options, (name, value)| options.with(name, value).unwrap())
    }

    fn allows(&self, case: &Small, &Placed { at: [a, b, ..], .. }: &Placed) -> bool {
        let protected =
            |point: usize| self.no_cut.is_some_and(|[from, to]| (from..=to).contains(&case.bone[point]));
        let may_cut = |point: usize| {
            point == 0
                || point == case.bone.len() - 1
                || (point.is_multiple_of(self.stride) && !protected(point))
        };
        may_cut(a)
            && may_cut(b)
            && case.bone[b] - case.bone[a] >= self.min_piece
            && (self.precut.is_empty() || self.precut.contains(&[a, b]))
    }

    fn may_append(&self, case: &Small, plan: &[Placed], &Placed { at: [a, _, l, r], .. }: &Placed) -> bool {
        let follows = plan.last().is_none_or(|&Placed { at: [_, last_b, last_l, last_r], .. }| {
            let in_order = match self.order {
                "keep" => last_l <= l && last_r <= r,
                "hinged" => (last_b, last_r) == (a, l),
                _ => true,
            };
            in_order && case.bone[a] - case.bone[last_b] >= self.kerf
        });
        let shared = |other: &Placed| case.template[r.min(other.at[3])] - case.template[l.max(other.at[2])];
        follows && plan.iter().all(|other| self.max_overlap.is_none_or(|most| shared(other) <= most))
    }

    fn cost(&self, case: &Small, plan: &[Placed]) -> f64 {
        if !self.pins.iter().all(|pin| plan.contains(pin)) {
            return f64::INFINITY;
        }
        let (mut cost, mut gap) = (plan.iter().map(|placed| placed.cost).sum::<f64>(), 0.0);
        for (interval, weight) in case.weights.iter().enumerate() {
            let length = case.template[interval + 1] - case.template[interval];
            let cover = plan.iter().filter(|placed| (placed.at[2]..placed.at[3]).contains(&interval)).count();
            cost += length
                * if cover == 0 { self.alpha * weight } else { self.overlap_penalty * (cover - 1) as f64 };
            gap = if cover == 0 { gap + length } else { 0.0 };
            if self.max_gap.is_some_and(|most| gap > most) {
                return f64::INFINITY;
            }
        }
        cost
    }

    fn least_cost(&self, case: &Small, allowed: &[Placed], plan: &mut Vec<Placed>) -> f64 {
        let mut least = self.cost(case, plan);
        for next in allowed.iter().take(if plan.len() < self.pieces { usize::MAX } else { 0 }) {
            if self.may_append(case, plan, next) {
                plan.push(*next);
                least = least.min(self.least_cost(case, allowed, plan));
                plan.pop();
            }
        }
        least
    }
}

/// Returns whether there is a plan.
fn agrees(
    seed: u64,
    instance: &Instance,
    case: &Small,
    rules: &Rules,
    options: &Options,
    tolerance: f64,
) -> bool {
    let allowed: Vec<Placed> =
        case.placements.iter().copied().filter(|placed| rules.allows(case, placed)).collect();
    let least = rules.least_cost(case, &allowed, &mut Vec::new());
    let plan = instance.solve(options).unwrap_or_else(|error| panic!("seed {seed}: {error}\n{rules:?}"));
    if least.is_finite() {
        assert_eq!(plan.status(), Status::Optimal, "seed {seed}: {least}\n{rules:?}");
        let cost = plan.cost().unwrap();
        assert!(
            (cost - least).abs() < tolerance * least.max(1.0),
            "seed {seed}: {cost}, not {least}\n{rules:?}"
        );
    } else {
        assert_eq!(plan.status(), Status::Infeasible, "seed {seed}\n{rules:?}");
    }
    least.is_finite()
}

fn runs(points: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..points).flat_map(move |start| (start + 1..points).map(move |end| (start, end)))
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("BANDEAU_TEST_FACTOR").map_or(1, |factor| factor.parse().unwrap())
}

#[test]
fn given_costs_under_mixed_rules() {
    let mut feasible = 0;
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let (bone, template) = (rng.usize(5..=11), rng.usize(5..=11));
        let (density, whole_numbers) = (0.1 + 0.4 * rng.f64(), rng.bool());
        let mut placements = Vec::new();
        for ((a, b), (l, r)) in runs(bone).flat_map(|piece| runs(template).map(move |span| (piece, span))) {
            if (b - a).abs_diff(r - l) <= 1 && rng.f64() < density {
                let cost = rng.f64() * (b - a) as f64;
                placements.push(Placed {
                    at: [a, b, l, r],
                    flipped: false,
                    cost: if whole_numbers { cost.round() } else { cost },
                });
            }
        }
        let units = |points: usize| (0..points).map(|point| point as f64).collect();
        let weights = (1..template).map(|_| rng.usize(0..4) as f64).collect();
        let case = Small { bone: units(bone), template: units(template), weights, placements };
        let costs: Vec<_> = case.placements.iter().map(|placed| (placed.at, placed.cost)).collect();
        let rules = Rules::random(rng, &case);
        let instance = Instance::from_costs(bone, &case.weights, &costs).unwrap();
        feasible += u64::from(agrees(seed, &instance, &case, &rules, &rules.options(), 1e-6));
    }
    assert!((seeds(700).end..seeds(1400).end).contains(&feasible), "{feasible} cases have a plan");
}

/// A clockwise curve with uneven edges, bent enough that some runs double back.
fn random_curve(rng: &mut Rng) -> (Vec<[f64; 2]>, Vec<f64>) {
    let count = rng.usize(7..=10);
    let (mut points, mut arc, mut heading) = (vec![[0.0, 0.0]], vec![0.0], 1.6);
    for last in 0..count - 1 {
        let length = 9.0 + 2.0 * rng.f64();
        points.push([points[last][0] + length * f64::cos(heading), points[last][1] + length * heading.sin()]);
        arc.push(arc[last] + length);
        heading -= (rng.f64() * 7.0 - 0.3) / count as f64;
    }
    (points, arc)
}

fn profile(run: &[[f64; 2]], flipped: bool) -> Option<Vec<[f64; 2]>> {
    let ([x0, y0], [x1, y1]) = (run[0], run[run.len() - 1]);
    let (dx, dy, chord) = (x1 - x0, y1 - y0, (x1 - x0).hypot(y1 - y0));
    let mut laid: Vec<[f64; 2]> = run
        .iter()
        .map(|[x, y]| [((x - x0) * dx + (y - y0) * dy) / chord, ((y - y0) * dx - (x - x0) * dy) / chord])
        .collect();
    if flipped {
        laid = laid.iter().rev().map(|[x, y]| [chord - x, *y]).collect();
    }
    laid.windows(2).all(|edge| edge[1][0] > edge[0][0]).then_some(laid)
}

fn sampled_area(piece: &[[f64; 2]], span: &[[f64; 2]], weights: &[f64]) -> f64 {
    const SAMPLES: usize = 400;
    let height = |profile: &[[f64; 2]], x: f64| {
        let edge = profile.windows(2).find(|edge| x <= edge[1][0]).unwrap();
        edge[0][1] + (edge[1][1] - edge[0][1]) * (x - edge[0][0]) / (edge[1][0] - edge[0][0])
    };
    let strip = |(edge, weight): (&[[f64; 2]], &f64)| {
        let step = (edge[1][0].min(piece[piece.len() - 1][0]) - edge[0][0]) / SAMPLES as f64;
        let xs = (0..SAMPLES).map(|sample| edge[0][0] + (sample as f64 + 0.5) * step).filter(|_| step > 0.0);
        xs.map(|x| (height(piece, x) - height(span, x)).abs() * step * weight).sum::<f64>()
    };
    span.windows(2).zip(weights).map(strip).sum()
}

#[test]
fn curves_under_mixed_rules_with_flips_and_weights() {
    let mut feasible = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let ((bone, bone_arc), (template, template_arc)) = (random_curve(rng), random_curve(rng));
        let (delta, flip) = (0.02 + 0.06 * rng.f64(), rng.f64() < 0.4);
        let [first, last] = if rng.bool() { [1.0, 1.0] } else { [3.0 * rng.f64(), 3.0 * rng.f64()] };
        let length = template_arc[template_arc.len() - 1];
        let weights: Vec<f64> = template_arc
            .windows(2)
            .map(|ends| first + (last - first) * (ends[0] + ends[1]) / 2.0 / length)
            .collect();
        let mut placements = Vec::new();
        for ((a, b), (l, r)) in
            runs(bone.len()).flat_map(|piece| runs(template.len()).map(move |span| (piece, span)))
        {
            for flipped in [false, true].into_iter().take(1 + usize::from(flip)) {
                let (Some(piece), Some(span)) =
                    (profile(&bone[a..=b], flipped), profile(&template[l..=r], false))
                else {
                    continue;
                };
                if (piece[b - a][0] / span[r - l][0] - 1.0).abs() <= delta {
                    placements.push(Placed {
                        at: [a, b, l, r],
                        flipped,
                        cost: sampled_area(&piece, &span, &weights[l..r]),
                    });
                }
            }
        }
        let case = Small { bone: bone_arc, template: template_arc, weights, placements };
        let rules = Rules::random(rng, &case);
        let mut options = rules.options().with("delta", delta).unwrap().with("flip", flip).unwrap();
        if first != last {
            options.set("weights", &format!("0:{first},1:{last}")).unwrap();
        }
        let (bone_curve, template_curve) = (curve_of_points(&bone), curve_of_points(&template));
        assert_eq!((bone_curve.points(), template_curve.points()), (&bone[..], &template[..]));
        let instance = Instance::new(bone_curve, template_curve).unwrap();
        feasible += u64::from(agrees(seed, &instance, &case, &rules, &options, 1e-4));
    }
    assert!((seeds(200).end..seeds(390).end).contains(&feasible), "{feasible} cases have a plan");
}
