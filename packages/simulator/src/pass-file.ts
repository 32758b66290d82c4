import { loggedPass } from './faults/inject';
import { rawFile } from './irkutsk/raw-file';
import { textFile } from './irkutsk/text-file';
import { recordPass } from './record-pass';
import type { Pass, Simulation } from './simulation';

export interface PassFile {
  /** The content, in pieces that are made as they are asked for. */
  pieces: Iterable<string | Buffer>;
  samples: number;
  faults: object[];
}

export function passFile(simulation: Simulation, pass: Pass): PassFile {
  const { format = 'csv' } = simulation.settings;
  if (format === 'csv') {
    const { text, ...logged } = loggedPass(simulation, pass);
    return { pieces: [text], ...logged };
  }
  const samples = recordPass(simulation, pass);
  const pieces = format === 'ise' ? rawFile(simulation, pass, samples) : [textFile(samples)];
  return { pieces, samples: samples.power.length, faults: [] };
}
