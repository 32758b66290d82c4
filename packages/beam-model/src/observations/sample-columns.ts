// A pass's samples, in order of time. They lie in memory that every thread of the fit can read.

export interface SampleColumns {
  channel: Int32Array;
  /** The time, from -1 to 1. */
  tau: Float32Array;
  /** The power over its channel's level. */
  power: Float32Array;
  /** The source's direction after the nominal turn and before the tilt: x1, y1, z1 in equation 9 of Medvedev et al. */
  x: Float32Array;
  y: Float32Array;
  z: Float32Array;
  temperatureC?: Float32Array;
  /** In a tracking pass: the bin, and the frequency over the lowest channel's, in steps between the channels. */
  bin?: Int32Array;
  frequencySteps?: Float32Array;
  /** Under a structured sky: where the beam lies among the stars, from the source, in beam widths. */
  skyU?: Float32Array;
  skyV?: Float32Array;
  /** What each survey shows through the beam, over its mean for the source. The surveys of one sample lie together. */
  surveys?: Float32Array;
}

const NAMES = [
  'channel',
  'tau',
  'power',
  'x',
  'y',
  'z',
  'temperatureC',
  'bin',
  'frequencySteps',
  'skyU',
  'skyV',
  'surveys',
] as const;

export const newFloats = (count: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * count));
export const newIntegers = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));

export function takeSamples(columns: SampleColumns, rows: Int32Array): SampleColumns {
  const entries = NAMES.flatMap((name) => {
    const from = columns[name];
    if (!from) return [];
    const width = from.length / columns.tau.length;
    const into = (from instanceof Int32Array ? newIntegers : newFloats)(width * rows.length);
    for (let at = 0; at < into.length; at++) into[at] = from[rows[(at / width) | 0] * width + (at % width)];
    return [[name, into]];
  });
  return Object.fromEntries(entries) as SampleColumns;
}
