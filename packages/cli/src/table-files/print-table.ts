import { type PlainColumn, plainColumns } from '@driftbeam/core';
import type { KindedTable } from './typed-columns';

const DIGITS = 9;
const WIDEST_CELL = 100;

/** On one line, and with nothing that a terminal would obey. */
const oneLine = (text: string): string =>
  text.replace(/\s/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');

function textOf({ name, cell }: PlainColumn, row: number): string {
  const value = cell(row);
  if (typeof value === 'number') {
    return String(Number.isInteger(value) || name.endsWith('_unix_s') ? value : Number(value.toPrecision(DIGITS)));
  }
  const text = oneLine(String(value));
  return text.length > WIDEST_CELL && name !== 'message' ? `${text.slice(0, WIDEST_CELL - 1)}…` : text;
}

/** The first rows in aligned columns, numbers to the right. */
export function* alignedLines({ spec, table }: KindedTable, most: number): Generator<string> {
  const { rows, columns } = plainColumns(spec, table);
  const shown = Math.min(rows, most);
  const pads = columns.map((column) => {
    let width = column.name.length;
    for (let row = 0; row < shown; row++) width = Math.max(width, textOf(column, row).length);
    return typeof column.cell(0) === 'number'
      ? (text: string) => text.padStart(width)
      : (text: string) => text.padEnd(width);
  });
  const line = (cells: string[]): string =>
    `${cells
      .map((cell, i) => pads[i](cell))
      .join('  ')
      .trimEnd()}\n`;
  yield line(columns.map(({ name }) => oneLine(name)));
  for (let row = 0; row < shown; row++) yield line(columns.map((column) => textOf(column, row)));
  if (shown < rows) yield `\n${shown} of ${rows} rows. --rows 0 prints all.\n`;
}

/** JSON leaves the controls from DEL upwards as they are. */
const safeJson = (value: unknown): string =>
  JSON.stringify(value).replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** One object for each row. A number that is not finite is null. */
export function* jsonLines({ spec, table }: KindedTable, most: number): Generator<string> {
  const { rows, columns } = plainColumns(spec, table);
  const shown = Math.min(rows, most);
  yield `{"table": ${safeJson(spec.name)}, "row_count": ${rows}, "rows": [\n`;
  for (let row = 0; row < shown; row++) {
    yield `  ${safeJson(Object.fromEntries(columns.map(({ name, cell }) => [name, cell(row)])))}${row < shown - 1 ? ',' : ''}\n`;
  }
  yield ']}\n';
}

/** Gathers lines into pieces large enough to write quickly. */
export function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += line;
    if (chunk.length < 1 << 16) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Stops when the reader does. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  for (const chunk of inChunks(lines)) {
    if (await new Promise((resolve) => process.stdout.write(chunk, resolve))) return;
  }
}
