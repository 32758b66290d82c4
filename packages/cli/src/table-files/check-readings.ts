// What the stages take for granted in a table of readings, and an edit can undo.
import { type Columns, FLAG, InputError, makeTable, readColumns, SAMPLES } from '@driftbeam/core';
import type { KindedTable } from './typed-columns';

function checkTimes({ recording, time_unix_s, frequency_mhz }: Columns<typeof SAMPLES>, inOrder: boolean): void {
  const latest: number[] = [];
  time_unix_s.forEach((time, row) => {
    if (!Number.isFinite(time + frequency_mhz[row])) {
      throw new InputError(`row ${row}, counting from 0, has no time or no frequency`, {
        remedy: 'Correct or remove it.',
      });
    }
    if (!inOrder) return;
    if (time < latest[recording.codes[row]]) {
      throw new InputError(`the samples go back in time at row ${row}, counting from 0`, {
        remedy: 'Sort them: in pandas, sort_values(["recording", "time_unix_s", "frequency_mhz"]).',
      });
    }
    latest[recording.codes[row]] = time;
  });
}

/** Refuses readings with no time or out of order, and flags those with no power. Other tables pass as they are. */
export function checkReadings(given: KindedTable, warn: (message: string) => void): KindedTable {
  const { spec, table } = given;
  const shared = ['time_unix_s', 'frequency_mhz', 'power', 'flag'] as const;
  if (!shared.every((name) => spec.columns[name]?.type === SAMPLES.columns[name].type)) return given;
  const columns = readColumns(spec as typeof SAMPLES, table);
  checkTimes(columns, spec.name === SAMPLES.name);
  const flag = columns.flag.map((bits, row) => bits || (Number.isFinite(columns.power[row]) ? 0 : FLAG.missing));
  const flagged = flag.filter((bits, row) => bits !== columns.flag[row]).length;
  if (flagged === 0) return given;
  warn(`samples with no power are flagged as missing: ${flagged}`);
  return { spec, table: makeTable(spec as typeof SAMPLES, { ...columns, flag }) };
}
