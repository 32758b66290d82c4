// The blocks of the Irkutsk radar's raw files: "ORDA", a u8 type, a u32 length and the payload, all little-endian.
import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { IseHeader } from './ise-header';

const KEYWORD = Buffer.from('ORDA').readUInt32LE();
const BLOCK = { recordHeader: 1, samples: 2, fileHeader: 3 };
const PREFIX_BYTES = 9;
export const MAX_BLOCK_BYTES = 1 << 22;

/** One object serves every record. */
export class IseRecord {
  readonly header = new IseHeader();
  /** `count` values of I as int16, and then as many of Q. */
  iq: Buffer = Buffer.alloc(0);
  /** Of the block being read, in the file. */
  offset = 0;

  constructor(private readonly file: string) {}

  get count(): number {
    return this.iq.length / 4;
  }

  get channel(): number {
    const { channel } = this.header;
    return Number.isNaN(channel) ? this.refuse('a record names no receiver channel') : channel;
  }

  get unixMs(): number {
    const unixMs = this.header.unixMs();
    return Number.isNaN(unixMs) ? this.refuse('a record has no valid time') : unixMs;
  }

  refuse(cause: string): never {
    throw new InputError(`the ISE file is damaged at byte ${this.offset}: ${cause}`, {
      file: this.file,
      remedy: `Copy it again, or give a copy of its first ${this.offset} bytes.`,
    });
  }
}

/** The size of the block that starts at `at`, or of its prefix while that is incomplete. */
function blockBytes(bytes: Buffer, at: number, record: IseRecord): number {
  if (bytes.length - at < PREFIX_BYTES) return PREFIX_BYTES;
  if (bytes.readUInt32LE(at) !== KEYWORD) record.refuse('no block starts here');
  const length = bytes.readUInt32LE(at + 5);
  if (length > MAX_BLOCK_BYTES || length % 4 !== 0) record.refuse(`a block claims ${length} bytes`);
  return PREFIX_BYTES + length;
}

/** Visits each whole record, until the file ends or `isEnough`. */
export async function forEachIseRecord(
  input: ReaderInput,
  visit: (record: IseRecord) => void,
  isEnough = (): boolean => false,
): Promise<void> {
  const record = new IseRecord(input.path);
  const fileHeader = new IseHeader();
  let headed = false;
  function take(bytes: Buffer, start: number, end: number): void {
    const type = bytes[start + 4];
    if (type === BLOCK.fileHeader) fileHeader.read(bytes, start + PREFIX_BYTES, end);
    else if (type === BLOCK.recordHeader) record.header.read(bytes, start + PREFIX_BYTES, end, fileHeader);
    else if (type !== BLOCK.samples) record.refuse(`a block has the unknown type ${type}`);
    else if (!headed) record.refuse('samples have no header');
    else {
      record.iq = bytes.subarray(start + PREFIX_BYTES, end);
      visit(record);
    }
    headed = type === BLOCK.recordHeader;
    record.offset += end - start;
  }
  // Only a block that spans two chunks is copied.
  let begun: Buffer = Buffer.alloc(0);
  for await (const chunk of input.chunks()) {
    let at = 0;
    while (begun.length > 0 && at < chunk.length) {
      const more = chunk.subarray(at, at + blockBytes(begun, 0, record) - begun.length);
      begun = Buffer.concat([begun, more]);
      at += more.length;
      if (begun.length < blockBytes(begun, 0, record)) continue;
      take(begun, 0, begun.length);
      begun = Buffer.alloc(0);
    }
    for (let end; (end = at + blockBytes(chunk, at, record)) <= chunk.length; at = end) {
      if (isEnough()) return;
      take(chunk, at, end);
    }
    if (at < chunk.length) begun = chunk.subarray(at);
  }
  if (begun.length > 0 || headed) input.warn('cut-short', 'the file ends inside a record, which is left out.');
}
