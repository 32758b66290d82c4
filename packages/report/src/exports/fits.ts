// A writer of FITS images, after version 4.0 of the standard.
import { endianness } from 'node:os';

const BLOCK_BYTES = 2880;
const CARD_LENGTH = 80;
const MAX_TEXT_LENGTH = 68;

/** A bigint is written as an integer, and a number as a real. */
export type Card = [keyword: string, value: string | number | bigint | boolean, comment?: string];

export interface FitsImage {
  /** Of each axis. The first runs fastest. */
  lengths: readonly number[];
  pixels: Float32Array | Float64Array;
  cards: readonly Card[];
}

/** A card holds printable ASCII only, so other characters are percent-encoded. Long text is cut between characters. */
function quoted(text: string): string {
  let held = '';
  for (const character of text) {
    const written = /[ -~]/.test(character)
      ? character.replace("'", "''")
      : Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
    if (held.length + written.length > MAX_TEXT_LENGTH) break;
    held += written;
  }
  return `'${held.padEnd(8)}'`;
}

function valueField(value: Card[1]): string {
  if (typeof value === 'string') return quoted(value).padEnd(20);
  if (typeof value === 'number') return value.toExponential(13).toUpperCase().padStart(20);
  return (typeof value === 'boolean' ? (value ? 'T' : 'F') : String(value)).padStart(20);
}

const cardText = ([keyword, value, comment]: Card): string =>
  `${keyword.padEnd(8)}= ${valueField(value)}${comment ? ` / ${comment}` : ''}`
    .padEnd(CARD_LENGTH)
    .slice(0, CARD_LENGTH);

/** An axis of even steps, whose first pixel is at `start`. */
export const linearAxisCards = (
  axis: number,
  [type, meaning]: string[],
  unit: string,
  start: number,
  step: number,
): Card[] => [
  [`CTYPE${axis}`, type, meaning],
  [`CUNIT${axis}`, unit],
  [`CRPIX${axis}`, 1],
  [`CRVAL${axis}`, start],
  [`CDELT${axis}`, step],
];

const inBlocks = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;

function headerAndData({ lengths, pixels, cards }: FitsImage, index: number): Buffer[] {
  const shape: Card[] = [
    ['BITPIX', BigInt(-8 * pixels.BYTES_PER_ELEMENT)],
    ['NAXIS', BigInt(lengths.length)],
    ...lengths.map((length, i): Card => [`NAXIS${i + 1}`, BigInt(length)]),
  ];
  const required: Card[] =
    index === 0
      ? [['SIMPLE', true], ...shape, ['EXTEND', true]]
      : [['XTENSION', 'IMAGE'], ...shape, ['PCOUNT', 0n], ['GCOUNT', 1n]];
  const header = `${[...required, ...cards].map(cardText).join('')}END`;
  const data = Buffer.alloc(inBlocks(pixels.byteLength));
  data.set(new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength));
  if (endianness() === 'LE') data[pixels instanceof Float32Array ? 'swap32' : 'swap64']();
  return [Buffer.from(header.padEnd(inBlocks(header.length)), 'ascii'), data];
}

/** The first image is the primary one, and the others are extensions. */
export const toFits = (images: readonly FitsImage[]): Uint8Array => Buffer.concat(images.flatMap(headerAndData));
