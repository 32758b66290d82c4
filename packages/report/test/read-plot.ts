export const pixelsOf = (path) => [...path.matchAll(/([-\d.]+),([-\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);

/** The points of a path in the units of a plot's axes. */
export function inUnits({ frame }, path) {
  const [[left, right], [bottom, top]] = [frame.x.range, frame.y.range];
  return pixelsOf(path).map(([x, y]) => [
    left + ((right - left) * x) / frame.width,
    top - ((top - bottom) * y) / frame.height,
  ]);
}
