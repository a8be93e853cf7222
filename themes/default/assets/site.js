// Conveniences only: every page can be read, and every link followed, without this script.
(() => {
  "use strict";
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const fold = (text) => text.normalize("NFKC").toLowerCase();
  // Inside a shared page the address, with its key, is the outer window's.
  const shared = location.protocol === "about:";

  function copyLink(button) {
    const label = button.textContent;
    button.hidden = false;
    button.addEventListener("click", async () => {
      const page = location.pathname.split("/").pop().replace("index.html", "");
      const permanent = button.dataset.base && button.dataset.base + page + location.hash;
      try {
        await navigator.clipboard.writeText(shared ? parent.location.href : permanent || location.href);
        button.textContent = button.dataset.done;
      } catch {
        button.textContent = button.dataset.failed;
      }
      setTimeout(() => (button.textContent = label), 2500);
    });
  }

  function filter(input) {
    const items = all(input.dataset.filter).map((item) => [item, fold(item.dataset.text ?? item.textContent)]);
    input.hidden = items.length < 2;
    input.addEventListener("input", () => {
      const words = fold(input.value).split(/\s+/);
      for (const [item, text] of items) item.hidden = !words.every((word) => text.includes(word));
      for (const note of all("[data-nothing]")) note.hidden = items.some(([item]) => !item.hidden);
    });
    // A link may lead to something that the filter hides.
    addEventListener("hashchange", () => {
      if (!document.querySelector(":target")?.closest("[hidden]")) return;
      input.value = "";
      input.dispatchEvent(new Event("input"));
      reveal();
    });
  }

  function sortable(table) {
    const headings = all("thead th", table);
    const body = table.tBodies[0];
    const order = new Intl.Collator(undefined, { numeric: true });
    headings.forEach((heading, column) => {
      const button = Object.assign(document.createElement("button"), { type: "button" });
      button.append(...heading.childNodes);
      heading.append(button);
      button.addEventListener("click", () => {
        const sign = heading.ariaSort === "ascending" ? -1 : 1;
        const compare = (a, b) =>
          "value" in a.dataset ? a.dataset.value - b.dataset.value : order.compare(a.textContent.trim(), b.textContent.trim());
        body.append(...[...body.rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
        for (const other of headings) other.removeAttribute("aria-sort");
        heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      });
    });
  }

  // A title shows on hover alone; this shows it on keyboard focus too.
  function tips() {
    const tip = Object.assign(document.createElement("div"), { id: "tip", role: "tooltip", hidden: true });
    document.querySelector("main").append(tip);
    let owner = null;
    const show = (event) => {
      if (event.target === tip) return;
      owner?.removeAttribute("aria-describedby");
      owner = event.target.closest?.(".steps a[title], .steps a[data-tip]");
      tip.hidden = !owner;
      if (!owner) return;
      tip.textContent = owner.dataset.tip ??= owner.title;
      owner.removeAttribute("title");
      owner.setAttribute("aria-describedby", "tip");
      const box = owner.getBoundingClientRect();
      tip.style.left = "0";
      tip.style.left = `${Math.max(4, Math.min(box.left, document.documentElement.clientWidth - tip.offsetWidth - 8))}px`;
      tip.style.top = `${box.bottom + scrollY}px`;
    };
    addEventListener("mouseover", show);
    addEventListener("focusin", show);
    addEventListener("keydown", (event) => (tip.hidden ||= event.key === "Escape"));
  }

  function reveal() {
    const target = document.querySelector(":target");
    const group = target?.closest("details");
    if (group) group.open = true;
    target?.scrollIntoView();
  }

  function archiveLink(item) {
    if (!location.pathname.replace(/[^/]*$/, "").endsWith(`/${item.dataset.folder}/`)) return;
    item.replaceChildren(Object.assign(document.createElement("a"), { href: item.dataset.archive, textContent: item.textContent }));
    item.hidden = false;
  }

  // Anchors are the same in every language.
  function keepPlace(link) {
    const aim = () => {
      const query = document.getElementById("query")?.value;
      link.search = query ? new URLSearchParams({ q: query }) : "";
      link.hash = location.hash;
    };
    for (const event of ["pointerdown", "focus", "click"]) link.addEventListener(event, aim);
  }

  all("a[hreflang]").forEach(keepPlace);
  all(".copy").forEach(copyLink);
  all("[data-filter]").forEach(filter);
  all(".sortable").forEach(sortable);
  all("[data-archive]").forEach(archiveLink);
  if (document.querySelector(".steps")) tips();
  addEventListener("hashchange", reveal);
  addEventListener("beforeprint", () => all("details:not(.used)").forEach((group) => (group.open = true)));
  if (document.querySelector("details:not([open]) :target")) reveal();
})();
