// The Irkutsk radar's raw files. Sounding and passive ones share a layout, and are read in different ways.
import { basename } from 'node:path';
import { InputError } from '@driftbeam/core';
import { isJump } from '../irkutsk/clock-jumps';
import { forEachIseRecord } from '../irkutsk/ise-records';
import { HALF_HORNS, readPassive } from '../irkutsk/passive';
import { Scanning } from '../irkutsk/scanning';
import { readSounding } from '../irkutsk/sounding';
import { tracking } from '../irkutsk/tracking';
import { type IngestOptions, setting } from '../options';
import type { Reader, ReaderInput } from '../reader';

/** YYYYMMDD_HHMM_f1_f2_f3_f4. A passive file scans if f4 is 0, but a sounding file may have 0 there too. */
const NAME = /(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)_\d+_\d+_\d+_(\d+)/;
/** A sounding file has all four receiver channels for every pulse. */
const SURVEYED_RECORDS = 16;

/** The first stamp of a passive file. Nothing for any other. */
async function passiveStartMs(input: ReaderInput): Promise<number | undefined> {
  const stampsMs: number[] = [];
  let passive = true;
  await forEachIseRecord(
    { ...input, warn() {} },
    ({ channel, header }) => {
      stampsMs.push(header.unixMs());
      passive &&= channel in HALF_HORNS;
      // A file that states no rate can only be read for its mean power, which a chosen channel asks for.
      passive &&= header.samplingKhz > 0 || input.options.receiver_channel === undefined;
    },
    () => !passive || stampsMs.length >= SURVEYED_RECORDS,
  );
  return passive ? stampsMs[0] : undefined;
}

async function modeOf(input: ReaderInput): Promise<IngestOptions['ise_mode']> {
  const startMs = await passiveStartMs(input);
  if (startMs === undefined) return 'sounding';
  const [year, month, day, hour, minute, f4] = (NAME.exec(basename(input.path)) ?? []).slice(1).map(Number);
  const aheadMs = startMs - Date.UTC(year, month - 1, day, hour, minute);
  if (aheadMs > 0 && isJump(aheadMs)) {
    input.warn(
      'clock-jump',
      "the first stamp is 8 hours later than the time in the file's name, so the clock may have jumped to Irkutsk time. If it never jumps back, leave the file out.",
    );
  }
  if (f4 !== undefined) return f4 === 0 ? 'scanning' : 'tracking';
  const cause = 'this is a passive recording, and only its original name says whether it scans or tracks';
  const remedy = `Name it YYYYMMDD_HHMM_f1_f2_f3_f4.ISE again, or add ${setting('ise_mode', 'scanning')} or ${setting('ise_mode', 'tracking')}`;
  if (input.options.receiver_channel === undefined) throw new InputError(cause, { file: input.path, remedy });
  input.warn(
    'passive-as-sounding',
    `${cause}. It is read for each record's mean power, which blurs the beam. ${remedy}`,
  );
  return 'sounding';
}

export const readIse: Reader = async (input, samples) => {
  const mode = input.options.ise_mode ?? (await modeOf(input));
  if (mode === 'sounding') return readSounding(input, samples);
  return readPassive(input, samples, mode === 'scanning' ? new Scanning(input) : tracking);
};
