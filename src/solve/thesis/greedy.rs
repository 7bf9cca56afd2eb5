//! Algorithm 1 on the ground set (4.3). An element is a placement and a run of its span for which
//! it takes the credit; no interval is credited twice. The set stays implicit, since only a
//! placement's heaviest uncredited run can be the next element.

use super::choices::{Choices, Layout, Offer};
use crate::control::{Control, Stop};

#[derive(Clone, Copy)]
pub(super) struct Element {
    pub offer: Offer,
    credit: [usize; 2],
    weight: f64,
}

/// An independent set of elements.
#[derive(Clone)]
pub(super) struct Picks {
    offers: Vec<Offer>,
    /// The runs of template that nothing has the credit for.
    uncredited: Vec<[usize; 2]>,
    pub weight: f64,
}

impl Picks {
    pub fn none(choices: &Choices) -> Self {
        Self { offers: Vec::new(), uncredited: vec![[0, choices.intervals()]], weight: 0.0 }
    }

    pub fn offers(&self) -> &[Offer] {
        &self.offers
    }

    pub fn layout(&self) -> Layout {
        Layout::of(self.offers.clone())
    }

    pub fn take(&mut self, Element { offer, credit: [from, to], weight }: Element) {
        let split = |&[start, end]: &[usize; 2]| [[start, end.min(from)], [start.max(to), end]];
        self.uncredited = self.uncredited.iter().flat_map(split).filter(|[start, end]| start < end).collect();
        self.offers.push(offer);
        self.weight += weight;
    }

    /// The heaviest element that may join, among spans of at most `cap` intervals, if its weight is
    /// positive. A tie goes to the first in the order of [`Choices`].
    pub fn heaviest(
        &self,
        choices: &Choices,
        cap: usize,
        control: &Control,
    ) -> Result<Option<Element>, Stop> {
        let (mut best, mut floor) = (None, 0.0);
        let most_credit = self.uncredited.iter().map(|&[l, r]| choices.coverage(l, r)).fold(0.0, f64::max);
        control.check()?;
        for (piece, offers) in choices.offers.iter().enumerate() {
            if offers[0].profit <= floor || !choices.admits(&self.offers, piece) {
                continue;
            }
            if piece % 64 == 63 {
                control.check()?;
            }
            for offer in offers {
                if offer.profit <= floor {
                    break;
                }
                if offer.span() > cap || most_credit - offer.cost <= floor {
                    continue;
                }
                for &[start, end] in &self.uncredited {
                    let credit = [start.max(offer.l()), end.min(offer.r())];
                    let weight = choices.coverage(credit[0], credit[1]) - offer.cost;
                    if weight > floor {
                        (best, floor) = (Some(Element { offer: *offer, credit, weight }), weight);
                    }
                }
            }
        }
        Ok(best)
    }

    /// Takes the heaviest element under the cap, for as long as there is one.
    pub fn complete(&mut self, choices: &Choices, cap: usize, control: &Control) -> Result<(), Stop> {
        while let Some(element) = self.heaviest(choices, cap, control)? {
            self.take(element);
        }
        Ok(())
    }
}

pub(super) fn solve(choices: &Choices, layout: &mut Layout, control: &Control) -> Result<(), Stop> {
    let mut picks = Picks::none(choices);
    let ended = picks.complete(choices, usize::MAX, control);
    *layout = picks.layout();
    ended
}
