import { AsyncByteQueue, RecordBatchFileWriter, type Table } from 'apache-arrow';

class Collector extends AsyncByteQueue {
  readonly pieces: Uint8Array[] = [];

  override write(piece: Uint8Array): void {
    this.pieces.push(piece);
  }
}

/** A table's Arrow file, in pieces. Those of its columns are the columns' own memory. */
export function piecesOf(table: Table): Uint8Array[] {
  const collector = new Collector();
  new RecordBatchFileWriter().reset(collector).writeAll(table);
  return collector.pieces;
}

/** In a buffer of its own, as Arrow needs its columns aligned. */
export function joined(pieces: readonly Uint8Array[], size: number): Uint8Array {
  const bytes = Buffer.allocUnsafeSlow(size);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return new Uint8Array(bytes.buffer);
}
