import { formatUtc } from '@driftbeam/core';
import { Random } from '../random';
import { recordPass, transitOf } from '../record-pass';
import { recordingCsv } from '../recording-csv';
import type { Samples } from '../samples';
import type { Pass, Simulation } from '../simulation';
import { type FaultKind, type Log, oneOf, ORDER, type Scene } from './fault';
import { KINDS } from './kinds';

const DIODE_PERIODS_ROWS = [2, 2, 2, 3, 4, 5, 10];
/** A second source is drawn this many half-power widths from the first. Any closer, it is only a larger source. */
const FLANK_WIDTHS = [0.5, 1.5] as const;

function sceneOf(simulation: Simulation, pass: Pass, samples: Samples): Scene {
  const { antenna, receivers, settings } = simulation;
  const timesUnixS = samples.time_unix_s.map((timeUnixS) => timeUnixS - pass.clockErrorS);
  return {
    ...transitOf(simulation, pass),
    timesUnixS,
    receivers: receivers.length,
    intervalS: pass.interval_s,
    cycleS: (pass.interval_s * pass.frequencies_mhz.length) / pass.samplesAtOnce,
    durationS: pass.duration_s,
    noise: settings.noise,
    pointing: antenna.kind === 'pointed' ? antenna.pointing : undefined,
  };
}

/** Half the places are anywhere, and half within a width of the peak, where a fault does most harm. */
function drawPlace(random: Random, { place }: FaultKind, { timesUnixS, peakUnixS, widthS }: Scene): number {
  if (place === 'anywhere' && random.uniform() < 0.5) return random.uniform();
  const widths = place === 'flank' ? random.uniform(...FLANK_WIDTHS) * oneOf(random, [1, -1]) : random.uniform(-1, 1);
  return timesUnixS.filter((timeUnixS) => timeUnixS < peakUnixS + widths * widthS).length / timesUnixS.length;
}

/** The text of a pass's file, and the truth of each fault in it. */
export function loggedPass(simulation: Simulation, pass: Pass): { text: string; samples: number; faults: object[] } {
  const { seed, faults: wanted = [] } = simulation.settings;
  const log: Log = { samples: recordPass(simulation, pass), style: {}, damage: [] };
  const due = wanted
    .map((fault, index) => ({ ...fault, index }))
    .filter((fault) => (fault.pass ?? pass.number) === pass.number)
    .sort((a, b) => ORDER.indexOf(KINDS[a.kind].acts) - ORDER.indexOf(KINDS[b.kind].acts));
  let scene: Scene | undefined;
  const faults = due.map((fault) => {
    scene ??= sceneOf(simulation, pass, log.samples);
    const kind = KINDS[fault.kind];
    // A logger keeps its habits from pass to pass, so only the place and the details differ between them.
    const stream = (...purpose: (string | number)[]): Random => new Random(seed, fault.kind, fault.index, ...purpose);
    const size = fault.size ?? Number(kind.size?.draw(stream('size'), scene).toPrecision(4));
    const labelled = fault.labelled ?? stream('label').uniform() < 0.5;
    const everyRows = fault.every_rows ?? oneOf(stream('period'), DIODE_PERIODS_ROWS);
    const rows = scene.timesUnixS.length / scene.receivers;
    const at = fault.at ?? drawPlace(stream('place', pass.number), kind, scene);
    const row = Math.min(Math.max(Math.round(at * rows), 1), rows - 1);
    const first = row * scene.receivers;
    const details = {};
    const note = (drawn: object): void => void Object.assign(details, drawn);
    kind.inject(log, { size, first, labelled, everyRows, random: stream(pass.number), note }, scene);
    const timeUnixS = scene.timesUnixS[first];
    return {
      kind: fault.kind,
      ...(kind.place && {
        at: row / rows,
        time_utc: formatUtc(timeUnixS),
        widths_from_peak: (timeUnixS - scene.peakUnixS) / scene.widthS,
      }),
      ...(kind.size && { size, size_unit: kind.size.unit }),
      ...(kind.mayBeLabelled && { labelled }),
      ...(kind.periodic && { every_rows: everyRows }),
      ...details,
    };
  });
  const { heading, rows } = recordingCsv(log.samples, log.style);
  for (const damage of log.damage) damage(rows);
  return { text: heading + rows.join(''), samples: log.samples.power.length, faults };
}
