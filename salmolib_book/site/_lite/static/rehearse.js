// Deno runs this during a build, with the options for python.js as its argument.
const { args, readTextFileSync, writeFileSync } = Deno;
const read = (address) => readTextFileSync(new URL(address, import.meta.url));
const options = JSON.parse(args[0]);

// Pass for a browser's worker, so that Python starts just as it will for a reader.
delete globalThis.Deno;
delete globalThis.process;
globalThis.importScripts = (address) => (0, eval)(read(address));
importScripts("python.js");

const pyodide = await loadPyodide(options);
pyodide.runPython(read("rehearse.py"));
writeFileSync("bytecode.zip", pyodide.FS.readFile("bytecode.zip"));
