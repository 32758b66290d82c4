// The blocks of the Irkutsk radar's raw files: "ORDA", a u8 type, a u32 length and the payload, all little-endian.
import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';

const BLOCK = { recordHeader: 1, samples: 2, fileHeader: 3 };
const PREFIX_BYTES = 9;
const MAX_BLOCK_BYTES = 1 << 22;

export type IseHeader = ReadonlyMap<number, number>;

function pairsOf(payload: Buffer): IseHeader {
  const header = new Map<number, number>();
  for (let at = 0; at < payload.length; at += 4) header.set(payload.readUInt16LE(at), payload.readUInt16LE(at + 2));
  return header;
}

/** Visits each whole record. The visitor may refuse one by calling `damaged` with the cause. */
export async function forEachIseRecord(
  input: ReaderInput,
  visit: (header: IseHeader, iq: Buffer, damaged: (cause: string) => never) => void,
): Promise<void> {
  let rest: Buffer = Buffer.alloc(0);
  let offset = 0;
  let header: IseHeader | undefined;
  const damaged = (cause: string): never => {
    throw new InputError(`the ISE file is damaged at byte ${offset}: ${cause}`, {
      file: input.path,
      remedy: `Copy it again, or give a copy of its first ${offset} bytes.`,
    });
  };
  for await (const chunk of input.chunks()) {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= PREFIX_BYTES) {
      if (rest.toString('latin1', 0, 4) !== 'ORDA') damaged('no block starts here');
      const [type, length] = [rest[4], rest.readUInt32LE(5)];
      if (length > MAX_BLOCK_BYTES || length % 4 !== 0) damaged(`a block claims ${length} bytes`);
      const end = PREFIX_BYTES + length;
      if (rest.length < end) break;
      const payload = rest.subarray(PREFIX_BYTES, end);
      if (type === BLOCK.samples) visit(header ?? damaged('samples have no header'), payload, damaged);
      else if (type !== BLOCK.recordHeader && type !== BLOCK.fileHeader)
        damaged(`a block has the unknown type ${type}`);
      header = type === BLOCK.recordHeader ? pairsOf(payload) : undefined;
      rest = rest.subarray(end);
      offset += end;
    }
  }
  if (rest.length > 0 || header) input.warn('cut-short', 'the file ends inside a record, which is left out.');
}
