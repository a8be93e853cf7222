// Asks the preview server for news: reloads after a good build, and shows the errors of a bad one.
(() => {
  "use strict";
  const panel = document.getElementById("preview-errors");
  async function ask() {
    try {
      const { builds, errors } = await (await fetch(panel.dataset.status)).json();
      if (String(builds) !== panel.dataset.builds) return location.reload();
      const text = errors.join("\n\n");
      if (panel.lastElementChild.textContent !== text) panel.lastElementChild.textContent = text;
      panel.hidden = !errors.length;
    } catch {
      // The server has stopped, and may come back.
    }
    setTimeout(ask, 500);
  }
  ask();
})();
