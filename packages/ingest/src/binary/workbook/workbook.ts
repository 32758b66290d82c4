// The parts of an .xlsx file that say what its sheets are and what their cells mean, after ECMA-376.
import { posix } from 'node:path';
import { InputError } from '@driftbeam/core';
import { checkUnpackedSize } from '../../file-bytes';
import { builtInStyle, type DateStyle, type DateSystem, styleOfFormat } from './date-cells';
import { walkXml, type XmlVisitor } from './xml';
import { zipParts } from './zip';

/** A sheet's full million rows of five columns come to about 200 MiB. */
const MAX_SHEET_MIB = 256;
/** What the other parts hold stays in the heap. */
const MAX_OTHER_PART_MIB = 64;
const MAX_SHEETS = 1000;
/** Excel allows 32,767 characters in a cell, and may write each as seven. */
const MAX_TEXT_LENGTH = 2 ** 18;

export interface Sheet {
  name: string;
  /** The first is 1. */
  number: number;
  isHidden: boolean;
  walk(visitor: XmlVisitor): void;
}

export interface Workbook {
  sheets: Sheet[];
  sharedTexts: string[];
  /** By the number of a cell's style. */
  dateStyles: (DateStyle | undefined)[];
  dateSystem: DateSystem;
}

type Walk = (path: string, visitor: XmlVisitor, maxMib?: number) => void;

/** The parts that one refers to, each with the last word of its type. */
function relationsOf(path: string, walk: Walk): { id?: string; type: string; path: string }[] {
  const { dir, base } = posix.parse(path);
  const relations: ReturnType<typeof relationsOf> = [];
  walk(posix.join(dir, '_rels', `${base}.rels`), {
    open(name, attribute) {
      if (name !== 'Relationship') return;
      if (relations.length > 10 * MAX_SHEETS) throw new Error('it lists too many parts');
      const target = posix.resolve('/', dir, attribute('Target') ?? '').slice(1);
      relations.push({ id: attribute('Id'), type: posix.basename(attribute('Type') ?? ''), path: target });
    },
  });
  return relations;
}

/** Gathers the runs of one text, less the phonetic guide that Japanese ones carry. */
export class RichText {
  private text = '';
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.inGuide = false;
    else if (name === 't' && !this.inGuide) this.text += text;
    if (this.text.length > MAX_TEXT_LENGTH) throw new Error('a text is too long');
  }

  /** On one line. A character that XML cannot hold is written as _x000D_. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x00[01][\dA-F]_|[\t\r\n]/g, ' ').trim();
  }
}

function sharedTextsOf(path: string, walk: Walk): string[] {
  const [texts, rich]: [string[], RichText] = [[], new RichText()];
  walk(path, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? texts.push(rich.take()) : rich.close(name, text)),
  });
  return texts;
}

function dateStylesOf(path: string, walk: Walk): Workbook['dateStyles'] {
  const own = new Map<number, DateStyle | undefined>();
  const styles: Workbook['dateStyles'] = [];
  let list = '';
  walk(path, {
    open(name, attribute) {
      const id = Number(attribute('numFmtId'));
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name;
      else if (name === 'numFmt' && list === 'numFmts') own.set(id, styleOfFormat(attribute('formatCode') ?? ''));
      else if (name === 'xf' && list === 'cellXfs') styles.push(own.has(id) ? own.get(id) : builtInStyle(id));
    },
  });
  return styles;
}

function refuseOtherDocument(paths: string[], file: string): never {
  const has = (pattern: RegExp): boolean => paths.some((path) => pattern.test(path));
  const [name, remedy] = has(/^xl\/workbook\.bin$/)
    ? ['a binary Excel workbook (xlsb)', 'Save it as xlsx or CSV, and give that file.']
    : has(/^(word|ppt|visio)\//)
      ? ['an Office document other than a workbook', 'Give the recording itself.']
      : ['a zip archive', 'Unpack it, and give the recording inside.'];
  throw new InputError(`this is ${name}, which driftbeam does not read`, { file, remedy });
}

/** Throws an InputError for a limit or another kind of document, and a plain Error for damage. */
export function openWorkbook(bytes: Buffer, file: string): Workbook {
  const parts = zipParts(bytes);
  let unpackedBytes = 0;
  const walk: Walk = (path, visitor, maxMib = MAX_OTHER_PART_MIB) => {
    const part = parts.get(path.toLowerCase());
    if (!part) throw new Error(`its part ${path} is missing`);
    if (part.unpackedBytes > maxMib * 2 ** 20) {
      const remedy = 'Save the sheet as CSV, and give that file.';
      throw new InputError(`a part of the workbook unpacks to more than ${maxMib} MiB`, { file, remedy });
    }
    checkUnpackedSize((unpackedBytes += part.unpackedBytes), bytes.length, file);
    walkXml(part.content(), visitor);
  };
  const main = parts.has('_rels/.rels') && relationsOf('', walk).find(({ type }) => type === 'officeDocument')?.path;
  if (!main || !/(^xl\/.*|workbook)\.xml$/i.test(main)) return refuseOtherDocument([...parts.keys()], file);

  const relations = relationsOf(main, walk);
  const [texts, styles] = ['sharedStrings', 'styles'].map((wanted) => relations.find(({ type }) => type === wanted));
  const workbook: Workbook = {
    sheets: [],
    sharedTexts: texts ? sharedTextsOf(texts.path, walk) : [],
    dateStyles: styles ? dateStylesOf(styles.path, walk) : [],
    dateSystem: 1900,
  };
  let number = 0;
  walk(main, {
    open(name, attribute) {
      if (name === 'workbookPr' && /^(1|true)$/.test(attribute('date1904') ?? '')) workbook.dateSystem = 1904;
      if (name !== 'sheet') return;
      if (++number > MAX_SHEETS) throw new Error(`it lists over ${MAX_SHEETS} sheets`);
      const wanted = attribute('id');
      const part = relations.find(({ id }) => id === wanted);
      if (part?.type !== 'worksheet') return;
      workbook.sheets.push({
        name: attribute('name') ?? '',
        number,
        isHidden: /hidden/i.test(attribute('state') ?? ''),
        walk: (visitor) => walk(part.path, visitor, MAX_SHEET_MIB),
      });
    },
  });
  return workbook;
}
