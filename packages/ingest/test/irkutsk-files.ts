// Small passive recordings of the Irkutsk radar, and a way to read them from memory.
import { binaryReaderFor } from '../src/binary';
import { irkutskTextReaderFor } from '../src/irkutsk/text-log';
import { SampleBuilder } from '../src/sample-builder';
import { iseBlock } from './binary-files';

export const START_MS = Date.parse('2017-11-20T23:59:30Z');

export interface PassiveRecord {
  afterS: number;
  labelKhz: number;
  /** Of the one tone in the record, from its tuning. */
  toneKhz: number;
  reverse?: boolean;
}

/** The tone's amplitude is 1000 on the upper half-horn and 500 on the lower, beside an offset of 200. */
export function passiveFile(records: PassiveRecord[], { samplingKhz = 1000, samples = 256 } = {}) {
  const blocks = records.flatMap(({ afterS, labelKhz, toneKhz, reverse }) => {
    const at = new Date(START_MS + 1000 * afterS);
    const date = [9, at.getUTCFullYear(), 10, 256 * (at.getUTCMonth() + 1) + at.getUTCDate()];
    const time = [11, 256 * at.getUTCMinutes() + at.getUTCHours(), 12, at.getUTCSeconds(), 13, at.getUTCMilliseconds()];
    const label = [reverse ? 20 : 16, labelKhz % 65536, reverse ? 21 : 17, labelKhz >> 16];
    const phases = Array.from({ length: samples }, (_, n) => (2 * Math.PI * toneKhz * n) / samplingKhz);
    const iq = [...phases.map(Math.cos), ...phases.map((phase) => -Math.sin(phase))];
    return [1, 3].flatMap((channel) => [
      iseBlock(1, [7, channel, ...date, ...time, ...label]),
      iseBlock(
        2,
        iq.map((value) => Math.round(200 + (2000 / (channel + 1)) * value)),
      ),
    ]);
  });
  return Buffer.concat([iseBlock(3, [30, samplingKhz]), ...blocks]);
}

export async function readIrkutsk(path: string, bytes: Buffer, options = {}) {
  const warnings: string[] = [];
  const builder = new SampleBuilder();
  const input = {
    path,
    options: { files: path, ...options },
    async *chunks() {
      for (let at = 0; at < bytes.length; at += 1501) yield bytes.subarray(at, at + 1501);
    },
    bytes: async () => bytes,
    warn: (code: string) => void warnings.push(code),
    progress: async () => {},
  };
  const taken = await (binaryReaderFor(bytes, path) ?? irkutskTextReaderFor(bytes, path))?.(input, builder);
  return { ...builder.finish(path), warnings, taken };
}
