// The Irkutsk radar's raw files. Sounding and passive ones share a layout, and are read in different ways.
import { basename } from 'node:path';
import { InputError } from '@driftbeam/core';
import { forEachIseRecord } from '../irkutsk/ise-records';
import { HALF_HORNS, readPassive } from '../irkutsk/passive';
import { Scanning } from '../irkutsk/scanning';
import { readSounding } from '../irkutsk/sounding';
import { tracking } from '../irkutsk/tracking';
import { type IngestOptions, setting } from '../options';
import type { Reader, ReaderInput } from '../reader';

/** YYYYMMDD_HHMM_f1_f2_f3_f4. A passive file scans if f4 is 0, but a sounding file may have 0 there too. */
const NAME = /\d{8}_\d{4}_\d+_\d+_\d+_(\d+)(?!\d)/;
/** A sounding file has all four receiver channels for every pulse. */
const SURVEYED_RECORDS = 16;

async function isPassive(input: ReaderInput): Promise<boolean> {
  let [records, passive] = [0, true];
  await forEachIseRecord(
    { ...input, warn() {} },
    ({ channel, header }) => {
      records++;
      passive &&= channel in HALF_HORNS;
      // A file that states no rate can only be read for its mean power, which a chosen channel asks for.
      passive &&= header.samplingKhz > 0 || input.options.receiver_channel === undefined;
    },
    () => !passive || records >= SURVEYED_RECORDS,
  );
  return passive && records > 0;
}

async function modeOf(input: ReaderInput): Promise<IngestOptions['ise_mode']> {
  if (!(await isPassive(input))) return 'sounding';
  const [, f4] = NAME.exec(basename(input.path)) ?? [];
  if (f4) return Number(f4) === 0 ? 'scanning' : 'tracking';
  throw new InputError('this is a passive recording, and only its original name says whether it scans or tracks', {
    file: input.path,
    remedy: `Name it YYYYMMDD_HHMM_f1_f2_f3_f4.ISE again, or add ${setting('ise_mode', 'scanning')} or ${setting('ise_mode', 'tracking')}`,
  });
}

export const readIse: Reader = async (input, samples) => {
  const mode = input.options.ise_mode ?? (await modeOf(input));
  if (mode === 'sounding') return readSounding(input, samples);
  return readPassive(input, samples, mode === 'scanning' ? new Scanning(input) : tracking);
};
