// apache-arrow trusts the counts in a message's FlatBuffers metadata, and a damaged one makes it loop until memory ends.
// The slot numbers here are those of Message.fbs and Schema.fbs in the Arrow format.
import { MAX_BATCH_ROWS } from './typed-table';

const HEADER = { schema: 1, dictionary: 2, batch: 3 };
const MAX_FIELDS = 100_000;
const MAX_DEPTH = 16;

/** A FlatBuffers table. A read outside the metadata throws. */
class Metadata {
  constructor(
    private readonly bytes: Buffer,
    private readonly at = bytes.readUInt32LE(0),
  ) {}

  private find(slot: number): number {
    const slots = this.at - this.bytes.readInt32LE(this.at);
    const offset = 4 + 2 * slot < this.bytes.readUInt16LE(slots) ? this.bytes.readUInt16LE(slots + 4 + 2 * slot) : 0;
    return offset && this.at + offset;
  }

  private follow(at: number): number {
    return at + this.bytes.readUInt32LE(at);
  }

  byte(slot: number): number {
    return this.find(slot) && this.bytes.readUInt8(this.find(slot));
  }

  long(slot: number): number {
    return this.find(slot) && Number(this.bytes.readBigUInt64LE(this.find(slot)));
  }

  table(slot: number): Metadata | undefined {
    return this.find(slot) ? new Metadata(this.bytes, this.follow(this.find(slot))) : undefined;
  }

  /** Where each element of a list is. */
  list(slot: number, elementBytes: number): number[] {
    if (!this.find(slot)) return [];
    const start = this.follow(this.find(slot));
    const length = this.bytes.readUInt32LE(start);
    if (start + 4 + length * elementBytes > this.bytes.length) throw new Error('a list runs past its message');
    return Array.from({ length }, (_, i) => start + 4 + i * elementBytes);
  }

  tables(slot: number): Metadata[] {
    return this.list(slot, 4).map((at) => new Metadata(this.bytes, this.follow(at)));
  }
}

function checkSchema(schema: Metadata): void {
  let fields = 0;
  const checkField = (field: Metadata, depth: number): void => {
    if (++fields > MAX_FIELDS || depth > MAX_DEPTH) throw new Error('the schema has too many fields');
    field.list(0, 1);
    field.tables(6);
    field.tables(5).forEach((child) => checkField(child, depth + 1));
  };
  schema.tables(2);
  schema.tables(1).forEach((field) => checkField(field, 0));
}

/** A compressed buffer starts with its unpacked length, or with -1 if it is stored as it is. */
function unpackedLength(buffer: Buffer): number {
  const length = buffer.length === 0 ? 0 : Number(buffer.readBigInt64LE(0));
  if (length < -1) throw new Error('a buffer claims a negative length');
  return length === -1 ? buffer.length : length;
}

/** Gives the bytes that the batch takes once unpacked. */
function checkBatch(batch: Metadata | undefined, metadata: Buffer, body: Buffer): number {
  if (!batch) throw new Error('a message is empty');
  const long = (at: number): number => Number(metadata.readBigUInt64LE(at));
  const buffers = batch.list(2, 16).map((at) => [long(at), long(at) + long(at + 8)]);
  if (buffers.some(([, end]) => end > body.length)) throw new Error('a buffer runs past its batch');
  const unpackedBytes = batch.table(3)
    ? buffers.reduce((sum, [start, end]) => sum + unpackedLength(body.subarray(start, end)), 0)
    : body.length;
  const most = Math.min(MAX_BATCH_ROWS, 8 * unpackedBytes);
  if (batch.long(0) > most || batch.list(1, 16).some((at) => long(at) > most))
    throw new Error('a batch claims more rows than it holds');
  if (batch.list(4, 8).some((at) => long(at) > metadata.length)) throw new Error('a batch claims too many buffers');
  return unpackedBytes;
}

function checkMessage(bytes: Buffer, at: number): { end: number; type: number; unpackedBytes: number } {
  if (bytes.readInt32LE(at) !== -1) throw new Error(`no message starts at byte ${at}`);
  const length = bytes.readUInt32LE(at + 4);
  const metadata = bytes.subarray(at + 8, at + 8 + length);
  const message = new Metadata(metadata);
  const [type, header, bodyBytes] = [message.byte(1), message.table(2), message.long(3)];
  const end = at + 8 + length + bodyBytes;
  if (!header || end > bytes.length) throw new Error('a message runs past the end of the file');
  message.tables(4);
  const isSchema = type === HEADER.schema;
  if (isSchema) checkSchema(header);
  const batch = type === HEADER.dictionary ? header.table(1) : header;
  return {
    end,
    type,
    unpackedBytes: isSchema ? 0 : checkBatch(batch, metadata, bytes.subarray(end - bodyBytes, end)),
  };
}

function checkFile(bytes: Buffer): number {
  if (bytes.toString('latin1', bytes.length - 6) !== 'ARROW1') throw new Error('it has no footer');
  const footerEnd = bytes.length - 10;
  const footerStart = footerEnd - bytes.readUInt32LE(footerEnd);
  const metadata = bytes.subarray(footerStart, footerEnd);
  const footer = new Metadata(metadata);
  const schema = footer.table(1);
  if (!schema || footerStart < 0) throw new Error('the footer has no schema');
  checkSchema(schema);
  const checkBlocks = (slot: number, wanted: number): number =>
    footer.list(slot, 24).reduce((sum, at) => {
      const { type, unpackedBytes, end } = checkMessage(bytes, Number(metadata.readBigUInt64LE(at)));
      // The library reads a dictionary that stands for a batch again and again.
      if (type !== wanted || end > footerStart) throw new Error('the footer points at no batch');
      return sum + unpackedBytes;
    }, 0);
  return checkBlocks(2, HEADER.dictionary) + checkBlocks(3, HEADER.batch);
}

/**
 * Checks that every size in an IPC file or stream fits, and gives the bytes that its batches take once unpacked.
 * Throws a plain Error that names the damage.
 */
export function checkMessages(bytes: Buffer): number {
  if (bytes.toString('latin1', 0, 6) === 'ARROW1') return checkFile(bytes);
  let sum = 0;
  for (let at = 0; at < bytes.length && bytes.readUInt32LE(at + 4) > 0;) {
    const { end, type, unpackedBytes } = checkMessage(bytes, at);
    if ((type === HEADER.schema) !== (at === 0)) throw new Error('the schema is not the first message alone');
    sum += unpackedBytes;
    at = end;
  }
  return sum;
}
