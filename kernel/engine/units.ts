/** The units that loggers of one site switch between, and how to convert them. */

/** A unit as a multiple of its quantity's base unit. `zero` is its reading where the base unit reads 0. */
interface Unit {
  quantity: string
  scale: number
  zero?: number
}

export const GRAVITY = 9.80665
const PSI = 6894.757293168361
const MM_MERCURY = 133.322387415

const SCALES: Record<string, Record<string, number>> = {
  length: { 'm|meters?|metres?': 1, cm: 0.01, mm: 0.001, 'ft|feet|foot': 0.3048, 'in|inch(es)?': 0.0254 },
  pressure: {
    'pa|pascals?': 1,
    'hpa|mbar|mb|millibars?': 100,
    'kpa|kilopascals?': 1000,
    'dbar|decibars?': 10_000,
    'bara?|bars': 100_000,
    'psia?': PSI,
    atm: 101_325,
    torr: 101_325 / 760,
    mmhg: MM_MERCURY,
    cmhg: MM_MERCURY * 10,
    inhg: MM_MERCURY * 25.4,
    mmh2o: GRAVITY,
    cmh2o: GRAVITY * 10,
    mh2o: GRAVITY * 1000,
    inh2o: GRAVITY * 25.4,
    fth2o: GRAVITY * 304.8,
  },
  conductance: { 'us/cm|umhos?/cm': 1, 'ms/cm|ds/m|mmhos?/cm': 1000, 'ms/m': 10, 's/m': 10_000 },
  discharge: { 'm3/s|cumecs?': 1, 'l/s': 0.001, 'cfs|ft3/s': 0.028316846592 },
  concentration: { 'mg/l': 1, 'ug/l': 0.001, 'g/l': 1000 },
  voltage: { 'v|volts?': 1, mv: 0.001 },
}

const UNITS: [RegExp, Unit][] = [
  [/^(c|celsius)$/, { quantity: 'temperature', scale: 1 }],
  [/^(f|fahrenheit)$/, { quantity: 'temperature', scale: 1 / 1.8, zero: 32 }],
  [/^(k|kelvin)$/, { quantity: 'temperature', scale: 1, zero: 273.15 }],
  ...Object.entries(SCALES).flatMap(([quantity, scales]) =>
    Object.entries(scales).map(([names, scale]): [RegExp, Unit] => [
      new RegExp(`^(${names})$`),
      { quantity, scale },
    ]),
  ),
]

/** Without what is only spelling: 'deg C' and '°C' give 'c', and 'ft of water' gives 'fth2o'. */
const spelling = (unit: string): string =>
  unit
    .replace(/[°º˚]/g, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s*(of )?(water|w\.?c\.?)$/, 'h2o')
    .replace(/[\s_^]/g, '')
    .replaceAll('μ', 'u')
    .replace(/^deg(rees?)?(?=.)/, '')

const unitOf = (text: string): Unit | undefined => UNITS.find(([names]) => names.test(spelling(text)))?.[1]

/** Whether two texts name one unit. */
export function isSameUnit(a: string, b: string): boolean {
  return spelling(a) === spelling(b) || (unitOf(a) !== undefined && unitOf(a) === unitOf(b))
}

/** Turns values in one unit into another, or is undefined if that cannot be done. */
export function converter(from: string, to: string): ((value: number) => number) | undefined {
  const [source, target] = [unitOf(from), unitOf(to)]
  if (!source || source.quantity !== target?.quantity) return undefined
  const [sourceZero, targetZero] = [source.zero ?? 0, target.zero ?? 0]
  return (value) => ((value - sourceZero) * source.scale) / target.scale + targetZero
}
