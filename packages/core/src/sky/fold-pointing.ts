/** The usual azimuth and elevation of a mount that has tipped past the zenith. Any other pointing stays as it is. */
export function foldPointing(azimuthDeg: number, elevationDeg: number): [azimuthDeg: number, elevationDeg: number] {
  if (!(elevationDeg > 90)) return [azimuthDeg, elevationDeg];
  return [azimuthDeg + (azimuthDeg < 180 ? 180 : -180), 180 - elevationDeg];
}
