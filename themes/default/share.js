// Decrypts a shared page and shows its documents in a frame. The address holds the key, the page and the anchor.
(async () => {
  "use strict";
  const TYPES = { pdf: "application/pdf", svg: "image/svg+xml", png: "image/png", jpg: "image/jpeg", gif: "image/gif", webp: "image/webp" };
  const typeOf = (name) => TYPES[name.split(".").pop()] ?? "application/octet-stream";
  const bytes = (base64) => Uint8Array.from(atob(base64.replace(/-/g, "+").replace(/_/g, "/")), (letter) => letter.charCodeAt(0));
  const address = () => new URLSearchParams(location.hash.slice(1));
  const key = address().get("key");
  const fail = (id) => {
    document.getElementById(id).hidden = false;
  };
  addEventListener("hashchange", () => address().get("key") !== key && location.reload());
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
  function scroll() {
    const target = frame.contentDocument.getElementById(address().get("at"));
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
    const wanted = address().get("page");
    const page = wanted?.endsWith(".html") && files.has(wanted) ? wanted : "index.html";
    if (frame?.dataset.page === page) return scroll();
    // A new frame each time, since loading into the old one would add a second step to the browser's history.
    frame = Object.assign(document.createElement("iframe"), { srcdoc: standalone(page), title: document.title });
    frame.dataset.page = page;
    frame.addEventListener("load", ({ target }) => {
      target.contentDocument.addEventListener("click", follow);
      target.dataset.ready = "";
      scroll();
    });
    document.querySelector("main").replaceChildren(frame);
  }
  addEventListener("hashchange", show);
  show();
})();
