// A pass as the Irkutsk radar's raw passive file: for each half-horn, records of noise that has the pass's spectra.
import { streamOf } from '../disturbances';
import type { Random } from '../random';
import type { Samples } from '../samples';
import type { Pass, Simulation } from '../simulation';
import { filterPower } from '../tracking';
import { inverseFft } from './inverse-fft';

const { floor, max, min, round, sqrt } = Math;

/** As on receiver channels 1 and 3 of the one public file. */
const RECORD_SAMPLES = 2048;
/** A working value that holds the filter's 800 kHz. */
const SAMPLING_KHZ = 1000;
/** Working values, in counts: the background's rms on I and Q together, and the receiver's offset on each. */
const [BACKGROUND_COUNTS, OFFSET_COUNTS] = [300, 20];
const RECEIVER_CHANNELS = [1, 3];
const BLOCK = { recordHeader: 1, samples: 2, fileHeader: 3 };

function block(type: number, payload: Int16Array | Uint16Array): Buffer {
  const prefix = Buffer.from('ORDA\0\0\0\0\0');
  prefix.writeUInt8(type, 4);
  prefix.writeUInt32LE(payload.byteLength, 5);
  return Buffer.concat([prefix, Buffer.from(payload.buffer)]);
}

const header = (type: number, values: Record<number, number>): Buffer =>
  block(type, Uint16Array.from(Object.entries(values).flat(), Number));

function recordHeader(channel: number, timeUnixS: number, labelKhz: number, feed: number): Buffer {
  const time = new Date(round(1000 * timeUnixS));
  const frequencyCode = feed === 1 ? 16 : 20;
  return header(BLOCK.recordHeader, {
    7: channel,
    9: time.getUTCFullYear(),
    10: 256 * (time.getUTCMonth() + 1) + time.getUTCDate(),
    11: 256 * time.getUTCMinutes() + time.getUTCHours(),
    12: time.getUTCSeconds(),
    13: time.getUTCMilliseconds(),
    [frequencyCode]: labelKhz % 65536,
    [frequencyCode + 1]: labelKhz >> 16,
  });
}

/** Gives I and then Q of noise whose power is given in bins about the tuning, with the filter in it. */
function noiseMaker(bins: number, binKhz: number, random: Random): (power: (bin: number) => number) => Int16Array {
  const transform = inverseFft(RECORD_SAMPLES);
  const [re, im] = [new Float64Array(RECORD_SAMPLES), new Float64Array(RECORD_SAMPLES)];
  const offsetsKhz = re.map((_, k) => (SAMPLING_KHZ * (k < re.length / 2 ? k : k - re.length)) / re.length);
  const places = offsetsKhz.map((offsetKhz) => max(0, min(offsetKhz / binKhz + (bins - 1) / 2, bins - 1)));
  const filter = offsetsKhz.map((offsetKhz) => (filterPower(offsetKhz / 1000) * BACKGROUND_COUNTS ** 2) / re.length);
  const binFilter = Array.from({ length: bins }, (_, bin) => filterPower(((bin - (bins - 1) / 2) * binKhz) / 1000));
  return (power) => {
    // The filter's edges are too steep to interpolate, so it is taken out and put back. The end bins are repeated.
    const flat = binFilter.map((passed, bin) => power(bin) / passed);
    const padded = Float64Array.of(flat[0], ...flat, flat[bins - 1], flat[bins - 1]);
    for (let k = 0; k < RECORD_SAMPLES; k++) {
      const bin = floor(places[k]);
      const mean = filter[k] * max(0, catmullRom(padded, bin, places[k] - bin));
      // Marsaglia's polar method gives both parts of a complex normal value at once.
      let x, y, squared;
      do {
        x = random.uniform(-1, 1);
        y = random.uniform(-1, 1);
        squared = x * x + y * y;
      } while (squared >= 1);
      const scale = sqrt((-mean * Math.log(squared)) / squared);
      re[k] = scale * x;
      im[k] = scale * y;
    }
    transform(re, im);
    const iq = new Int16Array(2 * RECORD_SAMPLES);
    for (let n = 0; n < RECORD_SAMPLES; n++) {
      // The signal is I - iQ.
      iq[n] = digitised(re[n]);
      iq[RECORD_SAMPLES + n] = digitised(-im[n]);
    }
    return iq;
  };
}

const digitised = (counts: number): number => max(-32_768, min(floor(counts + OFFSET_COUNTS + 0.5), 32_767));

/** Between the second and the third of four values from `first` on. A straight line would widen the beam. */
function catmullRom(values: Float64Array, first: number, t: number): number {
  const a = values[first];
  const b = values[first + 1];
  const c = values[first + 2];
  const d = values[first + 3];
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** The file, a record at a time. In a scan each record is labelled with the next one's tuning. */
export function* rawFile({ settings }: Simulation, pass: Pass, samples: Samples): Generator<Buffer> {
  const bins = pass.samplesAtOnce;
  const noise = noiseMaker(bins, settings.tracking_bin_khz, streamOf(settings, pass, 'raw noise'));
  const aheadS = settings.tracking ? 0 : pass.interval_s;
  yield header(BLOCK.fileHeader, { 3: RECORD_SAMPLES, 30: SAMPLING_KHZ });
  for (let first = 0; first < samples.power.length; first += bins * RECEIVER_CHANNELS.length) {
    const timeUnixS = samples.time_unix_s[first];
    const labelKhz = round(1000 * (pass.tuningMhz?.(timeUnixS - pass.clockErrorS + aheadS) ?? NaN));
    yield Buffer.concat(
      RECEIVER_CHANNELS.flatMap((channel, horn) => [
        recordHeader(channel, timeUnixS, labelKhz, pass.feed),
        block(
          BLOCK.samples,
          noise((bin) => samples.power[first + RECEIVER_CHANNELS.length * bin + horn]),
        ),
      ]),
    );
  }
}
