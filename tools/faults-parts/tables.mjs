// For each mode: prints its tables, and gives a complaint if it misses its limit.
import { percent, printTable, SILENT_SIGMAS } from '../coverage-parts/summary.mjs';
import { FAULT_CODES, KINDS, namesFault, POOR_FIT } from './causes.mjs';

const [MOST_UNWARNED_SHARE, MOST_FALSE_ALARM_SHARE] = [0.01, 0.02];
const OUTCOMES = ['Right', 'Refused, cause named', 'Refused otherwise', 'Off, warned', 'Off, unwarned'];
const [RIGHT, NAMED, REFUSED, WARNED, UNWARNED] = OUTCOMES;

const isOff = ({ worst }) => worst?.sigmas > SILENT_SIGMAS;
const seedsOf = (rows) => rows.map(({ seed }) => seed).join(', ');
const firstLine = (message) => message.split('\n')[0].replaceAll('|', '\\|').slice(0, 160);

/** A result that withholds every figure counts as a refusal. */
function outcomeOf(row) {
  const { kind, worst, warnings } = row;
  const named = [row, ...warnings].some(({ message }) => namesFault(kind, message));
  if (!worst) return named ? NAMED : REFUSED;
  if (!isOff(row)) return RIGHT;
  return named || warnings.some(({ code }) => code === POOR_FIT) ? WARNED : UNWARNED;
}

function describeFault({ size, size_unit, widths_from_peak, labelled }) {
  const place = widths_from_peak !== undefined && `${widths_from_peak.toFixed(1)} widths from the peak`;
  return [size_unit && `${size} ${size_unit}`, place, labelled && 'labelled'].filter(Boolean).join(', ');
}

function faults(rows) {
  const having = (group, outcome) => group.filter((row) => outcomeOf(row) === outcome);
  const groups = [
    ...KINDS.map((kind) => [kind, rows.filter((row) => row.kind === kind)]),
    ...['radar', 'dish'].map((on) => [`all, ${on}`, rows.filter((row) => row.on === on)]),
    ['all', rows],
  ].filter(([, group]) => group.length > 0);
  printTable(
    `One fault in each recording. "Off" is by over ${SILENT_SIGMAS} sigma in any figure`,
    ['Fault', 'Runs', ...OUTCOMES],
    groups.map(([name, group]) => [name, group.length, ...OUTCOMES.map((outcome) => having(group, outcome).length)]),
  );
  const unwarned = having(rows, UNWARNED);
  printTable(
    UNWARNED,
    ['Seed', 'Fault', 'Size and place', 'Figure', 'Sigmas', 'Recording'],
    unwarned.map(({ seed, kind, fault, worst, about }) => [
      ...[seed, kind, describeFault(fault)],
      ...[worst.figure, worst.sigmas.toFixed(1), about],
    ]),
  );
  printTable(
    REFUSED,
    ['Seed', 'Fault', 'Exit', 'Message'],
    having(rows, REFUSED).map(({ seed, kind, exit, message }) => [seed, kind, exit, firstLine(message)]),
  );
  const share = unwarned.length / rows.length;
  return share > MOST_UNWARNED_SHARE && `${percent(share)} of the runs are off with no warning`;
}

function sound(rows) {
  const drawing = (codes) => rows.filter(({ warnings }) => warnings.some(({ code }) => codes.includes(code)));
  const alarmed = drawing(FAULT_CODES);
  const groups = [
    ...FAULT_CODES.map((code) => [code, drawing([code])]).filter(([, group]) => group.length > 0),
    ['any warning of a fault', alarmed],
    ['refused', rows.filter(({ worst }) => !worst)],
    [`off by over ${SILENT_SIGMAS} sigma`, rows.filter(isOff)],
  ];
  printTable(
    `${rows.length} sound recordings`,
    ['Outcome', 'Runs', 'Share', 'Seeds'],
    groups.map(([name, group]) => [name, group.length, percent(group.length / rows.length), seedsOf(group)]),
  );
  const share = alarmed.length / rows.length;
  return share > MOST_FALSE_ALARM_SHARE && `${percent(share)} of the sound recordings draw a warning of a fault`;
}

function noise(rows) {
  const lines = ['radar', 'dish'].map((on) => {
    const group = rows.filter((row) => row.on === on);
    const beams = group.filter(({ hasWidth }) => hasWidth);
    return [on, group.length, beams.length, seedsOf(beams)];
  });
  printTable('Noise alone, with a gain that walks at random', ['Antenna', 'Runs', 'Gave a beam', 'Seeds'], lines);
  return rows.some(({ hasWidth }) => hasWidth) && 'noise alone gave a beam';
}

export const TABLES = { faults, sound, noise };
