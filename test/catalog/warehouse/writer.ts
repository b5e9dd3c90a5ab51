// Another process that writes to the table: node writer.mjs warehouse mode ids [step]
// Each of the comma-separated ids is one write of it and the next. At the given step of changing the disk, it is killed.
import fs from "node:fs";
import { createTable } from "../../../src/catalog/warehouse/warehouse.js";
import { definitionOf, rowsOf, settingsFor } from "./support.js";

const [warehouse, mode, ids, fatalStep] = process.argv.slice(2);
let step = 0;
for (const name of ["renameSync", "unlinkSync"]) {
  const original = fs[name];
  fs[name] = (...args) => (++step === Number(fatalStep) ? process.kill(process.pid, "SIGKILL") : original(...args));
}
const settings = settingsFor(warehouse);
for (const id of ids.split(",").map(Number))
  await createTable(definitionOf(settings), rowsOf([id, id + 1]), mode, settings);
