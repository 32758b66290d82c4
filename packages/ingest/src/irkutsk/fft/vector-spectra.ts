// The transform in radix 4 on vectors of four floats. Reading a passive file is mostly this.
import { MAX_BLOCK_BYTES } from '../ise-records';
import { type AddSpectra, FFT_POINTS, WINDOW } from './segment';
import { newMemory, PAGE_BYTES, type Place, type Value, VectorCode } from './vector-code';

const [LANES, FLOAT_BYTES, INT16_BYTES] = [4, 4, 2];
/** Where things lie in the memory, in bytes. */
const AT = { powers: 0, totals: 1024, constants: 2048, record: PAGE_BYTES };
/** The parameters of both functions. */
const [I_AT, Q_AT, MEAN_I, MEAN_Q] = [0, 1, 2, 3];

interface Complex {
  re: Value;
  im: Value;
}

const lanesOf = <T>(make: (lane: number) => T): T[] => [0, 1, 2, 3].map(make);
const vectorsOf = <T>(make: (first: number) => T): T[] =>
  Array.from({ length: FFT_POINTS / LANES }, (_, vector) => make(LANES * vector));
const addTo = (code: VectorCode, place: Place, value: Value): void =>
  code.store(place, code.add(code.load(place), value));

function fourPoints({ add, sub }: VectorCode, [a, b, c, d]: Complex[]): Complex[] {
  const plus = (x: Complex, y: Complex): Complex => ({ re: add(x.re, y.re), im: add(x.im, y.im) });
  const minus = (x: Complex, y: Complex): Complex => ({ re: sub(x.re, y.re), im: sub(x.im, y.im) });
  const [evenSum, evenGap, oddSum, oddGap] = [plus(a, c), minus(a, c), plus(b, d), minus(b, d)];
  return [
    plus(evenSum, oddSum),
    { re: add(evenGap.re, oddGap.im), im: sub(evenGap.im, oddGap.re) },
    minus(evenSum, oddSum),
    { re: sub(evenGap.re, oddGap.im), im: add(evenGap.im, oddGap.re) },
  ];
}

function transposed(code: VectorCode, [a, b, c, d]: Value[]): Value[] {
  const [low, high] = [0, 2].map((lane) => {
    const lanes = [lane, lane + 4, lane + 1, lane + 5];
    return [code.shuffle(a, b, lanes), code.shuffle(c, d, lanes)];
  });
  return [low, high].flatMap(([ab, cd]) => [code.shuffle(ab, cd, [0, 1, 4, 5]), code.shuffle(ab, cd, [2, 3, 6, 7])]);
}

/** The function that adds one segment's powers, the numbers that it needs, and the bin of each power. */
function segmentCode(): { code: VectorCode; constants: number[]; bins: number[] } {
  const code = new VectorCode(['i32', 'i32', 'f32', 'f32']);
  const { add, sub, mul } = code;
  const [constants, bins]: number[][] = [[], []];
  const constant = (lanes: number[]): Value =>
    code.load({ offset: AT.constants + FLOAT_BYTES * (constants.push(...lanes) - LANES) });

  /** Times exp(-i angle). */
  function turned({ re, im }: Complex, anglesRad: number[]): Complex {
    const [cos, sin] = [constant(anglesRad.map(Math.cos)), constant(anglesRad.map(Math.sin))];
    return { re: add(mul(re, cos), mul(im, sin)), im: sub(mul(im, cos), mul(re, sin)) };
  }

  /** By decimation in frequency. The values stand for the bins from `bin` on, in steps of FFT_POINTS / points. */
  function addPowers(points: number, bin: number, vectorAt: (n: number) => Complex): void {
    const [quarter, step] = [points / 4, FFT_POINTS / points];
    const quarters = lanesOf((): Complex[] => []);
    for (let n = 0; n < quarter; n += LANES) {
      fourPoints(
        code,
        lanesOf((part) => vectorAt(n + part * quarter)),
      ).forEach((value, k) =>
        quarters[k].push(
          k === 0
            ? value
            : turned(
                value,
                lanesOf((lane) => (2 * Math.PI * k * (n + lane)) / points),
              ),
        ),
      );
    }
    if (quarter > LANES) return quarters.forEach((own, k) => addPowers(quarter, bin + k * step, (n) => own[n / LANES]));
    // Each of the last four transforms lies within a vector. Transposed, they are made side by side.
    const [re, im] = (['re', 'im'] as const).map((part) =>
      transposed(
        code,
        quarters.map(([only]) => only[part]),
      ),
    );
    fourPoints(
      code,
      lanesOf((n) => ({ re: re[n], im: im[n] })),
    ).forEach((value, k) => {
      const power = add(mul(value.re, value.re), mul(value.im, value.im));
      addTo(code, { offset: AT.powers + FLOAT_BYTES * bins.length }, power);
      bins.push(...lanesOf((lane) => bin + step * (lane + 4 * k)));
    });
  }

  const [meanI, meanQ] = [code.splat(MEAN_I), code.splat(MEAN_Q)];
  addPowers(FFT_POINTS, 0, (n) => {
    const window = constant(WINDOW.slice(n, n + LANES));
    const [i, q] = [I_AT, Q_AT].map((base) => code.loadInt16({ base, offset: INT16_BYTES * n }));
    return { re: mul(window, sub(i, meanI)), im: mul(window, sub(meanQ, q)) };
  });
  return { code, constants, bins };
}

/** The function that adds one segment's I and Q to a vector of totals each. */
function totalsCode(): VectorCode {
  const code = new VectorCode(['i32', 'i32']);
  for (const base of [I_AT, Q_AT]) {
    const total = vectorsOf((n) => code.loadInt16({ base, offset: INT16_BYTES * n })).reduce(code.add);
    addTo(code, { offset: AT.totals + base * LANES * FLOAT_BYTES }, total);
  }
  return code;
}

/** Throws where WebAssembly is off, lacks vectors, or cannot reserve its address space, as under `ulimit -v`. */
export function vectorSpectra(): AddSpectra {
  const memory = newMemory(AT.record + MAX_BLOCK_BYTES);
  const { code, constants, bins } = segmentCode();
  const [addSegment, addTotals] = [code.compile(memory), totalsCode().compile(memory)];
  new Float32Array(memory.buffer, AT.constants).set(constants);
  const bytes = new Uint8Array(memory.buffer);
  const powers = new Float32Array(memory.buffer, AT.powers, FFT_POINTS);
  const totals = new Float32Array(memory.buffer, AT.totals, 2 * LANES);
  const segmentBytes = INT16_BYTES * FFT_POINTS;
  return (iq, from, segments, sums) => {
    bytes.set(iq, AT.record);
    bytes.fill(0, AT.powers, AT.constants);
    const first = AT.record + INT16_BYTES * from;
    const end = first + segments * segmentBytes;
    const toQ = iq.length / 2;
    for (let at = first; at < end; at += segmentBytes) addTotals(at, at + toQ);
    const meanI = (totals[0] + totals[1] + totals[2] + totals[3]) / (segments * FFT_POINTS);
    const meanQ = (totals[4] + totals[5] + totals[6] + totals[7]) / (segments * FFT_POINTS);
    for (let at = first; at < end; at += segmentBytes) addSegment(at, at + toQ, meanI, meanQ);
    for (let place = 0; place < powers.length; place++) sums[bins[place]] += powers[place];
  };
}
