import { Parser } from 'saxen';

const PIECE_BYTES = 1 << 20;
/** A cell holds 32,767 characters at most, so this many pieces with no new element are no workbook's. */
const MAX_BARE_PIECES = 2;
const MAX_DEPTH = 64;

/** Elements and attributes are named without their prefixes, which each writer chooses for itself. */
export interface XmlVisitor {
  open?(name: string, attribute: (name: string) => string | undefined): void;
  /** With the text that stands in the element after its last child. */
  close?(name: string, text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Walks through a document piece by piece, and builds no tree. No entity is expanded but XML's own. */
export function walkXml(bytes: Buffer, { open, close }: XmlVisitor): void {
  const parser = new Parser();
  let [text, barePieces, depth] = ['', 0, 0];
  parser.on('openTag', (name, attributes, decode) => {
    [text, barePieces] = ['', 0];
    if (++depth > MAX_DEPTH) throw new Error('its elements are nested too deep');
    open?.(localName(name), (wanted) => {
      const all = attributes();
      const value = all[wanted] ?? Object.entries(all).find(([key]) => localName(key) === wanted)?.[1];
      return value && decode(value);
    });
  });
  parser.on('text', (piece, decode) => (text += decode(piece)));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('closeTag', (name) => {
    depth--;
    close?.(localName(name), text);
    text = '';
  });
  parser.on('error', (error) => {
    throw error;
  });
  const decoder = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8');
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    if (barePieces++ > MAX_BARE_PIECES) throw new Error('an element is too long');
    parser.write(decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: true }));
  }
  parser.end();
}
