import { isUtf8 } from 'node:buffer';

function utf16Of(head: Buffer): string | undefined {
  if ((head[0] === 0xff && head[1] === 0xfe) || (head[0] > 0 && head[1] === 0 && head[3] === 0)) return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || (head[1] > 0 && head[0] === 0 && head[2] === 0)) return 'utf-16be';
  return undefined;
}

/** Turns UTF-16 into UTF-8. In every other encoding that is read, digits and delimiters are already single bytes. */
export async function* narrowed(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let first = true;
  for await (const chunk of chunks) {
    const encoding = first && utf16Of(chunk);
    if (encoding) decoder = new TextDecoder(encoding);
    first = false;
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}

/** Russian words are runs of high bytes, while Western accents stand alone. */
export function decode(bytes: Buffer, encoding?: string): string {
  if (!encoding && isUtf8(bytes)) return bytes.toString();
  const cyrillic = /[\xc0-\xff]{2}/.test(bytes.toString('latin1'));
  return new TextDecoder(encoding ?? (cyrillic ? 'windows-1251' : 'windows-1252')).decode(bytes);
}
