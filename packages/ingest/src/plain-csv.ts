import { InputError } from '@driftbeam/core';
import { forEachLine, type LineVisitor } from './lines';
import { marksNoReading, parseNumber } from './parse-number';
import { parseIsoUtc } from './parse-time';
import type { Reader, ReaderInput } from './reader';
import { Sample, type SampleBuilder } from './sample-builder';

const COMMA = 44;
const READING = ['time', 'frequency_mhz', 'power'];
const POINTING = ['azimuth_deg', 'elevation_deg'];

const quote = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);

function checkHeader(names: string[], input: ReaderInput, line: number): void {
  const wanted = POINTING.some((name) => names.includes(name)) ? [...READING, ...POINTING] : READING;
  for (const name of wanted) {
    const count = names.filter((other) => other === name).length;
    if (count === 1) continue;
    throw new InputError(`the header has ${count === 0 ? 'no column' : 'more than one column'} "${name}"`, {
      file: input.path,
      line,
      remedy: `Start the file with the line ${READING.join(',')}, and add ${POINTING.join(',')} if it has pointing.`,
    });
  }
  const unused = names.filter((name) => !wanted.includes(name));
  if (unused.length > 0) input.warn('unused-columns', `these columns are not read: ${unused.map(quote).join(', ')}.`);
}

function rowReader(names: string[], file: string, samples: SampleBuilder): LineVisitor {
  const [time, frequency, power, azimuth, elevation] = [...READING, ...POINTING].map((name) => names.indexOf(name));
  if (azimuth >= 0) samples.keepPointing();
  const sample = new Sample();
  // Cell i runs from starts[i] up to the comma before starts[i + 1].
  const starts = new Int32Array(names.length + 1);

  const refuse = (bytes: Buffer, cell: number, line: number, remedy: string): never => {
    const text = bytes.toString('utf8', starts[cell], starts[cell + 1] - 1);
    throw new InputError(`${quote(text)} is not a valid ${names[cell]}`, { file, line, remedy });
  };
  const reading = (bytes: Buffer, cell: number, line: number): number => {
    const value = parseNumber(bytes, starts[cell], starts[cell + 1] - 1);
    if (!Number.isNaN(value) || marksNoReading(bytes, starts[cell], starts[cell + 1] - 1)) return value;
    return refuse(bytes, cell, line, 'Write a number, or leave the cell empty if there was no reading.');
  };

  return (bytes, start, end, line) => {
    let cells = 1;
    starts[0] = start;
    for (let at = start; at < end; at++) if (bytes[at] === COMMA) starts[cells++] = at + 1;
    if (cells !== names.length) {
      const remedy = 'Mend or remove the line. Numbers take a decimal point.';
      throw new InputError(`the header has ${names.length} cells and this row has ${cells}`, { file, line, remedy });
    }
    starts[cells] = end + 1;
    sample.timeUnixS = parseIsoUtc(bytes, starts[time], starts[time + 1] - 1);
    if (Number.isNaN(sample.timeUnixS)) {
      refuse(bytes, time, line, 'Write a date and time that exist, in UTC, as in 2000-04-04T01:00:38.5Z.');
    }
    sample.frequencyMhz = parseNumber(bytes, starts[frequency], starts[frequency + 1] - 1);
    if (!(sample.frequencyMhz > 0 && sample.frequencyMhz < Infinity)) {
      refuse(bytes, frequency, line, 'Write a positive number of MHz.');
    }
    sample.power = reading(bytes, power, line);
    if (azimuth >= 0) {
      sample.azimuthDeg = reading(bytes, azimuth, line);
      sample.elevationDeg = reading(bytes, elevation, line);
      if (Math.abs(sample.azimuthDeg) > 720) refuse(bytes, azimuth, line, 'Write degrees from north through east.');
      if (Math.abs(sample.elevationDeg) > 90) refuse(bytes, elevation, line, 'Write degrees, from -90 to 90.');
    }
    samples.add(sample);
  };
}

/** A header, then one sample a line: ISO time in UTC, MHz, linear power and perhaps the pointing. */
export const readPlainCsv: Reader = async (input, samples) => {
  let readRow: LineVisitor | undefined;
  await forEachLine(input, (bytes, start, end, line) => {
    if (readRow) return readRow(bytes, start, end, line);
    // trim() also takes off a byte-order mark.
    const names = bytes
      .toString('utf8', start, end)
      .split(',')
      .map((name) => name.trim());
    checkHeader(names, input, line);
    readRow = rowReader(names, input.path, samples);
  });
  return { format: 'CSV', timeBasis: 'UTC, as stamped' };
};
