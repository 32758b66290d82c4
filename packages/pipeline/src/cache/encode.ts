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
function joined(pieces: readonly Uint8Array[], size: number): Uint8Array {
  const bytes = Buffer.allocUnsafeSlow(size);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return new Uint8Array(bytes.buffer);
}

/** A table's Arrow file and its hash. Unless it is large, it is in one piece of its own. */
export interface EncodedTable {
  hash: string;
  pieces: Uint8Array[];
}

function encoded(table: Table, mostToJoin: number): EncodedTable {
  const given = piecesOf(table);
  const size = sizeOf(given);
  const pieces = size > mostToJoin ? given : [joined(given, size)];
  return { hash: sha256(pieces), pieces };
}

export class TableEncoder {
  /** The tables without rows, by their schema. Most recordings give several. */
  private readonly empty = new Map<string, EncodedTable>();

  encode(table: Table): EncodedTable {
    if (table.numRows > 0) return encoded(table, LARGE_BYTES);
    const { fields, metadata, dictionaries } = table.schema;
    const columns = fields.map((field) => [field.name, String(field.type), field.nullable, [...field.metadata]]);
    // An empty column of labels can still have a dictionary.
    if (dictionaries.size > 0) return encoded(table, Infinity);
    const schema = JSON.stringify([columns, [...metadata], table.batches.length]);
    const known = this.empty.get(schema) ?? encoded(table, Infinity);
    this.empty.set(schema, known);
    return known;
  }

  /** For another thread: in one piece whatever its size. A buffer that is no longer needed here is added to `transfer`. */
  encodeToMove(table: Table, transfer: ArrayBuffer[]): EncodedTable {
    if (table.numRows === 0) return this.encode(table);
    const whole = encoded(table, Infinity);
    transfer.push(whole.pieces[0].buffer as ArrayBuffer);
    return whole;
  }
}
