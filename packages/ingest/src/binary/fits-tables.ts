// The binary tables of a FITS file, after sections 4 and 7.3 of the FITS Standard 4.0.
import type { TypedColumn, TypedTable } from './typed-table';

const BLOCK_BYTES = 2880;
const CARD_BYTES = 80;
const MAX_COUNT = 999;
export const TYPE_BYTES: Record<string, number> = {
  L: 1,
  X: 1 / 8,
  B: 1,
  I: 2,
  J: 4,
  K: 8,
  A: 1,
  E: 4,
  D: 8,
  C: 8,
  M: 16,
  P: 8,
  Q: 16,
};
export const NUMBERS: Record<string, (data: Buffer, at: number) => number> = {
  B: (data, at) => data[at],
  I: (data, at) => data.readInt16BE(at),
  J: (data, at) => data.readInt32BE(at),
  K: (data, at) => Number(data.readBigInt64BE(at)),
  E: (data, at) => data.readFloatBE(at),
  D: (data, at) => data.readDoubleBE(at),
};

export type Cards = ReadonlyMap<string, string>;

export interface FitsTable extends TypedTable {
  name: string;
  /** The first extension is 1. */
  extension: number;
  cards: Cards;
}

export function numberCard(cards: Cards, key: string, fallback?: number): number {
  const text = cards.get(key);
  const value = text ? Number(text.replace(/d/i, 'e')) : fallback;
  if (value === undefined || !Number.isFinite(value)) throw new Error(`the card ${key} is missing or not a number`);
  return value;
}

export function countCard(cards: Cards, key: string, most = Number.MAX_SAFE_INTEGER, fallback?: number): number {
  const value = numberCard(cards, key, fallback);
  if (!Number.isInteger(value) || value < 0 || value > most) throw new Error(`the card ${key} cannot be ${value}`);
  return value;
}

export const padded = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;

export interface FitsHeader {
  cards: Cards;
  comments: string[];
  dataStart: number;
}

export function readHeader(bytes: Buffer, start: number): FitsHeader {
  const comments: string[] = [];
  const cards = new Map<string, string>();
  for (let at = start; at + CARD_BYTES <= bytes.length; at += CARD_BYTES) {
    const card = bytes.toString('latin1', at, at + CARD_BYTES);
    const key = card.slice(0, 8).trim();
    if (key === 'END') return { cards, comments, dataStart: padded(at + CARD_BYTES) };
    if (key === 'COMMENT' && comments.length < MAX_COUNT) comments.push(card.slice(8).trim());
    if (card[8] !== '=') continue;
    const quoted = /^ *'((?:[^']|'')*)'/.exec(card.slice(9));
    cards.set(key, (quoted ? quoted[1].replaceAll("''", "'") : card.slice(9).split('/')[0]).trim());
  }
  throw new Error('a header has no end');
}

export function dataBytes(cards: Cards): number {
  const axes = Array.from({ length: countCard(cards, 'NAXIS', MAX_COUNT) }, (_, i) =>
    countCard(cards, `NAXIS${i + 1}`),
  );
  if (axes.length === 0) return 0;
  const values = axes.slice(cards.get('GROUPS') === 'T' ? 1 : 0).reduce((product, length) => product * length, 1);
  const valueBytes = Math.abs(numberCard(cards, 'BITPIX')) / 8;
  return valueBytes * countCard(cards, 'GCOUNT', undefined, 1) * (countCard(cards, 'PCOUNT', undefined, 0) + values);
}

export function numberReader(cards: Cards, field: number, type: string, data: Buffer): (at: number) => number {
  const [scale, zero] = [numberCard(cards, `TSCAL${field}`, 1), numberCard(cards, `TZERO${field}`, 0)];
  const blank = 'BIJK'.includes(type) && cards.has(`TNULL${field}`) ? numberCard(cards, `TNULL${field}`) : NaN;
  // Unsigned 64-bit integers are stored less 2^63, which a double cannot add back without losing the low bits.
  if (type === 'K' && zero === 2 ** 63 && scale === 1) {
    return (at) => (NUMBERS.K(data, at) === blank ? NaN : Number(data.readBigInt64BE(at) + 2n ** 63n));
  }
  return (at) => {
    const stored = NUMBERS[type](data, at);
    return stored === blank ? NaN : zero + scale * stored;
  };
}

function tableOf(cards: Cards, data: Buffer): TypedTable {
  const [rowBytes, rows] = [countCard(cards, 'NAXIS1'), countCard(cards, 'NAXIS2')];
  if (Math.max(rowBytes, 1) * rows > data.length) throw new Error('a table claims more rows than it holds');
  let used = 0;
  const columns = Array.from({ length: countCard(cards, 'TFIELDS', MAX_COUNT) }, (_, index): TypedColumn => {
    const field = index + 1;
    const [, digits, type] = /^(\d*)([A-Z])/.exec(cards.get(`TFORM${field}`) ?? '') ?? [];
    if (!(type in TYPE_BYTES)) throw new Error(`the card TFORM${field} is missing or not valid`);
    const [repeat, offset] = [digits ? Number(digits) : 1, used];
    used += Math.ceil(repeat * TYPE_BYTES[type]);
    const column = {
      name: cards.get(`TTYPE${field}`) ?? `column ${field}`,
      unit: cards.get(`TUNIT${field}`) || undefined,
    };
    const at = (row: number): number => row * rowBytes + offset;
    if (type === 'A')
      return {
        ...column,
        cell: (row) =>
          data
            .toString('latin1', at(row), at(row) + repeat)
            .split('\0')[0]
            .trim(),
      };
    // A time may be a pair of doubles, which together keep more digits than one.
    if (repeat === 2 && type === 'D' && (cards.has(`TCTYP${field}`) || /^(time|m?jd)$/i.test(column.name)))
      return { ...column, cell: (row) => NUMBERS.D(data, at(row)) + NUMBERS.D(data, at(row) + TYPE_BYTES.D) };
    if (repeat !== 1 || !(type in NUMBERS)) return column;
    const read = numberReader(cards, field, type, data);
    return { ...column, cell: (row) => read(at(row)) };
  });
  if (used !== rowBytes) throw new Error(`a table's columns take ${used} bytes and its rows ${rowBytes}`);
  return { rows, columns };
}

/** Throws a plain Error that names the damage. Cells are read from `bytes` on demand, so no declared size is allocated. */
export function fitsTables(bytes: Buffer): FitsTable[] {
  const tables: FitsTable[] = [];
  // Some writers pad the end of the file with zeros.
  for (let start = 0, extension = 0; start < bytes.length && bytes[start] !== 0; extension++) {
    const { cards, comments, dataStart } = readHeader(bytes, start);
    const size = dataBytes(cards);
    if (!(dataStart + size <= bytes.length)) throw new Error(`extension ${extension} runs past the end of the file`);
    if (cards.get('XTENSION') === 'BINTABLE') {
      const table = tableOf(cards, bytes.subarray(dataStart, dataStart + size));
      tables.push({ ...table, name: cards.get('EXTNAME') ?? '', extension, cards, comments });
    }
    start = dataStart + padded(size);
  }
  return tables;
}
