import { InputError } from '@driftbeam/core';
import { setting } from '../../options';
import { type Interpretation, quote, type Reader, type ReaderInput } from '../../reader';
import { SampleBuilder } from '../../sample-builder';
import { readText } from '../../text/read-text';
import { decoding } from '../typed-table';
import { sheetText, type SheetText } from './sheet-text';
import { openWorkbook, type Sheet, type Workbook } from './workbook';

type TextOf = (sheet: Sheet) => Promise<SheetText>;

const listOf = (sheets: Sheet[]): string =>
  sheets
    .slice(0, 12)
    .map(({ name }) => quote(name))
    .join(', ');

function namedSheets({ sheets }: Workbook, wanted: (string | number)[], file: string): Sheet[] {
  const found = wanted.map((one) => {
    const sheet =
      sheets.find(({ name }) => name.toLowerCase() === String(one).toLowerCase()) ??
      sheets.find(({ number }) => number === one);
    if (sheet) return sheet;
    throw new InputError(`there is no sheet ${quote(String(one))}`, {
      file,
      remedy: `Choose among ${listOf(sheets)}.`,
    });
  });
  return [...new Set(found)];
}

async function addSheet(
  sheet: Sheet,
  text: SheetText,
  input: ReaderInput,
  samples: SampleBuilder,
): Promise<Interpretation> {
  const asText: ReaderInput = {
    ...input,
    options: { ...input.options, encoding: 'utf-8' },
    async *chunks() {
      for (const piece of text.pieces()) {
        yield piece;
        await input.progress(`sheet ${sheet.number}`);
      }
    },
    bytes: async () => Buffer.concat([...text.pieces()]),
  };
  if (text.uncomputed) {
    input.warn(
      'formula-without-value',
      `formulas that were saved with no value are read as empty cells, the first in ${text.uncomputed}. Open the workbook in a spreadsheet, and save it`,
    );
  }
  try {
    return await readText(asText, samples);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`in the sheet ${quote(sheet.name)}, ${error.reason}`, error.fault);
  }
}

/** Counts samples and notes which columns come with them, but keeps none. */
class Trial extends SampleBuilder {
  readonly kept: string[] = [];
  count = 0;

  override keepPointing(): void {
    this.kept.push('pointing');
  }

  override keep(name: string): void {
    this.kept.push(name);
  }

  override add(): void {
    this.count++;
  }
}

interface Tried {
  sheet: Sheet;
  rows: number;
  /** A sheet that fails after giving samples is a recording with a fault, which must not be passed over. */
  isRecording: boolean;
  /** All in which sheets that are joined must agree. Absent if the sheet cannot be read. */
  meaning?: string;
}

async function trySheets(sheets: Sheet[], textOf: TextOf, input: ReaderInput): Promise<Tried[]> {
  const tried: Tried[] = [];
  for (const sheet of sheets) {
    const [text, trial] = [await textOf(sheet), new Trial(input.path)];
    const meaning = await addSheet(sheet, text, { ...input, warn: () => undefined }, trial).then(
      ({ powerUnit, stamp }) => JSON.stringify([powerUnit, stamp, trial.kept]),
      (error: unknown) => (error instanceof InputError ? undefined : Promise.reject(error)),
    );
    if (text.rows > 0) tried.push({ sheet, rows: text.rows, isRecording: trial.count > 0, meaning });
  }
  return tried;
}

/** Among notes and charts, the one sheet that reads as a recording. Two that do may be one recording twice, so the user chooses. */
async function recordingSheet(all: Sheet[], textOf: TextOf, input: ReaderInput): Promise<Sheet[]> {
  const shown = all.filter(({ isHidden }) => !isHidden);
  if (shown.length < 2) return shown;
  const tried = await trySheets(shown, textOf, input);
  const recordings = tried.filter(({ isRecording }) => isRecording).map(({ sheet }) => sheet);
  if (recordings.length > 1) {
    throw new InputError(`several sheets hold recordings: ${listOf(recordings)}`, {
      file: input.path,
      remedy: `Choose by name or number, as in ${setting('tables', recordings[0].number)}, or ${setting('tables', `[${recordings.map(({ number }) => number)}]`)} for all.`,
    });
  }
  const chosen = recordings[0] ?? tried.toSorted((a, b) => b.rows - a.rows)[0]?.sheet;
  const others = tried.map(({ sheet }) => sheet).filter((sheet) => sheet !== chosen);
  if (others.length > 0) input.warn('unused-sheets', `these sheets are not read: ${listOf(others)}.`);
  return chosen ? [chosen] : [];
}

async function refuseUnlikeSheets(sheets: Sheet[], textOf: TextOf, input: ReaderInput): Promise<void> {
  const meanings = (await trySheets(sheets, textOf, input)).flatMap(({ meaning }) => meaning ?? []);
  if (new Set(meanings).size < 2) return;
  throw new InputError(`the sheets ${listOf(sheets)} differ in their columns or units`, {
    file: input.path,
    remedy: 'Give them the same headings, or save each as a file of its own.',
  });
}

export const readWorkbook: Reader = async (input, samples) => {
  const { path: file, options } = input;
  const bytes = await input.bytes();
  const workbook = await decoding('xlsx', file, () => openWorkbook(bytes, file));
  const textOf: TextOf = (sheet) => decoding('xlsx', file, () => sheetText(sheet, workbook, file));
  const sheets =
    options.tables === undefined
      ? await recordingSheet(workbook.sheets, textOf, input)
      : namedSheets(workbook, [options.tables].flat(), file);
  if (sheets.length > 1) await refuseUnlikeSheets(sheets, textOf, input);
  const taken: Interpretation[] = [];
  for (const sheet of sheets) taken.push(await addSheet(sheet, await textOf(sheet), input, samples));
  return { ...(taken[0] ?? { timeBasis: '' }), format: 'Excel workbook' };
};
