// The list of directions that `response` reads. It is small and often comes from a spreadsheet.
import { InputError, suggest } from '@driftbeam/core';
import type { BeamQuery, Feed, SkyDirection } from '@driftbeam/pattern-synthesis';
import Papa from 'papaparse';

const REQUIRED = ['azimuth_deg', 'elevation_deg', 'frequency_mhz'];
const POINTING = ['pointing_azimuth_deg', 'pointing_elevation_deg'];
const DELIMITERS = [',', ';', '\t'];
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FEEDS = new Map<string, Feed>([
  ['', 1],
  ['forward', 1],
  ['1', 1],
  ['reverse', -1],
  ['-1', -1],
]);

export interface CsvRow {
  line: number;
  /** As it was written, less the end of line. */
  text: string;
  cells: string[];
}

export interface Directions {
  delimiter: string;
  header: CsvRow;
  /** Whether its numbers have a comma for the decimal point. */
  decimalComma: boolean;
  rows: (CsvRow & { query: BeamQuery })[];
}

function splitRows(text: string, delimiter: string, file: string): CsvRow[] {
  const rows: CsvRow[] = [];
  let [start, line] = [0, 1];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data: cells, errors, meta }) {
      if (errors.length > 0)
        throw new InputError('a quoted cell is not closed', { file, line, remedy: 'Check its quotes.' });
      const written = text.slice(start, meta.cursor);
      if (cells.some((cell) => cell.trim() !== '')) rows.push({ line, text: written.replace(/\n$/, ''), cells });
      [start, line] = [meta.cursor, line + written.split('\n').length - 1];
    },
  });
  return rows;
}

function checkHeader(names: string[], fault: { file: string; line: number }): void {
  if (names.includes('power')) {
    throw new InputError('there is a power column already', { ...fault, remedy: 'Rename it, or remove it.' });
  }
  const repeated = names.find((name, i) => name !== '' && names.indexOf(name) < i);
  if (repeated) throw new InputError(`two columns are named ${repeated}`, { ...fault, remedy: 'Rename one.' });
  const needed = POINTING.some((name) => names.includes(name)) ? [...REQUIRED, ...POINTING] : REQUIRED;
  const missing = needed.find((name) => !names.includes(name));
  if (missing) {
    throw new InputError(`there is no column ${missing}`, {
      ...fault,
      remedy: `The first line must name ${needed.join(', ')}.`,
    });
  }
}

function queryOf({ cells, line }: CsvRow, names: string[], file: string): BeamQuery {
  if (cells.length !== names.length) {
    throw new InputError(`the row has ${cells.length} cells, and the header ${names.length}`, {
      file,
      line,
      remedy: 'Give every row one cell for each column.',
    });
  }
  const cell = (name: string): string => cells[names.indexOf(name)]?.trim() ?? '';
  const number = (name: string, low: number, high: number): number => {
    const text = cell(name).replace(',', '.');
    const value = DECIMAL.test(text) ? Number(text) : NaN;
    if (value >= low && value <= high) return value;
    const wanted = high === Infinity ? 'a positive number' : `a number from ${low} to ${high}`;
    throw new InputError(`${name} is "${cell(name).slice(0, 40)}"`, { file, line, remedy: `Write ${wanted}.` });
  };
  const direction = ([azimuth, elevation]: string[]): SkyDirection => ({
    azimuthDeg: number(azimuth, -360, 360),
    elevationDeg: number(elevation, -90, 90),
  });
  const feed = FEEDS.get(cell('feed').toLowerCase());
  if (!feed) {
    const remedy = suggest(cell('feed'), ['forward', 'reverse']);
    throw new InputError(`feed is "${cell('feed').slice(0, 40)}"`, { file, line, remedy });
  }
  return {
    ...direction(REQUIRED),
    frequencyMhz: number('frequency_mhz', Number.MIN_VALUE, Infinity),
    feed,
    temperatureC: cell('temperature_c') === '' ? undefined : number('temperature_c', -90, 60),
    pointing: POINTING.some((name) => cell(name) !== '') ? direction(POINTING) : undefined,
  };
}

export function parseDirections(content: string, file: string): Directions {
  const text = content.replace(/\r\n?/g, '\n');
  // The header decides, since decimal commas would mislead a guess from the rows.
  const delimiter = Papa.parse(text, { preview: 1, skipEmptyLines: true, delimitersToGuess: DELIMITERS }).meta
    .delimiter;
  const [header, ...rest] = splitRows(text, delimiter, file);
  if (!header)
    throw new InputError('the file is empty', { file, remedy: `Its first line must name ${REQUIRED.join(', ')}.` });
  const names = header.cells.map((name) => name.trim().toLowerCase());
  checkHeader(names, { file, line: header.line });
  const rows = rest.map((row) => ({ ...row, query: queryOf(row, names, file) }));
  const decimalComma =
    delimiter !== ',' && rows.some(({ cells }) => REQUIRED.some((name) => cells[names.indexOf(name)].includes(',')));
  return { delimiter, header, decimalComma, rows };
}
