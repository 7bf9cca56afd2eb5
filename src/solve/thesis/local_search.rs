//! Algorithm 4. Each step takes the best layout of both neighbourhoods: N_k', which changes up to
//! k' pieces, and N', which places one piece and lifts those that interfere with it.

use super::choices::{Choices, Layout, Offer};
use crate::control::{Control, Stop};

#[derive(Clone, Copy)]
pub(super) struct LocalSearch<'a> {
    pub choices: &'a Choices<'a>,
    /// T_j: where each piece may go, the most profitable first.
    pub allowed: &'a [Vec<Offer>],
    /// The piece outside J^c, which stays where it is.
    pub fixed: Option<usize>,
    pub control: &'a Control,
}

impl LocalSearch<'_> {
    /// Moves to a local optimum, and returns how many moves that took.
    pub fn improve(self, layout: &mut Layout) -> Result<usize, Stop> {
        let settings = &self.choices.problem.settings;
        let best_profits = self.allowed.iter().filter_map(|offers| offers.first()).map(|offer| offer.profit);
        let top_profit = best_profits.fold(0.0, f64::max);
        let exchanges = settings.precut.is_empty() || !self.choices.are_independent();
        let mut moves = 0;
        loop {
            let reward = layout.reward(self.choices);
            let mut step = Step { search: self, top_profit, exchanges, best: None, floor: reward };
            let ended = step.lift(layout, &mut Vec::new(), 0).and_then(|()| step.displace(layout, reward));
            match step.best {
                Some(best) if best.reward(self.choices) - reward >= settings.epsilon => *layout = best,
                _ => return ended.map(|()| moves),
            }
            ended?;
            moves += 1;
        }
    }
}

/// The search of one layout's neighbourhoods.
struct Step<'a> {
    search: LocalSearch<'a>,
    top_profit: f64,
    /// Where not all pieces can be placed at once, trading one for another counts as one change.
    exchanges: bool,
    best: Option<Layout>,
    /// The reward to beat.
    floor: f64,
}

impl Step<'_> {
    fn offer(&mut self, reward: f64, layout: impl FnOnce() -> Layout) {
        if reward > self.floor {
            (self.best, self.floor) = (Some(layout()), reward);
        }
    }

    /// N_k': lifts each further set of pieces from index `first` on, and then places anew.
    fn lift(&mut self, rest: &Layout, lifted: &mut Vec<usize>, first: usize) -> Result<(), Stop> {
        let LocalSearch { choices, fixed, control, .. } = self.search;
        control.check()?;
        let (most, reward) = (choices.problem.settings.moves, rest.reward(choices));
        self.offer(reward, || rest.clone());
        let newcomers = if self.exchanges { most } else { most - lifted.len() };
        self.place(rest, reward, lifted, 0, [most, newcomers])?;
        if lifted.len() == most {
            return Ok(());
        }
        for (index, offer) in rest.placed().iter().enumerate().skip(first) {
            if fixed != Some(offer.piece) {
                lifted.push(offer.piece);
                self.lift(&rest.only(|other| other.piece != offer.piece), lifted, index)?;
                lifted.pop();
            }
        }
        Ok(())
    }

    /// Adds up to `most` pieces from `first` on, of which up to `newcomers` were not lifted.
    fn place(
        &mut self,
        layout: &Layout,
        reward: f64,
        lifted: &[usize],
        first: usize,
        [most, newcomers]: [usize; 2],
    ) -> Result<(), Stop> {
        let LocalSearch { choices, allowed, control, .. } = self.search;
        // A placement never gains more than its profit, nor more for coming later.
        let later = (most - 1) as f64 * self.top_profit;
        for (piece, offers) in allowed.iter().enumerate().skip(first) {
            if piece % 64 == 0 || most > 1 {
                control.check()?;
            }
            let Some(newcomers) = newcomers.checked_sub(usize::from(!lifted.contains(&piece))) else {
                continue;
            };
            if !choices.admits(layout.placed(), piece) {
                continue;
            }
            for offer in offers {
                if reward + offer.profit + later <= self.floor {
                    break;
                }
                let gain = layout.gain(choices, offer);
                self.offer(reward + gain, || layout.with(*offer));
                if most > 1 && gain > 0.0 && reward + gain + later > self.floor {
                    control.check()?;
                    self.place(
                        &layout.with(*offer),
                        reward + gain,
                        lifted,
                        piece + 1,
                        [most - 1, newcomers],
                    )?;
                }
            }
        }
        Ok(())
    }

    /// N'. The pieces that need the new piece's bone are lifted too.
    fn displace(&mut self, layout: &Layout, reward: f64) -> Result<(), Stop> {
        let LocalSearch { choices, allowed, fixed, control } = self.search;
        let is_fixed = |offer: &Offer| fixed == Some(offer.piece);
        // Lifting pieces can save their costs and no more.
        let ceiling = reward + layout.placed().iter().map(|offer| offer.cost).sum::<f64>();
        let mut rest = Layout::default();
        for (piece, offers) in allowed.iter().enumerate() {
            if piece % 16 == 0 {
                control.check()?;
            }
            for offer in offers {
                if ceiling + offer.profit <= self.floor {
                    break;
                }
                let stays = |other: &Offer| !other.interferes(offer) && choices.apart(other.piece, piece);
                rest.set_to(layout, |other| is_fixed(other) || stays(other));
                if choices.admits(rest.placed(), piece) {
                    self.offer(rest.reward(choices) + rest.gain(choices, offer), || rest.with(*offer));
                }
            }
        }
        Ok(())
    }
}
