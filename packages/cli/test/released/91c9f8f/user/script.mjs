// A user's script on the library. It runs in the folder above, and prints what it finds as JSON.
import { readdirSync } from 'node:fs';
import { callStage, FLAG, InputError, loadResult, readColumns, readRows, runPipeline, tables } from 'driftbeam';

const stored = loadResult('calibrations/scanned-joint');

const events = [];
await runPipeline('user/pipeline.yaml', { out: 'from-script', set: ['detector.exponent=1'] }).forEach((event) => {
  events.push(event);
});

const [file] = readdirSync('recordings/pointed').sort();
const ingested = await callStage('ingest', {}, { options: { files: `recordings/pointed/${file}` } });
const corrected = await callStage('./user/stage.mjs', ingested, { options: { exponent: 0.5 } });
const sky = await callStage('ephemeris', ingested, { antenna: 'user/dish.yaml' });
const refusal = await callStage('scan-law', {}).catch((error) => error);

const exact = {
  storedWidthDeg: stored.calibration.beam.scan_width_deg.value,
  storedScanDeg: [156.5, 157.359375].map((frequencyMhz) => stored.scanDeg(frequencyMhz)),
  storedCovers: [140, 157].map((frequencyMhz) => stored.covers(frequencyMhz)),
  steps: events.flatMap((event) => (event.type === 'step' ? [event.name] : [])).sort(),
  lastEvent: events.at(-1).type,
  firstTimeUnixS: readColumns(tables.samples, ingested.samples).time_unix_s[0],
  peakPower: Math.max(...readColumns(tables.samples, corrected.samples).power),
  sources: readRows(tables.passes, sky.passes).map(({ source }) => source),
  saturatedBit: FLAG.saturated,
  refusedAsInput: refusal instanceof InputError,
};
console.log(JSON.stringify({ exact, refitted: loadResult('from-script').calibration.beam }));
