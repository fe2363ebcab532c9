// Runs the circuits of exported plans on qsharp-lang: node run.js FOLDER...
// Each folder gets result.json, a dictionary of counts for each row of its settings.csv, with bit 0 leftmost.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const library = new URL("node_modules/qsharp-lang/", import.meta.url);
const qsharp = await import(new URL("dist/node.js", library));
await qsharp.loadWasmModule(readFileSync(new URL("lib/web/qsc_wasm_bg.wasm", library)));
const compiler = await qsharp.getCompiler();

async function run(file, shots) {
  const events = new qsharp.QscEventTarget(true);
  const program = { sources: [[file, readFileSync(file, "utf8")]], languageFeatures: [], projectType: "openqasm", profile: "unrestricted" };
  await compiler.run(program, "", shots, events);
  const counts = {};
  for (const shot of events.getResults()) {
    if (!shot.success) throw new Error(`${file}: ${shot.result.message}`);
    const outcome = shot.result.match(/Zero|One/g).map((bit) => (bit === "One" ? 1 : 0)).join("");
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  return counts;
}

for (const folder of process.argv.slice(2)) {
  const results = [];
  for (const row of readFileSync(join(folder, "settings.csv"), "utf8").trim().split("\n").slice(1)) {
    const [, , shots, file] = row.split(",");
    results.push(await run(join(folder, file), Number(shots)));
  }
  writeFileSync(join(folder, "result.json"), JSON.stringify(results));
}
