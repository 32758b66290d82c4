import { jsonText } from './calibration/json';
import { type Markup, markup } from './page/markup';
import { CALIBRATION_PATH, PAGE_PATH, type ResultFile, textFile } from './result-file';

// Users' text cannot forge this element, because the page escapes every angle bracket of theirs.
const placeWith = (text: string): Markup => markup`<pre id="provenance">${text}</pre>`;
const PLACE = /<pre id="provenance">[^<]*<\/pre>/;

export const PROVENANCE_PLACE: Markup = placeWith('Not recorded.');

/**
 * Writes the provenance into calibration.json and report.html. It is kept out of the report stage so that
 * the stage's cached files stay valid when only a path or an unrelated option changes.
 */
export function stampProvenance(files: readonly ResultFile[], provenance: object): ResultFile[] {
  return files.map((file) => {
    if (file.path !== CALIBRATION_PATH && file.path !== PAGE_PATH) return file;
    const text = new TextDecoder().decode(file.content);
    // A function as the replacement keeps a `$&` in a file name literal.
    return file.path === PAGE_PATH
      ? textFile(
          file.path,
          text.replace(PLACE, () => placeWith(jsonText(provenance)).text),
        )
      : textFile(file.path, jsonText({ ...(JSON.parse(text) as object), provenance }));
  });
}
