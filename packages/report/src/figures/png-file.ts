import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** Eight bits a channel, RGB, and the only compression and filter methods there are, without interlacing. */
const FORMAT = Buffer.from([8, 2, 0, 0, 0]);
/** Figures are mostly flat colour, so higher levels gain little. */
const LEVEL = 3;

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
}

/** Drops the alpha in place, as fresh memory for each figure would cost more than compressing it. */
function toRgbRows(pixels: Buffer, width: number, height: number): Buffer {
  let to = 0;
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0; x < width; x++, from += 4) {
      const red = pixels[from];
      const green = pixels[from + 1];
      const blue = pixels[from + 2];
      // A row starts with a zero, which means that it is not filtered.
      if (x === 0) pixels[to++] = 0;
      pixels[to++] = red;
      pixels[to++] = green;
      pixels[to++] = blue;
    }
  }
  return pixels.subarray(0, to);
}

/** Opaque RGBA pixels as a PNG file. They are overwritten, and compressed on the thread pool. */
export async function encodePng(pixels: Buffer, width: number, height: number): Promise<Uint8Array> {
  const rows = toRgbRows(pixels, width, height);
  // With room for the whole output, the work does not come back to a busy main thread for more.
  const packed = await promisify(deflate)(rows, { level: LEVEL, chunkSize: 1 << 20 });
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', uint32(width), uint32(height), FORMAT),
    chunk('IDAT', packed),
    chunk('IEND'),
  ]);
}
