#!/usr/bin/env node
// Measures what `calibrate` makes of simulated recordings with a fault, with none, and with no source.
// Usage: tools/faults.mjs [--mode faults|sound|noise] [--runs 300] [--seed FIRST] [--jobs 2] [--antenna radar|dish|both]
//                         [--kind KIND]... [--keep DIR] [--rows FILE] [--bin FILE] [--spawn]
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { readFlags, text } from './coverage-parts/running.mjs';
import { KINDS, OF_POINTING } from './faults-parts/causes.mjs';
import { TABLES } from './faults-parts/tables.mjs';
import { MODES } from './faults-parts/trials.mjs';
import { withBundle } from './source-bundle.mjs';

/** Success, a fault in the input, and data that support no figure. */
const PROPER_EXITS = [0, 2, 3];
const SIMULATOR = "export * from '@driftbeam/simulator'; export { loadAntenna } from '@driftbeam/core';";

const flags = readFlags(
  { mode: text('faults'), antenna: text('both'), kind: { type: 'string', multiple: true }, spawn: { type: 'boolean' } },
  (values) => {
    const { mode, antenna, kind: kinds = [] } = values;
    if (!MODES.includes(mode)) throw new Error(`--mode takes one of ${MODES.join(', ')}`);
    if (!['radar', 'dish', 'both'].includes(antenna)) throw new Error('--antenna takes radar, dish or both');
    for (const kind of kinds) {
      if (mode !== 'faults') throw new Error('--kind needs --mode faults');
      if (!KINDS.includes(kind)) throw new Error(`--kind takes one of ${KINDS.join(', ')}`);
      if (antenna === 'radar' && OF_POINTING.includes(kind)) throw new Error(`${kind} needs a dish`);
    }
    values.runs ??= mode === 'noise' ? '1000' : '300';
  },
);

const rows = [];
let started = 0;

async function work(simulatorUrl) {
  const worker = new Worker(new URL('faults-parts/worker.mjs', import.meta.url), {
    workerData: { flags, simulatorUrl },
  });
  try {
    while (started < flags.runs) {
      const index = started++;
      worker.postMessage(flags.seed + index);
      [rows[index]] = await once(worker, 'message');
    }
  } finally {
    await worker.terminate();
  }
}

await withBundle(SIMULATOR, (url) => Promise.all(Array.from({ length: flags.jobs }, () => work(url))));
if (flags.rows) writeFileSync(flags.rows, `${JSON.stringify(rows, null, 2)}\n`);
const complaints = [
  TABLES[flags.mode](rows),
  ...rows.map(
    ({ seed, exit, message }) => !PROPER_EXITS.includes(exit) && `seed ${seed} ended with exit ${exit}: ${message}`,
  ),
];
for (const complaint of complaints.filter(Boolean)) {
  console.error(`error: ${complaint}`);
  process.exitCode = 1;
}
