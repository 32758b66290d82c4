// The figures that a step's tables hold, as they are printed.
import {
  type Antenna,
  FIGURES,
  FLAG_COUNTS,
  forReceiver,
  geometryOf,
  LAW,
  PASSES,
  perReceiver,
  readRows,
  type Row,
  runStage,
  SOLUTION,
  type StageInputs,
  type TableSpec,
  withReceiver,
} from '@driftbeam/core';
import { groupBy, maxBy, sum } from '@driftbeam/numerics';
import { fittedFigures } from '@driftbeam/pattern-synthesis';
import { FIGURE_LABELS, formatValue } from '@driftbeam/report';

type Printed = [label: string, text: string];

const FITTED_FIGURES = perReceiver(fittedFigures);

/** `describe` is given each receiver's rows in turn. */
function each<S extends TableSpec>(spec: S, tables: StageInputs, describe: (rows: Row<S>[]) => Printed[]): Printed[] {
  const rows = readRows(withReceiver(spec), tables[spec.name] ?? []) as (Row<S> & { receiver?: string })[];
  return [...groupBy(rows, ({ receiver }) => receiver)].flatMap(([receiver, own]) =>
    describe(own).map(([label, text]): Printed => [receiver ? forReceiver(receiver, label) : label, text]),
  );
}

const figure = (label: string, value = NaN, sigma = NaN, unit: 'deg' | 'dB' = 'deg'): Printed[] =>
  Number.isNaN(value) ? [] : [[label, formatValue(value, sigma || null, unit)]];

/** The law in the middle of each run of observed frequencies. */
function lawFigures(rows: Row<typeof LAW>[]): Printed[] {
  let run = 0;
  const runs = groupBy(rows, ({ observed }) => (observed ? run : (run++, -1)));
  return [...runs].flatMap(([key, own]) => {
    if (key < 0) return [];
    // A round frequency, which stays the same when the run gains or loses a channel.
    const roundMhz = Math.round(own[own.length >> 1].frequency_mhz * 2) / 2;
    const { frequency_mhz, scan_deg, sigma_deg } = maxBy(own, (row) => -Math.abs(row.frequency_mhz - roundMhz));
    return figure(`Scan angle at ${frequency_mhz} MHz`, scan_deg, sigma_deg);
  });
}

function beamFigures(rows: Row<typeof FIGURES>[]): Printed[] {
  const several = rows.some((row) => row.band_mhz !== rows[0].band_mhz);
  const labels: Record<string, string | undefined> = FIGURE_LABELS;
  return [
    ...(several ? [] : [['Beam at', `${rows[0].frequency_mhz} MHz`] as Printed]),
    ...rows.flatMap(({ name, frequency_mhz, value, sigma }) => {
      const label = `${labels[name] ?? name}${several ? `, ${frequency_mhz} MHz` : ''}`;
      return figure(label, value, sigma, name.endsWith('_deg') ? 'deg' : 'dB');
    }),
  ];
}

/** `tables` are the step's own, each read when it is asked for. `passes` come from the steps before it. */
export async function stepFigures(
  tables: StageInputs,
  passes: StageInputs[string],
  antenna: Antenna,
): Promise<Map<string, string>> {
  const needed = FITTED_FIGURES.needs.map(
    ({ name }) => [name, name === PASSES.name ? passes : (tables[name] ?? [])] as const,
  );
  const isFit = !tables[FIGURES.name] && needed.every(([, own]) => own.length > 0);
  const fitted =
    isFit && (await runStage(FITTED_FIGURES, Object.fromEntries(needed), {}, { antenna: geometryOf(antenna) }));
  return new Map([
    ...each(FIGURES, fitted ? { [FIGURES.name]: [fitted[FIGURES.name]] } : tables, beamFigures),
    ...each(LAW, tables, lawFigures),
    ...each(SOLUTION, tables, ([band]) => [
      ...figure(band.turn_reason ? 'Turn, held' : 'Turn', band.turn_deg, band.turn_sigma_deg),
      ...figure('Change per kelvin', band.deg_per_kelvin, band.deg_per_kelvin_sigma),
    ]),
    ...each(FLAG_COUNTS, tables, (rows) =>
      [...groupBy(rows, ({ flag }) => flag)].map(([flag, own]) => [
        `Samples flagged ${flag}`,
        `${sum(own.map((row) => row.samples))}`,
      ]),
    ),
  ]);
}
