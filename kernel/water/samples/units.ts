import { fold } from '../../files/times/date-text'
import type { Parameter } from './parameters'

/** From a unit to a parameter's own: (value + offset) × scale × basis. `basis` is absent if the unit does not say. */
export interface Conversion {
  scale: number
  offset: number
  basis?: number
  /** The unit is not one of this parameter, and the number is kept as it is, with a warning. */
  doubtful?: boolean
}

export const SAME: Conversion = { scale: 1, offset: 0 }

/** Without case, accents or punctuation: 'µg P L⁻¹' gives 'ugpl'. Any other sign stays, since it may be a damaged µ. */
const bare = (unit: string): string =>
  fold(unit.replace(/[º˚]/g, '°'))
    .replace(/[-−]1\b/g, '')
    .replaceAll('μ', 'u')
    .replace(/[\s.,:;/\\∕⁄()[\]_^*·⋅•∙×°+\-−–'"#@]/g, '')

/** From 'Nitrato (como N) (mg/L)' come both brackets, and the unit may be in either. */
const bracketsTurned = (unit: string): string =>
  unit
    .split(/[)\]]\s*[([]/)
    .reverse()
    .join(' ')

const TEMPERATURES = { '': 1, c: 1, f: 5 / 9, k: 1 }
const ZEROS: Record<string, number> = { f: -32, k: -273.15 }

/** By a parameter's own unit, the scale of each unit that it may come in. */
const SCALES: Record<string, Record<string, number>> = {
  '': { '': 1, ph: 1, su: 1, uph: 1, adimensional: 1 },
  '°': { '': 1, deg: 1, degrees: 1, graus: 1 },
  '%': { '%': 1, '%sat': 1, sat: 1, pct: 1 },
  '‰': { '‰': 1, ppt: 1, psu: 1, gl: 1, gkg: 1, '%': 10 },
  '°C': TEMPERATURES,
  NTU: { ntu: 1, unt: 1, ut: 1, fnu: 1, ftu: 1 },
  '/100 mL': { '100ml': 1, '': 1, ml: 100, l: 0.1 },
  'µS/cm': { uscm: 1, umhocm: 1, umhoscm: 1, mscm: 1000, dsm: 1000, msm: 10, sm: 10_000 },
  m: { m: 1, cm: 0.01, ft: 0.3048 },
  'mg Pt/L': { mgptl: 1, mglpt: 1, mgptcol: 1, mglptco: 1, mgl: 1, ptco: 1, uh: 1, uc: 1, tcu: 1 },
  'cel/mL': { celml: 1, celsml: 1, celulasml: 1, cellsml: 1, cell: 0.001, cellsl: 0.001 },
  'mm³/L': { mm3l: 1 },
  'm³/s': { m3s: 1, cms: 1, ls: 0.001, cfs: 0.028316846592, ft3s: 0.028316846592 },
}

const MILLIGRAMS: Record<string, number> = { g: 1000, mg: 1, ug: 1e-3, ng: 1e-6, ppm: 1, ppb: 1e-3 }
const MASS = /^(?:([mun]?g)(li|[a-z\d]*?)(l|dm3|m3)|(pp[mb]))(?:as|de|como|em)?([a-z\d]*)$/

function massConversion({ unit, basis, symbols }: Parameter, text: string): Conversion | undefined {
  const [whole, mass, inner = '', volume, parts, outer] = MASS.exec(text) ?? []
  if (!whole) return undefined
  const scale = (MILLIGRAMS[mass ?? parts] / (volume === 'm3' ? 1000 : 1)) * (unit === 'µg/L' ? 1000 : 1)
  // In N-NO3 and PO4-P it is the element that is weighed.
  const species = (inner + outer).replace(
    /^(?:([np])(?:no[23]|nh[34]|po4)|(?:no[23]|nh[34]|po4)([np]))$/,
    '$1$2',
  )
  if (species === '' || symbols?.includes(species)) return { scale, offset: 0 }
  if (species === basis?.name.toLowerCase()) return { scale, offset: 0, basis: 1 }
  return basis && Object.hasOwn(basis.from, species)
    ? { scale, offset: 0, basis: basis.from[species] }
    : undefined
}

/** How to bring a parameter from `unit` to its own, or undefined if that is not a unit of it. */
export function conversionOf(parameter: Parameter, unit: string): Conversion | undefined {
  let text = bare(unit)
  if (text === '' && !/^[-°º˚\s]*$/.test(unit)) return undefined
  if (parameter.unit === 'mg/L' || parameter.unit === 'µg/L')
    return massConversion(parameter, text) ?? massConversion(parameter, bare(bracketsTurned(unit)))
  if (parameter.unit === 'µS/cm') text = text.replace(/(at?)?25o?c$/, '')
  if (parameter.unit === '°C')
    text = text
      .replace(/^(deg(rees)?|graus|[o?\uFFFD])/, '')
      .replace(/^(?:(c)elsius|(f)ahrenheit|(k)elvin)$/, '$1$2$3')
  if (parameter.unit === '/100 mL') text = text.replace(/^(nmp|mpn|ufc|cfu)?(per|por)?/, '')
  // Turbidity was once given in mg/L of silica, and reports still carry that label over NTU.
  if (parameter.unit === 'NTU' && text === 'mgl') return { ...SAME, doubtful: true }
  const scales = SCALES[parameter.unit]
  if (!Object.hasOwn(scales, text)) return undefined
  // A difference of temperatures has no zero to shift.
  return { scale: scales[text], offset: parameter.key === 'temperatura' ? (ZEROS[text] ?? 0) : 0 }
}

export const changesValues = ({ scale, offset, basis = 1 }: Conversion): boolean =>
  scale !== 1 || offset !== 0 || basis !== 1

/** Without the noise of arithmetic, so that a value that is at a limit stays at it. */
export const tidy = (value: number): number => Number(value.toPrecision(12))

export const convert = (value: number, conversion: Conversion): number =>
  changesValues(conversion)
    ? tidy((value + conversion.offset) * conversion.scale * (conversion.basis ?? 1))
    : value
