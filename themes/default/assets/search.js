// Finds the entries of search-index.js that hold every word. Thai and Japanese have no spaces, so any part matches.
(() => {
  "use strict";
  const MOST = 100;
  const [input, count, list] = ["query", "count", "results"].map((id) => document.getElementById(id));
  const kinds = JSON.parse(list.dataset.kinds);
  const fold = (text) => text.normalize("NFKC").toLowerCase();
  const entries = window.searchIndex.map(([kind, title, text, href]) => ({ kind, title, text, href, all: fold(`${title} ${text}`) }));
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function item({ kind, title, text, href }) {
    const line = make("li");
    line.append(
      make("a", { href, textContent: title }),
      make("span", { className: "badge", textContent: kinds[kind] }),
      make("span", { className: "aside", textContent: text }),
    );
    return line;
  }

  function search() {
    const words = fold(input.value).split(/\s+/).filter(Boolean);
    const inTitle = (entry) => words.filter((word) => fold(entry.title).includes(word)).length;
    const found = words.length ? entries.filter((entry) => words.every((word) => entry.all.includes(word))) : [];
    found.sort((a, b) => inTitle(b) - inTitle(a));
    list.replaceChildren(...found.slice(0, MOST).map(item));
    const wording = count.dataset[found.length > MOST ? "most" : found.length ? "some" : "none"];
    count.textContent = words.length ? wording.replace("{n}", found.length).replace("{shown}", MOST) : "";
  }

  input.hidden = false;
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  input.addEventListener("input", search);
  input.focus();
  search();
})();
