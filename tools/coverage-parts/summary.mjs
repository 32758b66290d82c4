// Turns the runs into tables, and into complaints where they miss the requirements.
import { TURN } from './judge.mjs';

export const FULL_RUNS = 200;
const SIGMAS_95 = 1.96;
const LISTED_SIGMAS = 4;
export const SILENT_SIGMAS = 5;
const [LEAST_SHARE, MOST_SHARE] = [0.92, 0.99];

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const percent = (share) => `${(100 * share).toFixed(1)} %`;
export const sigmas = ({ error, sigma }) => Math.abs(error) / sigma;
const given = (row, figure) => (row.errors[figure] ?? []).filter(({ withheld }) => !withheld);
const isOver = (row, figures, limit) =>
  figures.some((figure) => given(row, figure).some((point) => sigmas(point) > limit));

/** Every run weighs the same, however many frequencies it has. */
function statistics(rows, figure) {
  const asked = rows.map(({ errors }) => errors[figure] ?? []).filter((points) => points.length > 0);
  const runs = rows.map((row) => given(row, figure)).filter((points) => points.length > 0);
  const average = (groups, of) => mean(groups.map((points) => mean(points.map(of))));
  const errors = runs.flatMap((points) => points.map(({ error }) => Math.abs(error))).sort((a, b) => a - b);
  return {
    asked: asked.length,
    runs: runs.length,
    withheld: average(asked, (point) => Number(Boolean(point.withheld))),
    share: average(runs, (point) => Number(sigmas(point) <= SIGMAS_95)),
    rmsSigmas: Math.sqrt(average(runs, (point) => sigmas(point) ** 2)),
    median: errors[errors.length >> 1],
    worst: errors.at(-1),
  };
}

export function printTable(title, header, lines) {
  if (lines.length === 0) return;
  const text = [header, header.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  console.log(`${title}\n\n${text}\n`);
}

function figureLines([name, rows], figures) {
  return figures.flatMap((figure) => {
    const { asked, runs, withheld, share, rmsSigmas, median, worst } = statistics(rows, figure);
    if (asked === 0) return [];
    const measured =
      runs > 0 ? [percent(share), rmsSigmas.toFixed(2), median.toPrecision(2), worst.toPrecision(2)] : ['', '', '', ''];
    return [[name, figure, runs, percent(withheld), ...measured]];
  });
}

function outlierLines(row, figures) {
  return figures
    .filter((figure) => isOver(row, [figure], LISTED_SIGMAS))
    .map((figure) => {
      const worst = given(row, figure).reduce((a, b) => (sigmas(b) > sigmas(a) ? b : a));
      return [row.seed, figure, worst.at, sigmas(worst).toFixed(1), worst.error.toPrecision(2), row.about];
    });
}

export function printTables(rows, { FIGURES, GROUPINGS }) {
  const groupsBy = (key, names) =>
    names.map((name) => [name, rows.filter((row) => row[key] === name)]).filter(([, group]) => group.length > 0);
  const groupings = {
    'All runs': [['all', rows]],
    ...Object.fromEntries(Object.entries(GROUPINGS).map(([title, [key, names]]) => [title, groupsBy(key, names)])),
  };
  const header = [
    'Cases',
    'Figure',
    'Runs',
    'Withheld',
    'In the 95 % interval',
    'Rms error / σ',
    'Median error',
    'Worst error',
  ];
  for (const [title, groups] of Object.entries(groupings))
    printTable(
      title,
      header,
      groups.flatMap((group) => figureLines(group, FIGURES)),
    );
  const counts = {
    Runs: () => true,
    Failed: ({ failed }) => failed,
    'No figure': ({ exit, failed }) => exit !== 0 && !failed,
    [`Any figure over ${SILENT_SIGMAS} σ`]: (row) => isOver(row, FIGURES, SILENT_SIGMAS),
    'With a budget': ({ budgetFaults }) => budgetFaults,
    'Budget off': ({ budgetFaults }) => budgetFaults?.length > 0,
  };
  printTable(
    'Outcomes',
    ['Cases', ...Object.keys(counts)],
    Object.values(groupings)
      .flat()
      .map(([name, group]) => [name, ...Object.values(counts).map((test) => group.filter(test).length)]),
  );
  printTable(
    `Over ${LISTED_SIGMAS} σ`,
    ['Seed', 'Figure', 'At', 'Error / σ', 'Error', 'Case'],
    rows.flatMap((row) => outlierLines(row, FIGURES)),
  );
}

function shareComplaints(rows, figure) {
  const { runs, share } = statistics(rows, figure);
  // One source cannot measure the turn.
  if (runs === 0)
    return figure === TURN && rows.every(({ sources }) => sources === 1) ? [] : [`${figure} was never measured`];
  const slack = rows.length < FULL_RUNS ? 2 * Math.sqrt((0.95 * 0.05) / runs) : 0;
  return share >= LEAST_SHARE - slack && share <= MOST_SHARE + slack
    ? []
    : [`${figure} is covered in ${percent(share)} of runs`];
}

export function complaintsAbout(rows, { REQUIRED }) {
  const where = (what, test) => {
    const seeds = rows.filter(test).map(({ seed }) => seed);
    return seeds.length > 0 ? [`${what} at seed ${seeds.join(', ')}`] : [];
  };
  return [
    ...REQUIRED.flatMap((figure) => [
      ...shareComplaints(rows, figure),
      ...where(`${figure} is over ${SILENT_SIGMAS} σ off`, (row) => isOver(row, [figure], SILENT_SIGMAS)),
    ]),
    ...where('a budget does not add up', ({ budgetFaults }) => budgetFaults?.length > 0),
    ...where('a command failed', ({ failed }) => failed),
  ];
}
