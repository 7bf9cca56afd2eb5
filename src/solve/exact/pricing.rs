//! Finds good prices for the whole catalogue by column generation.
//!
//! Prices are tuned on a pool of arcs. A survey at those prices then proves a bound, and finds the
//! arcs that the pool lacks.

use super::bundle::{Bundle, Effort};
use super::layers::Arc;
use super::pool::Pool;
use super::prices::Prices;
use super::scan::Scanner;
use super::scout::{Scout, plan_from_pool};
use super::shortlist::sample;
use super::standing::Standing;
use super::survey::Survey;
use crate::control::{Control, Stop};

const MOST_ROUNDS: usize = 20;
const EFFORT: Effort = Effort { steps: 24, patience: 0.01, ambition: 0.3 };

/// Each round, the pool keeps its best arcs and gains about so many fresh ones.
const KEPT_ARCS: usize = 2000;
const FRESH_ARCS: usize = 1000;

/// Exact costs computed on a span in one round.
const TRIES_PER_SPAN: usize = 4;

/// Returns the survey with the best bound, and the bundle that led there.
pub(super) fn price_bone<'a>(
    scanner: &'a Scanner,
    hint: Option<Prices>,
    scout: &mut Scout,
    standing: &mut Standing,
    control: &Control,
) -> Result<(Survey<'a>, Bundle), Stop> {
    let task = scanner.task;
    let mut best = first_survey(scanner, hint, control)?;
    let mut arcs = sample(&best, control)?;
    arcs.extend(best_arcs(&mut best, standing, control)?);
    let (mut bundle, mut start) = (Bundle::default(), best.prices.clone());
    for round in 0..MOST_ROUNDS {
        standing.raise(best.bound, control);
        if standing.is_settled() {
            break;
        }
        let scouts = scout.is_wanted(round, standing.incumbent.cost - best.bound);
        let mut scouted = standing.incumbent.clone();
        // Tuning keeps only one thread busy.
        let ((pool, (prices, promised)), scouting) = control.both(
            || {
                let mut pool = Pool::new(task, arcs);
                let tuned = bundle.ascend(task, &mut pool, &start, &EFFORT, &mut standing.incumbent, control);
                (pool, tuned)
            },
            || if scouts { scout.explore(&start, &mut scouted, control) } else { Ok(()) },
        );
        standing.incumbent.keep_better(scouted);
        scouting?;
        arcs = pool.into_arcs();
        let mut survey = Survey::new(scanner, prices, control)?;
        if round == 0 && scout.is_wanted(round + 1, standing.incumbent.cost - survey.bound) {
            plan_from_pool(&survey, &arcs, &mut standing.incumbent, control)?;
        }
        let fresh = best_arcs(&mut survey, standing, control)?;
        keep_best(&mut arcs, &survey);
        arcs.extend(fresh);
        arcs.extend(bundle.walks.iter().flat_map(|walk| &walk.arcs));

        let scale = task.size_of(survey.bound);
        let pool_suffices = promised.min(standing.incumbent.cutoff) - survey.bound < 0.02 * scale;
        let converged = pool_suffices && survey.bound - best.bound < 0.03 * scale;
        start = if promised < best.bound { &best } else { &survey }.prices.clone();
        if survey.bound > best.bound {
            best = survey;
        }
        if converged {
            break;
        }
    }
    standing.raise(best.bound, control);
    Ok((best, bundle))
}

fn first_survey<'a>(
    scanner: &'a Scanner,
    hint: Option<Prices>,
    control: &Control,
) -> Result<Survey<'a>, Stop> {
    if let Some(prices) = hint {
        return Survey::new(scanner, prices, control);
    }
    let problem = scanner.task.problem;
    let free = Survey::new(scanner, Prices::free(problem.bone_arc.len()), control)?;
    let [bone, template] = [&problem.bone_arc, &problem.template_arc].map(|arc| arc[arc.len() - 1]);
    let shortage = (template - bone) * problem.all_bare() / template;
    if shortage <= free.bound.max(0.0) / 2.0 {
        return Ok(free);
    }
    // Where bone is short, each mm of it saves a mm of gap, and is often worth just that.
    let even = Prices::new(
        problem.bone_arc.windows(2).map(|ends| (ends[1] - ends[0]) * problem.all_bare() / template),
    );
    let even = Survey::new(scanner, even, control)?;
    Ok(if even.bound > free.bound { even } else { free })
}

/// The cheapest arc on each of the most promising spans.
fn best_arcs(survey: &mut Survey, standing: &Standing, control: &Control) -> Result<Vec<Arc>, Stop> {
    let cutoff = standing.incumbent.cutoff;
    survey.retire_spans(cutoff);
    survey.sharpen(survey.limit_for_spans(cutoff, FRESH_ARCS), TRIES_PER_SPAN, control)
}

fn keep_best(arcs: &mut Vec<Arc>, survey: &Survey) {
    if arcs.len() > KEPT_ARCS {
        let mut bounded: Vec<(f64, Arc)> = arcs.iter().map(|&arc| (survey.through(&arc), arc)).collect();
        bounded.select_nth_unstable_by(KEPT_ARCS, |one, other| one.0.total_cmp(&other.0));
        *arcs = bounded[..KEPT_ARCS].iter().map(|&(_, arc)| arc).collect();
    }
}
