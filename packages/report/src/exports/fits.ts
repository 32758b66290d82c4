// A writer of two-dimensional FITS images, after version 4.0 of the standard.
const BLOCK_BYTES = 2880;
const CARD_LENGTH = 80;
const MAX_TEXT_LENGTH = 68;

/** A bigint is written as an integer, and a number as a real. */
export type Card = [keyword: string, value: string | number | bigint | boolean, comment?: string];

export interface FitsImage {
  width: number;
  /** Row by row. */
  pixels: ArrayLike<number>;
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

const inBlocks = (bytes: number): number => Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;

function headerAndData({ width, pixels, cards }: FitsImage, index: number): Buffer[] {
  const shape: Card[] = [
    ['BITPIX', -64n],
    ['NAXIS', 2n],
    ['NAXIS1', BigInt(width)],
    ['NAXIS2', BigInt(pixels.length / width)],
  ];
  const required: Card[] =
    index === 0
      ? [['SIMPLE', true], ...shape, ['EXTEND', true]]
      : [['XTENSION', 'IMAGE'], ...shape, ['PCOUNT', 0n], ['GCOUNT', 1n]];
  const header = `${[...required, ...cards].map(cardText).join('')}END`;
  const data = Buffer.alloc(inBlocks(8 * pixels.length));
  for (let i = 0; i < pixels.length; i++) data.writeDoubleBE(pixels[i], 8 * i);
  return [Buffer.from(header.padEnd(inBlocks(header.length)), 'ascii'), data];
}

/** The first image is the primary one, and the others are extensions. */
export const toFits = (images: readonly FitsImage[]): Uint8Array => Buffer.concat(images.flatMap(headerAndData));
