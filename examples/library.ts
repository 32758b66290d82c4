// Uses driftbeam as a library: node library.js PIPELINE RECORDING
import { callStage, defineStage, FLAG, loadResult, makeTable, readColumns, runPipeline, tables, z } from 'driftbeam';

const [pipeline, recording] = process.argv.slice(2);

// Run a pipeline, and follow its events.
await runPipeline(pipeline, { out: 'results/library' }).forEach((event) => {
  if (event.type === 'step') console.log(`${event.state} ${event.name}`);
  if (event.type === 'warning') console.warn(event.message);
});

// Load the result, and evaluate its law.
const result = loadResult('results/library');
const { reference_frequency_mhz: frequencyMhz, scan_width_deg: width } = result.calibration.beam;
console.log(`scan width: ${width.value?.toFixed(3)}°, peak at ${result.scanDeg(frequencyMhz).toFixed(3)}°`);

// Define a stage, and call it on the Arrow tables of a built-in one.
const ceiling = defineStage({
  name: 'ceiling',
  summary: 'Flags samples above a given power as saturated',
  scope: 'recording',
  options: z.strictObject({ power: z.number() }),
  needs: [tables.samples],
  gives: [tables.samples],
  run(inputs, options) {
    const samples = readColumns(tables.samples, inputs.samples);
    const flag = samples.flag.map((bits, i) => (samples.power[i] > options.power ? bits | FLAG.saturated : bits));
    return { samples: makeTable(tables.samples, { ...samples, flag }) };
  },
});

const ingested = await callStage('ingest', {}, { options: { files: recording } });
const { samples } = await callStage(ceiling, ingested, { options: { power: 6 } });
const flagged = readColumns(tables.samples, samples).flag.filter((bits) => bits !== 0);
console.log(`${samples.numRows} samples, ${flagged.length} flagged`);
