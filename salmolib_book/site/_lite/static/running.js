// Starts Python and runs the chapter, saying all the while how far it has got.
import { part, say } from "./bar.js";

const STARTING = "Starting Python…";
const FAILED = "Python did not start. Check your connection, and reload this page.";
const WORKING = "Python is working… If it never ends, press ■ Stop to reload. Your edits are kept.";
const READY = "Ready. Edit any cell, and press Shift+Enter to run it.";

function followDownload(fail) {
  const total = Number(document.documentElement.dataset.runtimeBytes);
  const files = new Map();
  const news = new BroadcastChannel(new URL("..", import.meta.url).href);
  news.onmessage = ({ data }) => {
    if (data.failed) return fail();
    files.set(data.url, data);
    const bytes = [...files.values()].reduce((sum, file) => sum + file.bytes, 0);
    if ([...files.values()].every((file) => file.done)) return say(STARTING, { busy: true });
    const count = `${Math.floor((100 * bytes) / total)}%`;
    say("Downloading Python, this once. Read on meanwhile.", { busy: true, count });
  };
  return news;
}

async function answers(kernel) {
  const reply = await kernel.requestExecute({ code: "", silent: true, store_history: false }).done;
  return reply.content.status === "ok";
}

// Jupyter's own command would scroll to the end of the chapter.
async function runAll(panel) {
  const cells = panel.content.widgets.filter((cell) => cell.model.type === "code");
  const runs = cells.map((cell) => cell.constructor.execute(cell, panel.sessionContext));
  runs.forEach((run) => run.catch(() => {}));
  for (const [index, run] of runs.entries()) {
    say("Running the chapter…", { busy: true, count: `cell ${index + 1} of ${runs.length}` });
    const reply = await run.catch(() => null);
    if (reply?.content.status === "error") {
      cells[index].node.scrollIntoView();
      return say("A cell stopped with an error. Mend it, then press Run all.");
    }
  }
  say(READY);
}

function showSlowWork(session, isRunningAll) {
  let timer;
  session.statusChanged.connect((_, status) => {
    clearTimeout(timer);
    if (isRunningAll()) return;
    if (status !== "idle") timer = setTimeout(() => say(WORKING, { busy: true }), 600);
    else if (part("bar").classList.contains("busy")) say(READY);
  });
}

// A browser cannot interrupt Python, so Stop starts the page again. Edited code waits to be run.
function reloadOnStop(app, panel) {
  app.commands.commandExecuted.connect(async (_, { id }) => {
    if (!/interrupt/.test(id) || !part("bar").classList.contains("busy")) return;
    await panel.context.save();
    if (panel.model.dirty) say("To stop Python, download your notebook and reload this page.");
    else location.reload();
  });
}

export async function startPython(app, panel, { thenRun }) {
  say(STARTING, { busy: true });
  const session = panel.sessionContext;
  const started = await new Promise((resolve) => {
    const news = followDownload(() => finish(false));
    const finish = (outcome) => (news.close(), resolve(outcome));
    session.ready.then(() => answers(session.session.kernel)).then(finish, () => finish(false));
  });
  if (!started) return say(FAILED);

  const button = part("run");
  button.onclick = async () => {
    button.disabled = true;
    await runAll(panel);
    button.disabled = false;
  };
  button.hidden = false;
  reloadOnStop(app, panel);
  showSlowWork(session, () => button.disabled);
  // A reader's own code might never end, so it waits to be asked.
  if (thenRun) button.click();
  else say("Ready. Press Run all to bring back the figures.");
}
