import { createRequire } from 'node:module';
import { encodePng } from './png-file';

/** Pixels for each unit of the SVG: about 300 dots an inch across a page. */
const ZOOM = 2;
/** The condensed faces are as narrow as a browser's sans-serif, so labels take the room that the SVG gave them. */
const FONT_FILES = ['DejaVuSansCondensed.ttf', 'DejaVuSansCondensed-Bold.ttf'];
const FONT_FAMILY = 'DejaVu Sans';

/** An SVG as a PNG on white. It is drawn on the thread pool, so start several before waiting for any. */
export async function toPng(svg: string | Uint8Array): Promise<Uint8Array> {
  const { renderAsync } = await import('@resvg/resvg-js');
  // The font's version is pinned and the system's fonts are ignored, so every machine gives the same picture.
  const { resolve } = createRequire(import.meta.url);
  const image = await renderAsync(Buffer.from(svg), {
    font: {
      loadSystemFonts: false,
      fontFiles: FONT_FILES.map((file) => resolve(`dejavu-fonts-ttf/ttf/${file}`)),
      defaultFontFamily: FONT_FAMILY,
      sansSerifFamily: FONT_FAMILY,
    },
    fitTo: { mode: 'zoom', value: ZOOM },
    background: 'white',
    logLevel: 'off',
  });
  // resvg's own encoder is slower, and holds up the main thread.
  return encodePng(image.pixels, image.width, image.height);
}
