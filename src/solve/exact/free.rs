//! Free order: price the bone, shortlist the placements that can still help, and search those.

use super::bundle::{Bundle, Effort};
use super::catalogue::Catalogue;
use super::node::Node;
use super::pool::Pool;
use super::prices::Prices;
use super::scan::Scanner;
use super::shortlist::{MOST_ARCS, Shortlist, sample};
use super::standing::Standing;
use super::survey::Survey;
use super::task::Task;
use super::tree::Tree;
use super::{knob, trace};
use crate::control::{Control, Stop};

pub(super) fn solve(
    task: &Task,
    catalogue: &Catalogue,
    standing: &mut Standing,
    control: &Control,
) -> Result<(), Stop> {
    trace!("catalogue");
    let scanner = Scanner::new(task, catalogue);
    let (mut survey, mut bundle) = price_bone(&scanner, standing, control)?;
    bundle.walks.retain(|walk| !walk.arcs.windows(2).any(|pair| pair[0].shares_bone_with(&pair[1])));
    let mut most = knob!("FIRST", 8000.0) as usize;
    let mut start = survey.prices.clone();
    let mut tried_in_order = false;
    while !standing.is_settled() {
        if most > knob!("FIRST", 8000.0) as usize && knob!("SHARP", 1.0) > 0.0 {
            survey.sharpen(
                survey.limit_for_spans(standing.incumbent.cutoff, most / 4),
                usize::MAX,
                control,
            )?;
            standing.raise(survey.bound, control);
            trace!("sharpened {:.3}", survey.bound);
        }
        let shortlist = Shortlist::new(&survey, standing.incumbent.cutoff, most, control)?;
        trace!(
            "shortlist {} below {:.3} ub {:.3}",
            shortlist.layers.len(),
            shortlist.complete_below,
            standing.incumbent.cost
        );
        let mut root = Node::root(shortlist.layers, start.clone(), bundle.clone(), survey.bound);
        root.bundle.walks.retain(|walk| walk.value(&survey.prices) < shortlist.complete_below);
        let mut tree = Tree::new(task, root, &mut standing.incumbent, control)?;
        if let Some((root, _)) = tree.open().first() {
            trace!("root {:.3} arcs {} ub {:.3}", root.bound, root.layers.len(), standing.incumbent.cost);
            if knob!("WARM", 1.0) > 0.0 {
                start = root.prices.clone();
                bundle = root.bundle.clone();
            }
        }
        loop {
            standing.raise(tree.bound().min(shortlist.complete_below), control);
            control.check()?;
            if knob!("WORK", 0.0) > 0.0 && super::work() > knob!("WORK", 0.0) {
                return Err(Stop::TimeLimit);
            }
            let last = most == MOST_ARCS || shortlist.complete_below >= standing.incumbent.cutoff;
            let near =
                standing.incumbent.cutoff - survey.bound < knob!("NEAR", 0.0) * (tree.bound() - survey.bound);
            if tree.is_finished()
                || standing.is_settled()
                || (!last && (near || tree.nodes > knob!("NODES", 30.0) as usize))
            {
                break;
            }
            tree.grow(&mut standing.incumbent, control)?;
        }
        standing.nodes += tree.nodes;
        trace!("tree {} nodes bound {:.3} ub {:.3}", tree.nodes, tree.bound(), standing.incumbent.cost);
        if most == MOST_ARCS {
            break;
        }
        let gap = standing.incumbent.cutoff - survey.bound;
        let struggling =
            gap > knob!("STRUGGLE", 0.3) * survey.bound.abs() || most > knob!("FIRST", 8000.0) as usize;
        if struggling
            && !standing.is_settled()
            && catalogue.is_stored
            && !std::mem::replace(&mut tried_in_order, true)
        {
            super::ordered::improve(&scanner, false, &[false], standing, control)?;
            trace!("in order ub {:.3}", standing.incumbent.cost);
        }
        most = (most * knob!("WIDEN", 12.0) as usize).min(MOST_ARCS);
    }
    Ok(())
}

/// Column generation: prices are tuned on a pool of arcs, and a survey at those prices both proves
/// a bound and finds the arcs that the pool lacks. Returns the survey with the best bound.
fn price_bone<'a>(
    scanner: &'a Scanner,
    standing: &mut Standing,
    control: &Control,
) -> Result<(Survey<'a>, Bundle), Stop> {
    let task = scanner.task;
    let mut best = Survey::new(scanner, Prices::free(task.bone_points()), control)?;
    standing.raise(best.bound, control);
    trace!("first survey {:.3}", best.bound);
    let mut arcs = sample(&best, control)?;
    let add = knob!("ADD", 1000.0) as usize;
    let tries = knob!("TRIES", 4.0) as usize;
    arcs.extend(best.sharpen(best.limit_for_spans(standing.incumbent.cutoff, add / 2), tries, control)?);
    let mut bundle = Bundle::default();
    let effort = Effort {
        steps: knob!("PSTEPS", 30.0) as usize,
        patience: knob!("PPAT", 0.01),
        ambition: knob!("PRISE", 0.3),
    };
    let mut start = best.prices.clone();
    let problem = task.problem;
    let [bone, template] = [&problem.bone_arc, &problem.template_arc].map(|arc| arc[arc.len() - 1]);
    if bone < template && knob!("EVEN", 1.0) > 0.0 {
        // Where bone is short, each mm of it saves a mm of gap, and is often worth just that.
        let even = Prices::new(
            problem.bone_arc.windows(2).map(|ends| (ends[1] - ends[0]) * problem.all_bare() / template),
        );
        let survey = Survey::new(scanner, even, control)?;
        trace!("even survey {:.3}", survey.bound);
        if survey.bound > best.bound {
            best = survey;
            arcs.extend(best.sharpen(
                best.limit_for_spans(standing.incumbent.cutoff, add / 2),
                tries,
                control,
            )?);
            start = best.prices.clone();
        }
    }
    for _ in 0..knob!("ROUNDS", 20.0) as usize {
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
        let rough = survey.bound;
        trace!("  scanned");
        let fresh = survey.sharpen(survey.limit_for_spans(standing.incumbent.cutoff, add), tries, control)?;
        trace!(
            "survey {rough:.3} sharp {:.3} promised {:.3} pool {} ub {:.3}",
            survey.bound,
            promised,
            arcs.len(),
            standing.incumbent.cost
        );
        let keep = knob!("POOL", 3000.0) as usize;
        if arcs.len() > keep {
            let mut bounds: Vec<f64> = arcs.iter().map(|arc| survey.through(arc)).collect();
            let limit = *bounds.select_nth_unstable_by(keep, f64::total_cmp).1;
            arcs.retain(|arc| survey.through(arc) <= limit);
        }
        arcs.extend(fresh);
        arcs.extend(bundle.walks.iter().flat_map(|walk| &walk.arcs));
        let scale = survey.bound.abs().max(task.scale);
        let converged = promised.min(standing.incumbent.cutoff) - survey.bound < knob!("CONV", 0.02) * scale
            && survey.bound - best.bound < knob!("CONV2", 0.03) * scale;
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
