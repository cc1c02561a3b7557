// JupyterLite saves a notebook in the browser, where it hides the published one for good. So an
// unedited copy is replaced when the book changes, and an edited one can be set aside.
import { part } from "./bar.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";
const DESKTOP_KERNEL = { name: "python3", display_name: "Python 3", language: "python" };

// A hash (FNV-1a) of what is written in the cells. Running a notebook leaves it as it was.
function mark(notebook) {
  const text = notebook.cells.map((cell) => [cell.source].flat().join("")).filter(Boolean).join("\0");
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return `${text.length} ${hash}`;
}

// A widget lives only as long as the Python that made it.
function forgetWidgets(model) {
  for (const cell of model.cells) {
    if (cell.outputs?.toJSON().some((output) => output.data?.[WIDGET])) cell.clearExecution();
  }
}

// On a slow computer one save can overtake another, which Jupyter takes for a change by someone else.
function saveInTurn(context) {
  const save = context.save.bind(context);
  let last = Promise.resolve();
  context.save = () => (last = last.then(save, save));
}

function download(panel) {
  const notebook = panel.model.toJSON();
  notebook.metadata.kernelspec = DESKTOP_KERNEL;
  for (const cell of notebook.cells) {
    if (cell.outputs) cell.outputs = cell.outputs.filter((output) => !output.data?.[WIDGET]);
  }
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)]));
  link.download = panel.context.path.split("/").pop();
  link.click();
}

async function setAside(contents, panel) {
  for (let number = 1; ; number++) {
    const path = panel.context.path.replace(/\.ipynb$/, `-mine-${number}.ipynb`);
    if (await contents.get(path, { content: false }).catch(() => null)) continue;
    const name = path.split("/").pop();
    await contents.save(path, { name, path, type: "notebook", format: "json", content: panel.model.toJSON() });
    return path;
  }
}

async function fetchPublished(path) {
  const folder = path.split("/").slice(0, -1).join("/");
  const fresh = (name) => fetch(new URL(`../${name}`, import.meta.url), { cache: "no-cache" });
  const listing = await fresh(`api/contents/${folder}/all.json`.replace("//", "/"));
  const isListed = listing.ok && (await listing.json()).content.some((file) => file.path === path);
  return isListed ? (await fresh(`files/${path}`)).json() : null;
}

function showKept(path) {
  const link = part("kept").querySelector("a");
  link.href = `?path=${encodeURIComponent(path)}`;
  link.textContent = path.split("/").pop();
  part("kept").hidden = false;
}

// Says whether the notebook is, after this, the published one.
export async function lookAfterCopy(app, panel) {
  const { contents } = app.serviceManager;
  const { model, context } = panel;
  const { path } = context;
  part("download").onclick = () => download(panel);
  part("download").hidden = false;
  saveInTurn(context);
  forgetWidgets(model);

  const published = await fetchPublished(path);
  if (!published) {
    const chapter = path.match(/^(.*)-mine-\d+\.ipynb$/);
    part("back").href = chapter ? `../../book/${chapter[1]}.html` : "../../index.html";
    return false;
  }
  const latest = mark(published);
  const startedFrom = new URL(`../files/${path}`, import.meta.url).href;
  const isPublished = () => mark(model.toJSON()) === latest;
  const restore = async () => {
    model.fromJSON({ ...published, metadata: model.metadata });
    await context.save();
  };
  if (!isPublished() && mark(model.toJSON()) === localStorage.getItem(startedFrom)) await restore();

  const describe = () => {
    if (isPublished()) localStorage.setItem(startedFrom, latest);
    else part("kept").hidden = true;
    part("copy").hidden = isPublished();
    part("copy-text").textContent = localStorage.getItem(startedFrom) === latest
      ? "Your edits are saved in this browser."
      : "Your edits are saved in this browser. The published version has changed since.";
  };
  context.fileChanged.connect(describe);
  describe();

  part("restore").onclick = async () => {
    part("restore").disabled = true;
    sessionStorage.setItem(startedFrom, await setAside(contents, panel));
    await restore();
    // A new Python forgets whatever the reader's code defined.
    location.reload();
  };
  const kept = sessionStorage.getItem(startedFrom);
  if (kept && isPublished()) showKept(kept);
  return isPublished();
}
