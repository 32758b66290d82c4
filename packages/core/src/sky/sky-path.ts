import type { Site } from '../config/antenna';
import type { Source } from '../config/source';
import { type ApparentPlace, apparentPlace } from './apparent-place';
import { cosDeg, DEG_PER_RAD, sinDeg, type Vector3 } from './frames';

const { atan2, cos, floor, round, sin, sqrt, PI } = Math;

/** Hour angle and declination are so nearly linear in time that the worst case, the Sun's parallax, bends by 0.1". */
const NODE_STEP_S = 3600;
/** Keeps refraction finite at the horizon, where it gives 29' for a refractivity of 300e-6. */
const HORIZON_SOFTENING = 0.00125;

export interface Observatory {
  site: Site;
  refractivity: number;
  ut1MinusUtcS: number;
}

/**
 * A source's apparent direction through time. Exact places are taken on a grid fixed in absolute time, so the
 * direction at an instant does not depend on which other instants are asked for.
 */
export class SkyPath {
  private readonly nodes = new Map<number, ApparentPlace>();
  private readonly local: [number, number, number] = [NaN, NaN, NaN];
  private readonly sinLatitude: number;
  private readonly cosLatitude: number;
  private span = { node: NaN, hourAngle: NaN, turn: NaN, sinDec: NaN, sinDecRise: NaN, cosDec: NaN, cosDecRise: NaN };

  constructor(
    readonly source: Source,
    private readonly observatory: Observatory,
  ) {
    this.sinLatitude = sinDeg(observatory.site.latitude_deg);
    this.cosLatitude = cosDeg(observatory.site.latitude_deg);
  }

  /** The unit vector (east, north, up), with refraction. The next call overwrites it. */
  at(timeUnixS: number): Vector3 {
    const node = floor(timeUnixS / NODE_STEP_S);
    if (node !== this.span.node) this.enter(node);
    const { span, local } = this;
    const part = timeUnixS / NODE_STEP_S - node;
    const hourAngle = span.hourAngle + part * span.turn;
    const sinDec = span.sinDec + part * span.sinDecRise;
    const cosDec = span.cosDec + part * span.cosDecRise;
    const meridian = cosDec * cos(hourAngle);
    const up = this.sinLatitude * sinDec + this.cosLatitude * meridian;
    // The source rises by lift = refractivity cos(h) / sqrt(sin(h)^2 + softening). Written with lift / cos(h),
    // the rotation has no division by zero at the zenith; the lift is under 0.03 rad, so short series serve.
    const cosSquared = 1 - up * up;
    const ratio = this.observatory.refractivity / sqrt(up * up + HORIZON_SOFTENING);
    const liftSquared = ratio * ratio * cosSquared;
    const cosLift = 1 - liftSquared / 2;
    const sinLiftRatio = ratio * (1 - liftSquared / 6);
    const shrink = cosLift - up * sinLiftRatio;
    local[0] = -cosDec * sin(hourAngle) * shrink;
    local[1] = (this.cosLatitude * sinDec - this.sinLatitude * meridian) * shrink;
    local[2] = up * cosLift + cosSquared * sinLiftRatio;
    return local;
  }

  /** Apparent azimuth and elevation, with refraction. */
  positions(timesUnixS: ArrayLike<number>): SkyPositions {
    const azimuth_deg = new Float64Array(timesUnixS.length);
    const elevation_deg = new Float64Array(timesUnixS.length);
    for (let i = 0; i < timesUnixS.length; i++) {
      const local = this.at(timesUnixS[i]);
      const azimuthDeg = atan2(local[0], local[1]) * DEG_PER_RAD;
      azimuth_deg[i] = azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg;
      elevation_deg[i] = atan2(local[2], sqrt(local[0] * local[0] + local[1] * local[1])) * DEG_PER_RAD;
    }
    return { azimuth_deg, elevation_deg };
  }

  private placeAt(node: number): ApparentPlace {
    const { site, ut1MinusUtcS } = this.observatory;
    const place = this.nodes.get(node) ?? apparentPlace(this.source, site, node * NODE_STEP_S + ut1MinusUtcS);
    this.nodes.set(node, place);
    return place;
  }

  private enter(node: number): void {
    const [from, to] = [this.placeAt(node), this.placeAt(node + 1)];
    const turn = to.hourAngleRad - from.hourAngleRad;
    this.span = {
      node,
      hourAngle: from.hourAngleRad,
      turn: turn - 2 * PI * round(turn / (2 * PI)),
      sinDec: sin(from.declinationRad),
      sinDecRise: sin(to.declinationRad) - sin(from.declinationRad),
      cosDec: cos(from.declinationRad),
      cosDecRise: cos(to.declinationRad) - cos(from.declinationRad),
    };
  }
}

interface SkyPositions {
  azimuth_deg: Float64Array;
  elevation_deg: Float64Array;
}
