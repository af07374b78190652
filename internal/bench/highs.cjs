// Solves an LP file with the WebAssembly build of HiGHS, and prints its log.
// Usage: node highs.cjs MODEL.lp SECONDS, or node highs.cjs --version
// @ts-check
"use strict";

const fs = require("node:fs");
const path = require("node:path");

/** @type {typeof import("highs").default} */
const loadHighs = /** @type {never} */ (require("highs"));

/**
 * @param {string} file the model, in LP format
 * @param {number} seconds the time limit
 * @returns {Promise<void>}
 */
async function solve(file, seconds) {
  const highs = await loadHighs({ print: console.log, printErr: console.error });
  highs.withModel({ format: "lp", data: fs.readFileSync(file, "utf8") }, (model) => {
    model.options.set({ time_limit: seconds, mip_rel_gap: 0 });
    const began = performance.now();
    model.run();
    // The log's own line is rounded to hundredths; the last one counts.
    console.log(`  Timing ${((performance.now() - began) / 1000).toFixed(6)}`);
  });
}

/** @returns {Promise<void>} */
async function showVersion() {
  const manifest = path.join(path.dirname(require.resolve("highs")), "..", "package.json");
  /** @type {{version: string}} */
  const installed = JSON.parse(fs.readFileSync(manifest, "utf8"));
  console.log((await loadHighs()).version.string, installed.version);
}

if (process.argv[2] === "--version") {
  showVersion();
} else {
  solve(process.argv[2], Number(process.argv[3]));
}
