// The words by which a warning or a refusal names each fault.
const BACKWARD = 'backward|(go|goes|went|step|steps|stepped|jump|jumps|run|runs|set) back|out of order';
const CLOCK_STEP = 'clock.{0,20}(jump|step|was set)';
const FREQUENCY = 'jitter|creep|frequenc.{0,60}(wander|drift|merged|\\bHz\\b)';
const SECOND_PEAK = 'structure|residual|second (source|peak)|two peaks|double peak|satellite|interference|lopsided';
const POWER_CUT = 'torn|zero bytes|power cut|cut (short|off)|damaged row';

const PATTERNS = {
  'clock-set-back': `${BACKWARD}|${CLOCK_STEP}`,
  'clock-set-forward': `(jump|jumps|step|steps|stepped|set) forward|${CLOCK_STEP}`,
  'date-not-advanced': `midnight|${BACKWARD}`,
  'twelve-hour-clock': `12.hour|twelve|${BACKWARD}`,
  satellite: SECOND_PEAK,
  'second-source': SECOND_PEAK,
  'gain-step': '(gain|level).{0,30}(step|jump)|(step|jump).{0,20}(gain|level)',
  'noise-diode': 'diode|alternat|two levels',
  'time-constant': 'time constant|\\blag|smooth|filter',
  'frozen-reading': 'frozen|freez|stuck|stall|repeat.{0,30}reading',
  'counter-wrap': 'wrap|overflow',
  'whole-db': 'quanti[sz]|\\bround(ed|ing)|resolution|coarse|whole dB|distinct',
  'unlabelled-db': '\\bdB\\b|logarithm',
  'rms-volts': 'volt|square',
  'log-volts': 'volt|logarithm|detector',
  'falling-detector': 'detector|invert|dips|falls',
  'failed-polls': 'poll|pointing.{0,40}(fail|wild|-1\\b|-999)',
  'pointing-radians': 'radian',
  'frequency-jitter': FREQUENCY,
  'frequency-creep': FREQUENCY,
  'torn-row': POWER_CUT,
  'zero-bytes': POWER_CUT,
};

export const KINDS = Object.keys(PATTERNS);
export const OF_POINTING = ['failed-polls', 'pointing-radians'];
export const namesFault = (kind, message) => new RegExp(PATTERNS[kind], 'i').test(message);

export const POOR_FIT = 'poor-fit';
/** A sound recording should draw none of these. */
export const FAULT_CODES = [
  ...[
    'clock-step',
    'clock-doubtful',
    'gain-step',
    'counter-wrap',
    'frozen-reading',
    'failed-polls',
    'frequency-jitter',
  ],
  ...[
    'torn-row',
    'noise-diode',
    'coarse-levels',
    'smoothed-readings',
    'volts',
    'width-unexpected',
    'sidelobe-unexpected',
    POOR_FIT,
  ],
  ...['duplicate-recording', 'better-explanation'],
];
