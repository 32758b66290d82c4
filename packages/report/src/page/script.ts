import { createHash } from 'node:crypto';
import { surfaceScene } from '../figures/surface-scene';
import { Markup } from './markup';

/** Swaps each still surface for one that can be turned. It holds no text of the user's. */
export const SCRIPT = new Markup(`
const sceneOf = ${surfaceScene.toString()};
for (const canvas of document.querySelectorAll('canvas[data-surface]')) {
  const first = JSON.parse(canvas.dataset.surface);
  const surface = { ...first };
  const pen = canvas.getContext('2d');
  const draw = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0) return;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const { grid, faces, labels } = sceneOf(surface, width, height);
    pen.strokeStyle = '#ccc';
    pen.stroke(new Path2D(grid));
    Object.assign(pen, { strokeStyle: '#0004', lineWidth: 0.4, lineJoin: 'bevel' });
    for (const { path, colour } of faces) {
      const outline = new Path2D(path);
      pen.fillStyle = colour;
      pen.fill(outline);
      pen.stroke(outline);
    }
    Object.assign(pen, { fillStyle: '#1a1a1a', font: '12px sans-serif', textBaseline: 'middle' });
    for (const { x, y, text, align } of labels) {
      pen.textAlign = align;
      pen.fillText(text, x, y);
    }
  };
  let frame, held;
  const turnBy = (rightDeg, downDeg) => {
    surface.turnDeg += rightDeg;
    surface.elevationDeg = Math.max(0, Math.min(90, surface.elevationDeg + downDeg));
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  };
  const reset = () => turnBy(first.turnDeg - surface.turnDeg, first.elevationDeg - surface.elevationDeg);
  canvas.onpointerdown = (event) => {
    held = event;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!held) return;
    turnBy((event.clientX - held.clientX) / 2, (event.clientY - held.clientY) / 2);
    held = event;
  };
  canvas.onlostpointercapture = () => (held = undefined);
  canvas.ondblclick = reset;
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, -5], ArrowDown: [0, 5] }[event.key];
    if (step) turnBy(...step);
    else if (event.key === 'Home') reset();
    else return;
    event.preventDefault();
  };
  canvas.closest('figure').classList.add('live');
  new ResizeObserver(draw).observe(canvas);
}
`);

/** The browser may fetch nothing, and run no script but the one above. */
export const contentPolicy = (): string =>
  `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT.text).digest('base64')}'`;
