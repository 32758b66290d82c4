// Finds the map in a FITS file. Its header is judged before its data are read.
import { InputError } from '@driftbeam/core';
import { BLOCK_BYTES, type Cards, countCard, dataBytes, padded, readHeader } from '../binary/fits-tables';
import { chunksOf } from '../file-bytes';

const MAX_HEADER_BLOCKS = 1000;
const MAX_UNITS = 100;
const MAX_DATA_BYTES = 2 ** 30;
export const MAX_NSIDE = 2048;
export const MAX_PIXELS = 12 * MAX_NSIDE ** 2;
export const SHRINK = "Pixels of 0.1° are enough: average it down, as with healpy's ud_grade to NSIDE 512.";
const GIVE_A_MAP = 'Give a survey of the sky, as a FITS image or a HEALPix FITS table.';

/** A header and data unit. */
export interface MapUnit {
  kind: 'image' | 'healpix';
  /** Its own, over those of the primary header. */
  cards: Cards;
  /** Call once. Throws a plain Error if the file ends first. */
  data(): Promise<Buffer>;
}

/** Hands out a stream's bytes in order. Only bytes that the file really has are ever allocated. */
class ByteQueue {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Fewer at the end of the file. */
  async take(size: number): Promise<Buffer[]> {
    const parts: Buffer[] = [];
    for (let left = size; left > 0; left -= parts[parts.length - 1].length) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) break;
        this.rest = next.value;
      }
      parts.push(this.rest.subarray(0, left));
      this.rest = this.rest.subarray(left);
    }
    return parts;
  }
}

async function nextHeader(queue: ByteQueue, opening: string): Promise<Cards | undefined> {
  const blocks: Buffer[] = [];
  while (blocks.length < MAX_HEADER_BLOCKS) {
    const block = Buffer.concat(await queue.take(BLOCK_BYTES));
    const text = block.toString('latin1');
    if (blocks.length === 0 && !text.startsWith(opening)) return undefined;
    blocks.push(block);
    if (block.length < BLOCK_BYTES || /^(.{80})*END {5}/s.test(text)) break;
  }
  return readHeader(Buffer.concat(blocks), 0).cards;
}

function kindOf(cards: Cards, file: string): MapUnit['kind'] | undefined {
  if (cards.get('ZIMAGE') === 'T') {
    throw new InputError('the image is tile-compressed, which driftbeam does not read', {
      file,
      remedy: 'Unpack it with funpack. A gzipped file is read as it is.',
    });
  }
  const type = cards.get('XTENSION') ?? 'IMAGE';
  if (type === 'BINTABLE')
    return cards.has('NSIDE') || /^healpix$/i.test(cards.get('PIXTYPE') ?? '') ? 'healpix' : undefined;
  return type === 'IMAGE' && countCard(cards, 'NAXIS') >= 2 && dataBytes(cards) > 0 ? 'image' : undefined;
}

/** Calls `read` on the first image or HEALPix table of the file. */
export async function withMapUnit<T>(file: string, read: (unit: MapUnit) => Promise<T>): Promise<T> {
  const chunks = chunksOf(file);
  const queue = new ByteQueue(chunks);
  try {
    const primary = await nextHeader(queue, 'SIMPLE  =');
    if (!primary) throw new InputError('this is not a FITS file', { file, remedy: GIVE_A_MAP });
    let cards: Cards | undefined = primary;
    for (let unit = 0; cards && unit < MAX_UNITS; unit++) {
      const size = dataBytes(cards);
      if (!(size <= MAX_DATA_BYTES)) {
        const reason = `the map is too large: its header claims ${(size / 2 ** 30).toPrecision(3)} GiB, and the most is 1`;
        throw new InputError(reason, { file, remedy: SHRINK });
      }
      const parts = async (): Promise<Buffer[]> => {
        const taken = await queue.take(padded(size));
        const held = taken.reduce((total, part) => total + part.length, 0);
        if (held < size) throw new Error(`it holds ${held} of the ${size} bytes that its header claims`);
        return taken;
      };
      const kind = kindOf(cards, file);
      const data = async (): Promise<Buffer> => Buffer.concat(await parts());
      if (kind) return await read({ kind, cards: new Map([...primary, ...cards]), data });
      await parts();
      cards = await nextHeader(queue, 'XTENSION=');
    }
    throw new InputError('the FITS file holds no sky map: it has no image, and no table with NSIDE', {
      file,
      remedy: GIVE_A_MAP,
    });
  } finally {
    await chunks.return(undefined);
  }
}
