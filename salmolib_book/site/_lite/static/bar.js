// The bar above the notebook, which says what is happening.

export const part = (name) => document.getElementById(`book-${name}`);

// The count changes too often to be read aloud, so it stands outside the status.
export function say(text, { busy = false, count = "" } = {}) {
  if (part("status").textContent !== text) part("status").textContent = text;
  part("count").textContent = count;
  part("bar").classList.toggle("busy", busy);
}

export function showKept(what, path) {
  const link = part("kept").querySelector("a");
  link.href = `../notebooks/index.html?path=${encodeURIComponent(path)}`;
  link.textContent = path.split("/").pop();
  part("kept").firstChild.textContent = what;
  part("kept").hidden = false;
}

// Jupyter fills the window, and lays itself out again only when the window changes size.
new ResizeObserver(() => {
  document.body.style.setProperty("--book-bar", `${part("bar").offsetHeight}px`);
  dispatchEvent(new Event("resize"));
}).observe(part("bar"));
