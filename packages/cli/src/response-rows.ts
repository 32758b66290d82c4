// The rows that `response` prints. All are evaluated first, so that a faulty row leaves no partial output.
import { InputError } from '@driftbeam/core';
import type { Row, TableHead } from '@driftbeam/ingest';
import type { BeamQuery, MeasuredBeam } from '@driftbeam/pattern-synthesis';
import Papa from 'papaparse';
import { type DirectionsFile, visitDirections } from './directions-file';
import type { DirectionColumns } from './directions-header';

const POWER_DIGITS = 6;

export interface Response {
  /** NaN beyond the reach of the data. */
  powers: number[];
  /** Whether the file's numbers have a comma for the decimal point. */
  decimalComma: boolean;
  warnings: string[];
}

interface Form {
  header(head: TableHead, columns: DirectionColumns): string;
  row(row: Row, query: BeamQuery, power: number): string;
  end(): string;
}

export async function evaluate(beam: MeasuredBeam, file: DirectionsFile, temperatureC?: number): Promise<Response> {
  const response: Response = { powers: [], decimalComma: false, warnings: [] };
  const { powers, warnings } = response;
  const empty = { count: 0, byFrequency: 0, first: '' };
  let marked: number[] = [];
  await visitDirections(file, {
    warn: (message) => warnings.push(message),
    header({ text }, { azimuth_deg, elevation_deg, frequency_mhz }) {
      if (text && text.delimiter !== ',')
        marked = [azimuth_deg, elevation_deg, frequency_mhz].flatMap((one) => one?.column ?? []);
    },
    row(row, query) {
      query.temperatureC ??= temperatureC;
      response.decimalComma ||= marked.some((column) => row.text(column).includes(','));
      try {
        powers.push(beam.power(query));
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(error.reason, { ...error.fault, file: file.path, line: row.line() })
          : error;
      }
      if (!Number.isNaN(powers[powers.length - 1])) return;
      empty.count++;
      empty.byFrequency += Number(!beam.covers(query.frequencyMhz));
      empty.first ||= row.line() === undefined ? `in row ${powers.length}` : `on line ${row.line()}`;
    },
  });
  if (empty.count > 0) {
    warnings.push(
      `no power for ${empty.count} of ${powers.length} rows, the first ${empty.first}. ` +
        `They lie beyond the reach of the data: ${empty.byFrequency} in frequency, ${empty.count - empty.byFrequency} in direction`,
    );
  }
  return response;
}

/** Text comes back as it was written, and a binary table as CSV. */
function csvForm(decimalComma: boolean): Form {
  let head: TableHead;
  const line = (written: string | undefined, cells: () => string[], last: string): string => {
    const delimiter = head.text?.delimiter ?? ',';
    // Between spaces, an empty cell would leave no trace.
    return `${written ?? Papa.unparse([cells()], { escapeFormulae: /^[=@\t\r]|^[-+](?![\d.])/ })}${delimiter}${last || (delimiter === ' ' ? 'NaN' : '')}\n`;
  };
  return {
    header(given) {
      const { text, columns } = (head = given);
      const names = (): string[] => columns.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
      const units = text?.units === undefined ? '' : line(text.units, () => [], text.delimiter === ' ' ? 'linear' : '');
      return line(text?.header, names, 'power') + units;
    },
    row: (row, _query, power) =>
      line(
        row.written(),
        () => head.columns.map((_, i) => row.text(i)),
        Number.isNaN(power) ? '' : String(power).replace('.', decimalComma ? ',' : '.'),
      ),
    end: () => '',
  };
}

/** The directions and the frequency become numbers under their usual names. Any other column stays the text that it was. */
function jsonForm(): Form {
  let names: string[] = [];
  let rows = 0;
  return {
    header({ columns }, known) {
      names = columns.map(({ name }) => name);
      for (const [name, { column }] of Object.entries(known)) if (/_(deg|mhz)$/.test(name)) names[column] = name;
      return '{\n  "rows": [';
    },
    row(row, query, power) {
      const numbers = new Map([
        ['azimuth_deg', query.azimuthDeg],
        ['elevation_deg', query.elevationDeg],
        ['frequency_mhz', query.frequencyMhz],
        ['pointing_azimuth_deg', query.pointing?.azimuthDeg ?? NaN],
        ['pointing_elevation_deg', query.pointing?.elevationDeg ?? NaN],
      ]);
      const entries = names.map((name, column) => [name, numbers.get(name) ?? row.text(column)]);
      const object = JSON.stringify({ ...Object.fromEntries(entries), power }, null, 2);
      return `${rows++ > 0 ? ',' : ''}\n    ${object.replaceAll('\n', '\n    ')}`;
    },
    end: () => `${rows > 0 ? '\n  ' : ''}]\n}\n`,
  };
}

/** Hands the output to `write` in pieces, and waits for each. */
export async function printResponse(
  file: DirectionsFile,
  { powers, decimalComma }: Response,
  json: boolean,
  write: (text: string) => Promise<void> | void,
): Promise<void> {
  const form = json ? jsonForm() : csvForm(decimalComma);
  const parts: string[] = [];
  const pause = async (): Promise<void> => (parts.length > 0 ? write(parts.splice(0).join('')) : undefined);
  let index = 0;
  await visitDirections(file, {
    header: (head, columns) => parts.push(form.header(head, columns)),
    row: (row, query) => parts.push(form.row(row, query, Number(powers[index++].toPrecision(POWER_DIGITS)))),
    pause,
  });
  parts.push(form.end());
  await pause();
}
