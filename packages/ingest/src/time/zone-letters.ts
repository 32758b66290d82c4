// The abbreviations of time zones, as the IANA database and common use have them.

/** Hours ahead of UTC. Where the letters stand for several zones, all are given. */
const HOURS: Record<string, number[]> = {
  ...{ WET: [0], WEST: [1], BST: [1, 6], CET: [1], CEST: [2], MEZ: [1], MESZ: [2], EET: [2], EEST: [3] },
  ...{ MSK: [3], МСК: [3], YEKT: [5], OMST: [6], NOVT: [7], KRAT: [7], IRKT: [8], YAKT: [9], VLAT: [10] },
  ...{ WAT: [1], CAT: [2], SAST: [2], EAT: [3], IST: [5.5, 1, 2], PKT: [5], ICT: [7], WIB: [7], HKT: [8], SGT: [8] },
  ...{ JST: [9], KST: [9], AWST: [8], ACST: [9.5], ACDT: [10.5], AEST: [10], AEDT: [11], NZST: [12], NZDT: [13] },
  ...{ NST: [-3.5], NDT: [-2.5], AST: [-4, 3], ADT: [-3], EST: [-5], EDT: [-4], CST: [-6, 8], CDT: [-5] },
  ...{ MST: [-7], MDT: [-6], PST: [-8], PDT: [-7], AKST: [-9], AKDT: [-8], HST: [-10] },
  ...{ BRT: [-3], ART: [-3], CLT: [-4], CLST: [-3] },
};

/** People write a winter zone's letters all year. This is a place whose clocks show whether it was summer. */
const PLACES: Record<string, string> = {
  ...{ WET: 'Europe/Lisbon', CET: 'Europe/Berlin', MEZ: 'Europe/Berlin', EET: 'Europe/Helsinki' },
  ...{ EST: 'America/New_York', MST: 'America/Denver', PST: 'America/Los_Angeles' },
  ...{ AEST: 'Australia/Sydney', ACST: 'Australia/Adelaide', NZST: 'Pacific/Auckland' },
};

export const hoursOfLetters = (letters: string): number[] =>
  Object.hasOwn(HOURS, letters.toUpperCase()) ? HOURS[letters.toUpperCase()] : [];

export const placeOfLetters = (letters: string): string | undefined =>
  Object.hasOwn(PLACES, letters.toUpperCase()) ? PLACES[letters.toUpperCase()] : undefined;
