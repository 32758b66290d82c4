import { jsonText } from './calibration/json';
import { type Content, type Markup, markup } from './page/markup';
import { type Provenance, provenanceListings, versionWords } from './page/origin';
import { CALIBRATION_PATH, PAGE_PATH, type ResultFile, textFile } from './result-file';

const STAMPS = { version: versionWords, provenance: provenanceListings } satisfies Record<
  string,
  (provenance: Provenance) => Content
>;

type Stamp = keyof typeof STAMPS;

// Users' text cannot forge these comments, because the page escapes every angle bracket of theirs.
const PLACES = /<!--(version|provenance)-->.*?<!--\/\1-->/gs;

/** The place in the page that `stampProvenance` fills. */
export const placeFor = (stamp: Stamp, provenance: Provenance = {}): Markup =>
  markup`<!--${stamp}-->${STAMPS[stamp](provenance)}<!--/${stamp}-->`;

/**
 * Writes the provenance into calibration.json and report.html. It is kept out of the report stage so that
 * the stage's cached files stay valid when only a path or an unrelated option changes.
 */
export function stampProvenance(files: readonly ResultFile[], provenance: object): ResultFile[] {
  return files.map((file) => {
    if (file.path !== CALIBRATION_PATH && file.path !== PAGE_PATH) return file;
    const text = new TextDecoder().decode(file.content);
    return textFile(
      file.path,
      file.path === PAGE_PATH
        ? text.replace(PLACES, (_, stamp: Stamp) => placeFor(stamp, provenance).text)
        : jsonText({ ...(JSON.parse(text) as object), provenance }),
    );
  });
}
