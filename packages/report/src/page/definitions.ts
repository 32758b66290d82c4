// The small drawings that define the page's angles. They are not to scale.
import { byKind } from '@driftbeam/beam-model';
import { type Antenna, cosDeg, type PointedGeometry, sinDeg } from '@driftbeam/core';
import { COLOUR } from '../figures/chart';
import type { Label, Paint, Shape } from '../plot/plot';
import { px, shapeElement, textElement } from '../plot/svg-elements';
import { type Markup, markup } from './markup';

type Point = readonly [x: number, y: number];

const BEAM: Paint = { stroke: COLOUR.blue, fill: COLOUR.sky, opacity: 0.4 };

/** The point at a distance from an origin, and at an angle clockwise from straight up. */
const polar = ([x, y]: Point, radius: number, angleDeg: number): Point => [
  px(x + radius * sinDeg(angleDeg)),
  px(y - radius * cosDeg(angleDeg)),
];

const ray = (from: Point, radius: number, angleDeg: number): string => `M${from}L${polar(from, radius, angleDeg)}`;
const head = (tip: Point, angleDeg: number): string => ray(tip, 7, angleDeg + 155) + ray(tip, 7, angleDeg - 155);
const guide = (path: string): Shape => ({ path, stroke: COLOUR.grey, dash: [4, 3] });
const line = (path: string, width = 1.2): Shape => ({ path, stroke: COLOUR.black, width });
const label = ([x, y]: Point, text: string, align: Label['align'] = 'center'): Label => ({ x, y, text, align });

const arrow = (from: Point, radius: number, angleDeg: number): Shape =>
  line(ray(from, radius, angleDeg) + head(polar(from, radius, angleDeg), angleDeg));

/** An angle, with an arrowhead at its positive end. */
function arc(centre: Point, radius: number, fromDeg: number, toDeg: number): Shape {
  const [start, end] = [fromDeg, toDeg].map((angleDeg) => polar(centre, radius, angleDeg));
  const path = `M${start}A${radius},${radius} 0 0 ${Number(toDeg > fromDeg)} ${end}`;
  return { path: path + head(end, toDeg + 86 * Math.sign(toDeg - fromDeg)), stroke: COLOUR.vermilion, width: 1.6 };
}

function lobe(foot: Point, length: number, angleDeg: number): Shape {
  const [left, right] = [-9, 9].map((sideDeg) => polar(foot, 1.35 * length, angleDeg + sideDeg));
  return { ...BEAM, path: `M${foot}C${left} ${right} ${foot}` };
}

function drawing(caption: string, shapes: readonly Shape[], labels: readonly Label[]): Markup {
  return markup`<div><svg viewBox="0 0 240 150" role="img" aria-label="${caption}" font-size="12">${shapes.map(shapeElement)}${labels.map(textElement)}</svg>
<p class="quiet note">${caption}</p></div>`;
}

function scannedDrawings(): Markup[] {
  const middle: Point = [120, 88];
  const foot: Point = [110, 128];
  const ends = (left: string, right: string): Label[] => [
    label([4, 142], left, 'left'),
    label([236, 142], right, 'right'),
  ];
  return [
    drawing(
      "From above. The turn is the angle from north to the array's long axis, positive towards the west.",
      [guide(ray(middle, 72, 0)), line(ray(middle, 74, -28) + ray(middle, 56, 152), 5), arc(middle, 54, 0, -24)],
      [
        label([120, 8], 'north'),
        label([126, 34], 'turn', 'left'),
        label([146, 112], 'long axis', 'left'),
        ...ends('west', 'east'),
      ],
    ),
    drawing(
      'Along the long axis. The tilt leans the normal towards the west. Cross is counted from the normal, positive east.',
      [
        guide(ray(foot, 110, 0)),
        line(ray(foot, 36, 66) + ray(foot, 36, 246), 5),
        arrow(foot, 116, -24),
        guide(ray(foot, 100, 34)),
        arc(foot, 88, 0, -24),
        arc(foot, 54, -24, 34),
      ],
      [
        label([114, 10], 'vertical', 'left'),
        label([58, 16], 'normal', 'right'),
        label([92, 29], 'tilt'),
        label([148, 88], 'cross', 'left'),
        ...ends('west', 'east'),
      ],
    ),
    drawing(
      'From the side. Scan is counted from the normal, positive south. The low side is that of the smaller scan angle.',
      [
        line(ray(foot, 70, 90) + ray(foot, 70, 270), 5),
        arrow(foot, 110, 0),
        lobe(foot, 124, 38),
        lobe(foot, 58, 17),
        lobe(foot, 58, 59),
        arc(foot, 96, 0, 38),
      ],
      [
        label([104, 16], 'normal', 'right'),
        label([140, 24], 'scan'),
        label([104, 76], 'low side', 'right'),
        label([166, 100], 'high side', 'left'),
        ...ends('north', 'south'),
      ],
    ),
  ];
}

function pointedDrawings({ mount }: PointedGeometry): Markup[] {
  const [cross, scan] = mount === 'alt-az' ? ['larger azimuth', 'lower elevation'] : ['east', 'south'];
  const boresight: Point = [66, 26];
  const oval = (y: number, height: number): Shape => ({
    ...BEAM,
    path: `M120,${y}a20,${height} 0 1 0 40,0a20,${height} 0 1 0 -40,0`,
  });
  return [
    drawing(
      "On the sky. The cross and scan offsets are the place of the beam's middle. The low side is that of the smaller " +
        'angle: in scan, or in cross for drifts along cross. A pointed antenna has no turn or tilt.',
      [
        oval(82, 20),
        oval(52, 5),
        oval(112, 5),
        arrow(boresight, 168, 90),
        arrow(boresight, 118, 180),
        guide('M140,26V82H66'),
      ],
      [
        label([60, 24], 'boresight', 'right'),
        label([236, 12], `cross: ${cross}`, 'right'),
        label([74, 140], `scan: ${scan}`, 'left'),
        label([166, 52], 'low side', 'left'),
        label([166, 82], 'beam', 'left'),
        label([166, 112], 'high side', 'left'),
      ],
    ),
  ];
}

export const definitionsOf = (antenna: Antenna): Markup =>
  markup`<div class="drawings">${byKind({ 'frequency-scanned': scannedDrawings, pointed: pointedDrawings }, antenna)}</div>`;
