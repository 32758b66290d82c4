// One band's model: its shape and terms, with their parameters.
import type { Band, Geometry } from '@driftbeam/core';
import {
  evidenceOfScatter,
  type GroupEquations,
  type IterationFlags,
  localValues,
  type Prior,
  reduce,
  writeEquations,
} from '@driftbeam/solver';
import type { AntennaModel } from '../antennas/antenna-kind';
import { modelOf } from '../antennas/kinds';
import { LawSeries } from '../antennas/law-series';
import { estimateNoise, type Noise, rowsOf } from '../observations/noise';
import type { BeamShape, StoredShape } from '../shapes/beam-shape';
import { roughWidths, shapeOfStored } from '../shapes/shapes';
import type { Assumptions, FitSource, Pass, Setting } from '../terms/setting';
import type { Term } from '../terms/term';
import { TERMS } from '../terms/terms';
import { layOutPass, type PassLayout } from './pass-layout';
import { predict, type Prediction } from './predict';
import { type Nominal, nominalOf } from './quantities';
import { pooledSigma } from './pooled-sigma';
import { ownSlots, priorsOf, sharedSlots, type Slot, startOf, valuesIn } from './slots';

/** Plain data from which any thread builds the same model. */
export interface FitSetup {
  geometry: Geometry;
  band: Band;
  kStr: readonly number[];
  referenceC: number;
  shape: StoredShape;
  sources: readonly FitSource[];
  passes: readonly Pass[];
  assumptions: Assumptions;
}

/** All that changes during a fit, as plain data. */
export interface FitState {
  shared: Float64Array;
  assumptions: Assumptions;
  passes: (Pick<Pass, 'noise' | 'outlier'> & { own: Float64Array })[];
}

export interface Linearised {
  noise: Noise;
  /** False if the pass does not fix its own parameters. */
  sound: boolean;
}

export class BandModel implements Setting {
  readonly antenna: AntennaModel;
  readonly band: Band;
  readonly law?: LawSeries;
  readonly kStr: readonly number[];
  readonly referenceC: number;
  readonly widths: Setting['widths'];
  readonly sources: readonly FitSource[];
  readonly passes: readonly Pass[];
  readonly assumptions: Assumptions;
  readonly startingShape: BeamShape;
  /** The shape's coefficients, and then the slots of the antenna and the sources. */
  readonly shared: Float64Array;
  readonly slots: readonly Slot[];
  readonly layouts: readonly PassLayout[];
  private readonly nominals: Nominal[];

  constructor(
    readonly setup: FitSetup,
    readonly terms: readonly Term[] = TERMS,
  ) {
    ({
      band: this.band,
      kStr: this.kStr,
      referenceC: this.referenceC,
      sources: this.sources,
      passes: this.passes,
      assumptions: this.assumptions,
    } = setup);
    this.antenna = modelOf(setup.geometry);
    this.law = this.antenna.law && new LawSeries(this.antenna.law, this.band);
    this.widths = roughWidths(this.band);
    this.startingShape = shapeOfStored(setup.shape);
    this.slots = sharedSlots(terms, this, this.startingShape.coefficients.length);
    this.shared = startOf(this.slots, this.startingShape.coefficients);
    const smoothed = new Map<string, PassLayout['shape']>();
    this.layouts = this.passes.map((pass) => {
      const key = `${pass.sourceSize.scan} ${pass.sourceSize.cross} ${pass.sourceSize.isDisc}`;
      const shape = smoothed.get(key) ?? this.startingShape.smoothedBy(pass.sourceSize, this.widths);
      smoothed.set(key, shape);
      const slots = ownSlots(terms, this, pass);
      return layOutPass(this, pass, shape, this.slots, slots, startOf(slots));
    });
    this.nominals = this.passes.map(({ data }) => nominalOf(this, data));
  }

  get state(): FitState {
    const passes = this.passes.map(({ noise, outlier }, p) => ({ noise, outlier, own: this.layouts[p].own }));
    return { shared: this.shared, assumptions: this.assumptions, passes };
  }

  set state({ shared, assumptions, passes }: FitState) {
    this.shared.set(shared);
    Object.assign(this.assumptions, assumptions);
    passes.forEach(({ own, ...rest }, p) => {
      this.layouts[p].own.set(own);
      Object.assign(this.passes[p], rest);
    });
  }

  shape(): BeamShape {
    return this.startingShape.withCoefficients(this.shared);
  }

  /** The slot of a term of the antenna, or that of a term of the source or the pass `p`. Undefined if the term is left out. */
  slotOf(term: Term, p = 0): Slot | undefined {
    const isMine = (slot: Slot): boolean =>
      slot.term === term && (slot.source ?? this.passes[p].source) === this.passes[p].source;
    return this.slots.find(isMine) ?? this.layouts[p].slots.find(isMine);
  }

  /** A view of a term's parameters, which is empty if it is left out. */
  valuesOf(term: Term, p = 0): Float64Array {
    const slot = this.slotOf(term, p);
    return slot ? valuesIn(slot, this.slots.includes(slot) ? this.shared : this.layouts[p].own) : new Float64Array();
  }

  ownPriors(p: number): Prior[] {
    return priorsOf(this.layouts[p].slots, this.layouts[p].own);
  }

  predict(p: number, data = this.passes[p].data): Prediction {
    const layout = this.layouts[p];
    return predict(layout, this.nominals[p], this.antenna.tiltDeg, localValues(layout, this.shared), data);
  }

  /** One step towards the likeliest scale of each term that learns it. `equations` are still those of the last iteration. */
  private learntScales(p: number, { reduction }: GroupEquations): Noise['learnt'] {
    const { own, slots } = this.layouts[p];
    const entries = slots.flatMap((slot) => {
      if (!('learnsScale' in slot.term)) return [];
      const { squares, fixed } = evidenceOfScatter(own, reduction.factor, priorsOf([slot], own));
      const scale = pooledSigma(1, squares * (this.passes[p].noise.learnt[slot.term.name] ?? 1) ** 2, fixed);
      return [[slot.term.name, Math.min(scale, slot.term.mostScale ?? Infinity)]];
    });
    return Object.fromEntries(entries);
  }

  /** The work on one pass in one iteration. It depends only on the state, so any thread gives the same bits. */
  linearise(p: number, flags: IterationFlags, into: GroupEquations): Linearised {
    const pass = this.passes[p];
    if (flags.renewGradient) {
      const data = flags.subsampled ? pass.subsample : pass.data;
      const prediction = this.predict(p, data);
      // The noise of a switched pair is that of the whole power, not of the difference that is recorded.
      if (this.startingShape.secondBeam?.()) prediction.total = new Float64Array(data.tau.length).fill(1);
      if (flags.learnNoise)
        pass.noise = {
          ...estimateNoise(data, prediction, pass.noise, data !== pass.data),
          learnt: this.learntScales(p, into),
        };
      const { noise } = pass;
      const scale = pass.data.tau.length / data.tau.length / noise.inflation;
      writeEquations(
        { ...rowsOf(data, prediction, noise), blocks: prediction.blocks },
        noise,
        scale,
        flags.renewNormalMatrix,
        into,
      );
    }
    return {
      noise: pass.noise,
      sound: !flags.renewReduction || reduce(into.normal, this.layouts[p], this.ownPriors(p), into.reduction),
    };
  }
}
