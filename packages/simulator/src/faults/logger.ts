// Faults of the logged pointing and frequency, and of the file itself.
import { RAD_PER_DEG } from '@driftbeam/core';
import { change, type FaultKind, type Log, logUniform, oneOf, type Scene } from './fault';

const HZ_PER_MHZ = 1e6;

/** A fixed antenna's file gains the two columns. */
function pointingColumns({ samples }: Log, { pointing }: Scene): Float64Array[] {
  const constant = (angleDeg = NaN): Float64Array => new Float64Array(samples.power.length).fill(angleDeg);
  return [
    (samples.pointing_azimuth_deg ??= constant(pointing?.azimuth_deg)),
    (samples.pointing_elevation_deg ??= constant(pointing?.elevation_deg)),
  ];
}

function misreadFrequency({ samples }: Log, errorHz: (sample: number) => number): void {
  change(samples.frequency_mhz, (frequencyMhz, i) => Math.round(HZ_PER_MHZ * frequencyMhz + errorHz(i)) / HZ_PER_MHZ);
}

export const LOGGER_FAULTS = {
  'failed-polls': {
    acts: 'logger',
    needsPointing: true,
    size: { unit: 'of the rows', draw: (random) => logUniform(random, 0.005, 0.3) },
    inject(log, { size, random, note }, scene) {
      const loggedAs = oneOf(random, [-1, -999]);
      const failed = Array.from(log.samples.power, () => random.uniform() < size);
      for (const angles of pointingColumns(log, scene)) change(angles, (angle, i) => (failed[i] ? loggedAs : angle));
      note({ logged_as: loggedAs });
    },
  },
  'pointing-radians': {
    acts: 'receiver',
    needsPointing: true,
    inject(log, _injection, scene) {
      for (const angles of pointingColumns(log, scene)) change(angles, (angleDeg) => angleDeg * RAD_PER_DEG);
      log.style.pointingHeadings = 'azimuth,elevation';
    },
  },
  'frequency-jitter': {
    acts: 'logger',
    size: { unit: 'Hz rms', draw: (random) => logUniform(random, 0.5, 50) },
    inject: (log, { size, random }) => misreadFrequency(log, () => size * random.normal()),
  },
  'frequency-creep': {
    acts: 'logger',
    // The Earth's turning changes a Doppler correction by up to 0.4 parts in a million an hour.
    size: {
      unit: 'parts in a million over the recording',
      signed: true,
      draw: (random) => logUniform(random, 0.02, 2) * oneOf(random, [1, -1]),
    },
    inject(log, { size }, { timesUnixS, durationS }) {
      const trueMhz = log.samples.frequency_mhz;
      misreadFrequency(log, (i) => (size * trueMhz[i] * (timesUnixS[i] - timesUnixS[0])) / durationS);
    },
  },
  'torn-row': {
    acts: 'disk',
    place: 'anywhere',
    size: { unit: 's lost', draw: (random, { intervalS, durationS }) => logUniform(random, intervalS, durationS / 10) },
    inject({ damage }, { first, size, random }, { timesUnixS, receivers }) {
      const lost = timesUnixS.filter((timeUnixS, i) => i > first && timeUnixS < timesUnixS[first] + size).length;
      const [keptShare, lineEnd] = [random.uniform(), oneOf(random, ['', '\n'])];
      damage.push((rows) => {
        const row = first / receivers;
        rows[row] = rows[row].slice(0, 1 + Math.floor(keptShare * (rows[row].length - 2))) + lineEnd;
        rows.fill('', row + 1, row + 1 + Math.floor(lost / receivers));
      });
    },
  },
  'zero-bytes': {
    acts: 'disk',
    place: 'anywhere',
    size: { unit: 'bytes', draw: (random) => Math.round(logUniform(random, 8, 8192)) },
    inject({ damage }, { first, size }, { receivers }) {
      damage.push((rows) => (rows[first / receivers] = '\0'.repeat(size) + rows[first / receivers]));
    },
  },
} satisfies Record<string, FaultKind>;
