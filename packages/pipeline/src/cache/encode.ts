import { AsyncByteQueue, RecordBatchFileWriter, type Table } from 'apache-arrow';
import { sizeOf } from './files';
import { sha256 } from './hash';

/** A copy of a larger table would take much time and memory, so it is written and held as it was given. */
const LARGE_BYTES = 16 << 20;

class Collector extends AsyncByteQueue {
  readonly pieces: Uint8Array[] = [];

  override write(piece: Uint8Array): void {
    this.pieces.push(piece);
  }
}

/** A table's Arrow file, in pieces. Those of its columns are the columns' own memory. */
function piecesOf(table: Table): Uint8Array[] {
  const collector = new Collector();
  new RecordBatchFileWriter().reset(collector).writeAll(table);
  return collector.pieces;
}

/** In a buffer of its own, as Arrow needs its columns aligned. */
function joined(pieces: readonly Uint8Array[], buffer: ArrayBufferLike): Uint8Array {
  const bytes = new Uint8Array(buffer);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** A table's Arrow file and its hash. */
export interface EncodedTable {
  hash: string;
  pieces: Uint8Array[];
}

export class TableEncoder {
  /** The tables without rows, by their schema. Most recordings give several. */
  private readonly empty = new Map<string, EncodedTable>();

  /** A table that is for another thread is given in shared memory. Any other is given in one piece, unless it is large. */
  constructor(private readonly forAnotherThread = false) {}

  encode(table: Table): EncodedTable {
    const { fields, metadata, dictionaries } = table.schema;
    // An empty column of labels can still have a dictionary.
    if (table.numRows > 0 || dictionaries.size > 0) return this.encodeAnew(table);
    const columns = fields.map((field) => [field.name, String(field.type), field.nullable, [...field.metadata]]);
    const schema = JSON.stringify([columns, [...metadata], table.batches.length]);
    const known = this.empty.get(schema) ?? this.encodeAnew(table);
    this.empty.set(schema, known);
    return known;
  }

  private encodeAnew(table: Table): EncodedTable {
    let pieces = piecesOf(table);
    const size = sizeOf(pieces);
    if (this.forAnotherThread) pieces = [joined(pieces, new SharedArrayBuffer(size))];
    else if (size <= LARGE_BYTES) pieces = [joined(pieces, Buffer.allocUnsafeSlow(size).buffer)];
    return { hash: sha256(pieces), pieces };
  }
}
