// Decrypts a shared page and shows its documents in a frame. The address holds the key, the page and the anchor.
(async () => {
  "use strict";
  const TYPES = { pdf: "application/pdf", svg: "image/svg+xml", png: "image/png", jpg: "image/jpeg", gif: "image/gif", webp: "image/webp" };
  const typeOf = (name) => TYPES[name.split(".").pop()] ?? "application/octet-stream";
  const bytes = (base64) => Uint8Array.from(atob(base64.replace(/-/g, "+").replace(/_/g, "/")), (letter) => letter.charCodeAt(0));
  const address = () => new URLSearchParams(location.hash.slice(1));
  // Mail and chat programs take a following full stop, bracket or word into a link. Whatever follows the key is dropped.
  const KEY_LETTERS = 43;
  const keyIn = (link) => /[#&]key(?:=|%3D)([^&]+)/i.exec(link)?.[1].slice(0, KEY_LETTERS);
  const key = keyIn(location.hash);
  const message = document.getElementById("message");
  const fail = (id) => {
    const reason = (message ?? document).querySelector(`#${id}`);
    if (!reason) return; // a theme's own page may lack it
    reason.hidden = false;
    if (message) document.querySelector("iframe")?.replaceWith(message);
  };
  // A page that was saved from a browser keeps the message that it showed then.
  for (const reason of message?.querySelectorAll(":scope > div[id]") ?? []) reason.hidden = true;
  message?.addEventListener("input", ({ target }) => {
    if (keyIn(target.value)?.length === KEY_LETTERS) location.hash = target.value.slice(target.value.indexOf("#"));
  });
  addEventListener("hashchange", () => keyIn(location.hash) !== key && location.reload());
  if (!key) return fail("no-key");
  if (!globalThis.crypto?.subtle || !globalThis.DecompressionStream) return fail("no-crypto");

  let files;
  try {
    const sealed = bytes(document.getElementById("sealed").textContent);
    const secret = await crypto.subtle.importKey("raw", bytes(key), "AES-GCM", false, ["decrypt"]);
    const packed = await crypto.subtle.decrypt({ name: "AES-GCM", iv: sealed.slice(0, 12) }, secret, sealed.slice(12));
    files = new Map(Object.entries(await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).json()));
  } catch {
    return fail("wrong-key");
  }
  const text = (name) => new TextDecoder().decode(bytes(files.get(name) ?? ""));
  const inline = (name) => `data:${typeOf(name)};base64,${files.get(name) ?? ""}`;

  function aim(link, page) {
    const href = link.getAttribute("href");
    if (/^[a-z]+:/i.test(href)) return Object.assign(link, { target: "_blank", rel: "noopener noreferrer" });
    const [path, anchor] = href.split("#");
    const name = decodeURIComponent(path) || page;
    if (!files.has(name)) {
      // The source files and the evidence are not shared.
      return link.closest("nav") ? link.closest("li").remove() : link.replaceWith(...link.childNodes);
    }
    if (!name.endsWith(".html")) return (link.dataset.download = name);
    const target = new URLSearchParams({ key, page: name, ...(anchor && { at: anchor }) });
    Object.assign(link, { href: `${location.href.split("#")[0]}#${target}` }).dataset.inside = "";
  }

  function standalone(page) {
    const parsed = new DOMParser().parseFromString(text(page), "text/html");
    const element = (tag, textContent) => Object.assign(parsed.createElement(tag), { textContent });
    for (const link of parsed.querySelectorAll("link[rel=stylesheet]")) {
      const css = text(link.getAttribute("href")).replace(/url\("(?!data:)([^"]+)"\)/g, (_, name) => `url("${inline(`assets/${name}`)}")`);
      link.replaceWith(element("style", css));
    }
    for (const script of parsed.querySelectorAll("script[src]")) {
      parsed.body.append(element("script", text(script.getAttribute("src"))));
      script.remove();
    }
    for (const image of parsed.querySelectorAll("img:not([src^='data:'])")) image.src = inline(image.getAttribute("src"));
    for (const link of parsed.querySelectorAll("a[href]")) aim(link, page);
    document.title = parsed.title;
    return `<!doctype html>${parsed.documentElement.outerHTML}`;
  }

  function follow(event) {
    const link = event.target.closest("a[data-inside], a[data-download]");
    const name = link?.dataset.download;
    if (!link || (!name && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    if (!name) return link.hash === location.hash ? scroll() : (location.hash = link.hash);
    const href = URL.createObjectURL(new Blob([bytes(files.get(name))], { type: typeOf(name) }));
    Object.assign(document.createElement("a"), { href, download: name.split("/").pop() }).click();
  }

  let frame;
  function anchored() {
    // As with the key, something may have been joined to the anchor. It is dropped piece by piece.
    for (let id = address().get("at"); id; id = id.replace(/(?:[a-z\d]+|[^a-z\d])$/i, "")) {
      const element = frame.contentDocument.getElementById(id);
      if (element) return element;
    }
  }

  function scroll() {
    if (!frame.contentDocument) return;
    const target = anchored();
    frame.contentDocument.querySelector(".target")?.classList.remove("target");
    if (!target) return frame.contentWindow.scrollTo(0, 0);
    const group = target.closest("details");
    if (group) Object.assign(group, { open: true, hidden: false });
    target.classList.add("target");
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  }

  function show() {
    const wanted = address().get("page")?.match(/^.*?\.html/)?.[0];
    const page = files.has(wanted) ? wanted : "index.html";
    if (frame?.dataset.page === page) return scroll();
    // A new frame each time, since loading into the old one would add a second step to the browser's history.
    frame = Object.assign(document.createElement("iframe"), { srcdoc: standalone(page), title: document.title });
    frame.dataset.page = page;
    frame.addEventListener("load", ({ target }) => {
      // A host's sandbox cuts the frame off, so that no link in it would work. Its policy may also forbid our styles.
      const isWhole = target.contentDocument && [...target.contentDocument.querySelectorAll("style")].every((style) => style.sheet);
      if (!isWhole) return fail("blocked");
      target.contentDocument.addEventListener("click", follow);
      target.dataset.ready = "";
      scroll();
    });
    document.querySelector("main").replaceChildren(frame);
  }
  addEventListener("hashchange", show);
  try {
    show();
  } catch (problem) {
    fail("blocked"); // as by a policy that lets no script write markup
    throw problem;
  }
})();
