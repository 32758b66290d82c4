// A recording that is given twice, as in two formats, would halve the variances. Two readings of the sky never share their
// noise, so a copy is told by that, whatever its unit and however its stamps and powers were rounded.
import { extent } from '@driftbeam/numerics';
import type { Table } from 'apache-arrow';
import { channelsOf, type PassColumns } from '../beam/channels';
import type { Stage, StageInputs } from '../stage';
import { takeRows } from '../tables/columns';
import { readColumns } from '../tables/read';
import { ANGLES } from '../tables/recording-tables';
import { makeTable } from '../tables/write';
import { formatUtc } from '../time';
import { type ReceiverPart, splitByReceiver } from './split-rows';

const { abs, max, min } = Math;

/** Stamps may be cut to the second, and frequencies to five digits. */
const ROUNDING = { timeS: 1.1, frequencyShare: 1e-4 };
const COMPARED = { least: 40, most: 200 };
/** Independent noise bends the same way half of the time. */
const AGREEING_SHARE = 0.9;

interface Part extends ReceiverPart<PassColumns> {
  table: number;
  spanUnixS: [number, number];
}

/** The sign of the fourth difference, which a beam's curvature does not reach. */
const bendAt = (power: Float64Array, rows: Int32Array, i: number): number =>
  Math.sign(
    power[rows[i]] + power[rows[i + 4]] - 4 * (power[rows[i + 1]] + power[rows[i + 3]]) + 6 * power[rows[i + 2]],
  );

/** Whether two series share their noise, from some pair of readings on that have nearly one stamp. */
function shareNoise(a: PassColumns, ours: Int32Array, b: PassColumns, theirs: Int32Array): boolean {
  const fromUnixS = max(a.time_unix_s[ours[0]], b.time_unix_s[theirs[0]]) + ROUNDING.timeS;
  const first = ours.findIndex((row) => a.time_unix_s[row] >= fromUnixS);
  // The two may have lost different samples to their flags, so the comparison starts afresh from several places.
  return [0, 1, 2].some((attempt) => {
    const start = first + attempt * COMPARED.most;
    return theirs.some((row, other) => {
      if (!(abs(b.time_unix_s[row] - a.time_unix_s[ours[start]]) <= ROUNDING.timeS)) return false;
      const count = min(COMPARED.most, ours.length - start - 4, theirs.length - other - 4);
      let agreeing = 0;
      for (let i = 0; i < count; i++)
        agreeing += Number(bendAt(a.power, ours, start + i) * bendAt(b.power, theirs, other + i) > 0);
      return count >= COMPARED.least && agreeing >= AGREEING_SHARE * count;
    });
  });
}

function isCopy(part: Part, of: Part): boolean {
  const theirs = channelsOf(of.columns);
  return channelsOf(part.columns)
    .slice(0, 3)
    .some(({ frequencyMhz, rows }) =>
      theirs.some(
        (other) =>
          abs(other.frequencyMhz / frequencyMhz - 1) < ROUNDING.frequencyShare &&
          shareNoise(part.columns, rows, of.columns, other.rows),
      ),
    );
}

const overlap = ([from, to]: Part['spanUnixS'], other: Part['spanUnixS']): boolean => from < other[1] && other[0] < to;

/** The tables less the rows that another holds too. Of two copies, the one that names its receiver stays, or else the longer. */
function dropCopies(tables: readonly Table[], warn: (message: string) => void): readonly Table[] {
  if (tables.length < 2) return tables;
  const columns = tables.map((table) => readColumns(ANGLES, table));
  const spans = columns.map(({ time_unix_s }) => extent(time_unix_s));
  const parts = columns
    .flatMap((own, table) =>
      spans.some((span, other) => other !== table && overlap(span, spans[table]))
        ? splitByReceiver(own).map((part): Part => ({ ...part, table, spanUnixS: extent(part.columns.time_unix_s) }))
        : [],
    )
    .sort((a, b) => Number(!a.name) - Number(!b.name) || b.columns.power.length - a.columns.power.length);
  const copied = new Map<number, Set<number>>();
  parts.forEach((part, k) => {
    const { time_unix_s: time, pass } = part.columns;
    for (const kept of parts.slice(0, k)) {
      // Two branches of a pipeline may hold one recording for two sources.
      const sources = new Set(kept.columns.pass.values.map((name) => name.replace(/ \S+$/, '')));
      if (kept.table === part.table || !overlap(part.spanUnixS, kept.spanUnixS) || !isCopy(part, kept)) continue;
      const [from, to] = [kept.spanUnixS[0] - ROUNDING.timeS, kept.spanUnixS[1] + ROUNDING.timeS];
      const isHeld = pass.values.map((name) => sources.has(name.replace(/ \S+$/, '')));
      const rows = [...time.keys()].filter((row) => time[row] >= from && time[row] <= to && isHeld[pass.codes[row]]);
      if (rows.length === 0) continue;
      copied.set(
        part.table,
        new Set([...(copied.get(part.table) ?? []), ...rows.map((row) => part.rows?.[row] ?? row)]),
      );
      warn(
        `Two files hold the same recording from ${formatUtc(time[rows[0]])} to ${formatUtc(time[rows[rows.length - 1]])}. Its ${rows.length} samples are counted once.`,
      );
    }
  });
  return tables.map((table, k) => {
    const rows = copied.get(k);
    return rows
      ? makeTable(
          ANGLES,
          takeRows(
            columns[k],
            [...columns[k].power.keys()].filter((row) => !rows.has(row)),
          ),
        )
      : table;
  });
}

/** The stage, with each sample of its `angles` once. That table is still read only if the stage asks for it. */
export function withoutCopies<Options, AntennaData>(
  stage: Stage<Options, AntennaData>,
  tellsUser = false,
): Stage<Options, AntennaData> {
  return {
    ...stage,
    run(inputs, options, context) {
      let angles: readonly Table[] | undefined;
      const warn = (message: string): unknown => tellsUser && context.warn('duplicate-recording', message);
      const own: StageInputs = Object.defineProperties(
        {},
        {
          ...Object.getOwnPropertyDescriptors(inputs),
          angles: { enumerable: true, get: () => (angles ??= dropCopies(inputs.angles ?? [], warn)) },
        },
      );
      return stage.run(own, options, context);
    },
  };
}
