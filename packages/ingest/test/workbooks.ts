// Writers of small zip archives and workbooks.
import { crc32, deflateRawSync } from 'node:zlib';

function record(signature: string, length: number, fields: Record<number, number>, name = '') {
  const bytes = Buffer.alloc(length);
  bytes.write(signature, 'latin1');
  for (const [at, value] of Object.entries(fields)) bytes.writeUInt32LE(value, Number(at));
  return Buffer.concat([bytes, Buffer.from(name)]);
}

/** `claim` gives the size that the archive states for a part. */
export function zipFile(parts: Record<string, string | Buffer>, claim = (size: number) => size) {
  const [bodies, entries]: Buffer[][] = [[], []];
  let at = 0;
  for (const [name, given] of Object.entries(parts)) {
    const content = Buffer.from(given);
    const packed = deflateRawSync(content, { level: 1 });
    const sizes = { 16: crc32(content), 20: packed.length, 24: claim(content.length) };
    entries.push(record('PK\x01\x02', 46, { 10: 8, ...sizes, 28: name.length, 42: at }, name));
    bodies.push(record('PK\x03\x04', 30, { 26: name.length }, name), packed);
    at += 30 + name.length + packed.length;
  }
  return Buffer.concat([...bodies, ...entries, record('PK\x05\x06', 22, { 10: entries.length, 16: at })]);
}

const cell = (value: string | number) =>
  typeof value === 'number'
    ? `<x:c><x:v>${value}</x:v></x:c>`
    : `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`;

export const rowsXml = (rows: (string | number)[][]) =>
  rows.map((row) => `<x:row>${row.map(cell).join('')}</x:row>`).join('');

/** The parts of a workbook with sheets of these names and rows, written with a prefix as .NET's library does. */
export function workbookParts(sheets: Record<string, string>): Record<string, string> {
  const names = Object.keys(sheets);
  const relation = (id: number, type: string, target: string) =>
    `<Relationship Id="r${id}" Type="relationships/${type}" Target="${target}"/>`;
  const each = (text: (name: string, i: number) => string) => names.map(text).join('');
  return {
    '_rels/.rels': `<Relationships>${relation(0, 'officeDocument', '/xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<x:workbook>${each((name, i) => `<x:sheet name="${name}" r:id="r${i}"/>`)}</x:workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => relation(i, 'worksheet', `${i}.xml`))}</Relationships>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/${i}.xml`, `<x:sheetData>${sheets[name]}</x:sheetData>`])),
  };
}
