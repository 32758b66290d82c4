// A sheet as a table of text, a line for each row. People lay out a sheet as they do a CSV file, with titles, units and
// comments, so the reader of text tables reads it, and its line numbers are the sheet's.
import { InputError } from '@driftbeam/core';
import { dateText } from './date-cells';
import { RichText, type Sheet, type Workbook } from './workbook';

/** Excel's own limits. */
const MAX_ROWS = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;
/** Counting every cell from A1 to the furthest one in use. */
const MAX_CELLS = 2 ** 25;
/** One shared text may stand in any number of cells. */
const MAX_CHARACTERS = 2 ** 27;
const LINES_IN_A_PIECE = 4096;

export interface SheetText {
  /** Rows that hold anything. */
  rows: number;
  /** The first cell whose formula was saved with no value, as programs other than spreadsheets save them. */
  uncomputed?: string;
  pieces(): Generator<Buffer>;
}

interface CellInHand {
  column: number;
  type?: string;
  style: number;
  value?: string;
  hasFormula?: boolean;
}

/** From 0, for a reference such as AB12. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) > 64; i++) column = 26 * column + (reference.charCodeAt(i) & 31);
  return column - 1;
}

const quoted = (text: string): string => (text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text);

function cellText({ type, style, value = '' }: CellInHand, rich: RichText, workbook: Workbook): string {
  if (type === 'inlineStr') return quoted(rich.take());
  if (value === '') return '';
  if (type === 's') {
    const text = workbook.sharedTexts[Number(value)];
    if (text === undefined) throw new Error('a cell refers to a text that is missing');
    return quoted(text);
  }
  // An error such as #N/A would pass for a comment.
  if (type === 'e') return 'NaN';
  if (type !== undefined && type !== 'n') return quoted(value.replace(/\s/g, ' '));
  const dateStyle = workbook.dateStyles[style];
  return dateStyle ? dateText(Number(value), dateStyle, workbook.dateSystem) : String(Number(value));
}

export function sheetText(sheet: Sheet, workbook: Workbook, file: string): SheetText {
  const rich = new RichText();
  const filled: { row: number; text: string; width: number }[] = [];
  let [row, characters, firstColumn, width] = [0, 0, Infinity, 0];
  let cells: string[] = [];
  let cell: CellInHand = { column: -1, style: 0 };
  let uncomputed: string | undefined;

  function endCell(): void {
    if (cell.hasFormula && !cell.value && cell.type !== 'str') uncomputed ??= `row ${row}, column ${cell.column + 1}`;
    const text = cellText(cell, rich, workbook);
    if (text === '') return;
    cells[cell.column] = text;
    [firstColumn, width] = [Math.min(firstColumn, cell.column), Math.max(width, cells.length)];
    if ((characters += text.length) <= MAX_CHARACTERS && row * width <= MAX_CELLS) return;
    throw new InputError(`the sheet spans over ${MAX_CELLS} cells, or holds over ${MAX_CHARACTERS} characters`, {
      file,
      remedy: 'Clear any stray cell far from the table, or save the sheet as CSV.',
    });
  }

  sheet.walk({
    open(name, attribute) {
      if (name === 'c') {
        const reference = attribute('r');
        const column = reference ? columnOf(reference) : cell.column + 1;
        if (!(column > cell.column && column < MAX_COLUMNS)) throw new Error(`a cell of row ${row} is out of place`);
        cell = { column, type: attribute('t'), style: Number(attribute('s') ?? 0) };
      } else if (name === 'row') {
        const next = Number(attribute('r') ?? row + 1);
        if (!(Number.isInteger(next) && next > row && next <= MAX_ROWS)) throw new Error(`row ${next} is out of place`);
        [row, cells, cell] = [next, [], { column: -1, style: 0 }];
      } else rich.open(name);
    },
    close(name, text) {
      if (name === 'v') cell.value = text;
      else if (name === 'f') cell.hasFormula = true;
      else if (name === 'c') endCell();
      else if (name !== 'row') rich.close(name, text);
      else if (filled.at(-1)?.row === row) throw new Error(`row ${row} stands inside another`);
      else if (cells.length > 0) filled.push({ row, text: cells.join('\t'), width: cells.length });
    },
  });

  function* pieces(): Generator<Buffer> {
    for (let start = 0; start < filled.length; start += LINES_IN_A_PIECE) {
      const lines = filled.slice(start, start + LINES_IN_A_PIECE).map((line, i) => {
        const emptyRows = line.row - (filled[start + i - 1]?.row ?? 0) - 1;
        return `${'\n'.repeat(emptyRows)}${line.text.slice(firstColumn)}${'\t'.repeat(width - line.width)}\n`;
      });
      yield Buffer.from(lines.join(''));
    }
  }
  return { rows: filled.length, uncomputed, pieces };
}
