//! Finds good prices for the whole catalogue by column generation.
//!
//! Prices are tuned on a pool of arcs. A survey at those prices then proves a bound, and finds the
//! arcs that the pool lacks.

use super::beam;
use super::bounds::Bounds;
use super::bundle::{Bundle, Effort};
use super::layers::{Arc, Layers};
use super::pool::Pool;
use super::prices::Prices;
use super::scan::Scanner;
use super::shortlist::sample;
use super::standing::Standing;
use super::survey::Survey;
use super::{knob, trace};
use crate::control::{Control, Stop};

/// Returns the survey with the best bound, and the bundle that led there.
pub(super) fn price_bone<'a>(
    scanner: &'a Scanner,
    hint: Option<Prices>,
    standing: &mut Standing,
    control: &Control,
) -> Result<(Survey<'a>, Bundle), Stop> {
    let task = scanner.task;
    let mut best = first_survey(scanner, hint, control)?;
    trace!("first survey {:.3}", best.bound);
    let mut arcs = sample(&best, control)?;
    arcs.extend(best_arcs(&mut best, standing, control)?);
    let effort = Effort {
        steps: knob!("PSTEPS", 30.0) as usize,
        patience: knob!("PPAT", 0.01),
        ambition: knob!("PRISE", 0.3),
    };
    let (mut bundle, mut start) = (Bundle::default(), best.prices.clone());
    for round in 0..knob!("ROUNDS", 20.0) as usize {
        standing.raise(best.bound, control);
        if standing.is_settled() {
            break;
        }
        let mut pool = Pool::new(task, arcs);
        let (prices, promised) =
            bundle.ascend(task, &mut pool, &start, &effort, &mut standing.incumbent, control);
        trace!("  ascended");
        arcs = pool.into_arcs();
        let mut survey = Survey::new(scanner, prices, control)?;
        trace!("  scanned");
        if knob!("EARLY", 1.0) as usize >> round & 1 == 1 {
            plan_from_pool(&survey, &arcs, standing, control)?;
        }
        let fresh = best_arcs(&mut survey, standing, control)?;
        trace!(
            "survey {:.3} promised {:.3} pool {} ub {:.3}",
            survey.bound,
            promised,
            arcs.len(),
            standing.incumbent.cost
        );
        keep_best(&mut arcs, &survey);
        arcs.extend(fresh);
        arcs.extend(bundle.walks.iter().flat_map(|walk| &walk.arcs));

        let scale = survey.bound.abs().max(task.scale);
        let pool_suffices =
            promised.min(standing.incumbent.cutoff) - survey.bound < knob!("CONV", 0.02) * scale;
        let converged = pool_suffices && survey.bound - best.bound < knob!("CONV2", 0.03) * scale;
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
    if shortage < knob!("EVEN", 0.5) * free.bound || shortage <= 0.0 {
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
    survey.sharpen(
        survey.limit_for_spans(cutoff, knob!("ADD", 1000.0) as usize),
        knob!("TRIES", 4.0) as usize,
        control,
    )
}

fn keep_best(arcs: &mut Vec<Arc>, survey: &Survey) {
    let keep = knob!("POOL", 3000.0) as usize;
    if arcs.len() > keep {
        let mut bounded: Vec<(f64, Arc)> = arcs.iter().map(|&arc| (survey.through(&arc), arc)).collect();
        bounded.select_nth_unstable_by(keep, |one, other| one.0.total_cmp(&other.0));
        *arcs = bounded[..keep].iter().map(|&(_, arc)| arc).collect();
    }
}

/// A rough plan, so that a solve which is stopped early has one.
fn plan_from_pool(
    survey: &Survey,
    arcs: &[Arc],
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    let (task, incumbent) = (survey.scanner.task, &mut standing.incumbent);
    let mut layers = vec![Vec::new(); task.pieces];
    for arc in arcs {
        let best = survey.through(arc) - survey.prices.charge(arc) + knob!("SLACK", 0.3) * survey.bound.abs();
        layers
            .iter_mut()
            .zip(survey.around(arc.l(), arc.r()))
            .filter(|&(_, around)| around <= best)
            .for_each(|(arcs, _)| arcs.push(*arc));
    }
    let layers = Layers::new(layers);
    let bounds = Bounds::new(task, &layers, &survey.prices, incumbent.cutoff, control)?;
    beam::search(task, &layers, &survey.prices, &bounds, knob!("PBEAM", 30.0) as usize, incumbent);
    Ok(())
}
