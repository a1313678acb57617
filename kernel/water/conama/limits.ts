/** The numeric limits of Resolução CONAMA 357/2005 for fresh water, articles 14 to 17. */
import * as v from 'valibot'
import { quoted } from '../../engine/wording'
import { Table } from '../../files/table'
import { PARAMETERS } from '../samples/parameters'

/** A class of fresh water. The special class has no numeric limits. */
export type WaterClass = 1 | 2 | 3 | 4 | '1' | '2' | '3' | '4' | 'especial' | 'special'

export const SETTINGS = ['lentico', 'intermediario', 'lotico'] as const
export const USES = ['demais', 'contato_secundario', 'dessedentacao', 'animais_confinados'] as const

/** Still water; a residence time of 2 to 40 days, or a direct tributary of still water; or running water. */
export type Setting = (typeof SETTINGS)[number]

/** The use of class 3 water: any other, secondary contact, watering livestock, or watering confined livestock. */
export type Use = (typeof USES)[number]

export interface Limit {
  classe: string
  key: string
  min?: number
  max?: number
  /** Whether a value at the minimum breaks it. */
  strict?: boolean
  /** The conditions under which it holds. */
  setting?: Setting
  uses?: Use[]
  ph?: [above: number, upTo: number]
  note?: string
}

export const CLASS_OPTION = v.picklist(
  [1, 2, 3, 4, '1', '2', '3', '4', 'especial', 'special'],
  "1, 2, 3, 4 or 'especial'",
)

export const classKey = (classe: WaterClass = 2): string =>
  classe === 'special' ? 'especial' : String(classe)

/** Maxima for classes 1, 2, 3 and 4, as far as there are any. */
const maxima = (key: string, values: (number | undefined)[], more: Partial<Limit> = {}): Limit[] =>
  values.flatMap((max, k) => (max === undefined ? [] : { classe: String(k + 1), key, max, ...more }))

const classThree = (key: string, max: number, uses: Use[], note: string): Limit => ({
  classe: '3',
  key,
  max,
  uses,
  note,
})

const SERIES = 'em 80% ou mais de pelo menos 6 amostras bimestrais de um ano'
const LIVESTOCK: Use[] = ['dessedentacao', 'animais_confinados']

const cyanobacteria = (key: string, [one, two, three]: number[]): Limit[] => [
  ...maxima(key, [one, two]),
  classThree(key, three, ['demais', 'contato_secundario'], 'demais usos'),
  classThree(key, two, LIVESTOCK, 'dessedentação de animais'),
]

/** The maximum in classes 1 and 2, then in class 3. */
const SUBSTANCES: Record<string, [number, number?]> = {
  aluminio_dissolvido: [0.1, 0.2],
  antimonio: [0.005],
  arsenio: [0.01, 0.033],
  bario: [0.7, 1],
  berilio: [0.04, 0.1],
  boro: [0.5, 0.75],
  cadmio: [0.001, 0.01],
  chumbo: [0.01, 0.033],
  cianeto_livre: [0.005, 0.022],
  cloreto: [250, 250],
  cloro_residual: [0.01],
  cobalto: [0.05, 0.2],
  cobre_dissolvido: [0.009, 0.013],
  cromo: [0.05, 0.05],
  ferro_dissolvido: [0.3, 5],
  fluoreto: [1.4, 1.4],
  litio: [2.5, 2.5],
  manganes: [0.1, 0.5],
  mercurio: [0.0002, 0.002],
  niquel: [0.025, 0.025],
  prata: [0.01, 0.05],
  selenio: [0.01, 0.05],
  sulfato: [250, 250],
  sulfeto_h2s: [0.002, 0.3],
  uranio: [0.02, 0.02],
  vanadio: [0.1, 0.1],
  zinco: [0.18, 5],
  surfactantes: [0.5, 0.5],
}

export const LIMITS: readonly Limit[] = [
  ...maxima('ph', [9, 9, 9, 9], { min: 6 }),
  ...[6, 5, 4].map((min, k) => ({ classe: String(k + 1), key: 'od', min, note: 'em qualquer amostra' })),
  { classe: '4', key: 'od', min: 2, strict: true, note: 'superior ao mínimo, em qualquer amostra' },
  ...maxima('dbo', [3, 5, 10]),
  ...maxima('turbidez', [40, 100, 100]),
  { classe: '1', key: 'cor', note: 'cor natural do corpo de água' },
  ...maxima('cor', [undefined, 75, 75]),
  ...maxima('tds', [500, 500, 500]),
  ...maxima('clorofila', [10, 30, 60]),
  ...cyanobacteria('cianobacterias', [20_000, 50_000, 100_000]),
  ...cyanobacteria('biovolume_cianobacterias', [2, 5, 10]),
  ...maxima('coliformes', [200, 1000], { note: SERIES }),
  classThree('coliformes', 4000, ['demais', 'dessedentacao'], `demais usos, ${SERIES}`),
  classThree('coliformes', 2500, ['contato_secundario'], `contato secundário, ${SERIES}`),
  classThree('coliformes', 1000, ['animais_confinados'], `animais confinados, ${SERIES}`),
  ...maxima('p_total', [0.02, 0.03, 0.05], { setting: 'lentico', note: 'ambiente lêntico' }),
  ...maxima('p_total', [0.025, 0.05, 0.075], { setting: 'intermediario', note: 'ambiente intermediário' }),
  ...maxima('p_total', [0.1, 0.1, 0.15], { setting: 'lotico', note: 'ambiente lótico' }),
  ...maxima('amonia', [3.7, 3.7, 13.3], { ph: [-Infinity, 7.5], note: 'pH ≤ 7,5' }),
  ...maxima('amonia', [2, 2, 5.6], { ph: [7.5, 8], note: '7,5 < pH ≤ 8,0' }),
  ...maxima('amonia', [1, 1, 2.2], { ph: [8, 8.5], note: '8,0 < pH ≤ 8,5' }),
  ...maxima('amonia', [0.5, 0.5, 1], { ph: [8.5, Infinity], note: 'pH > 8,5' }),
  ...maxima('n_nitrato', [10, 10, 10]),
  ...maxima('n_nitrito', [1, 1, 1]),
  ...maxima('nt_total', [1.27, 1.27], {
    setting: 'lentico',
    note: 'ambiente lêntico, só onde o nitrogênio limita a eutrofização',
  }),
  ...maxima('nt_total', [2.18, 2.18], {
    setting: 'lotico',
    note: 'ambiente lótico, só onde o nitrogênio limita a eutrofização',
  }),
  ...maxima('fenois', [0.003, 0.003, 0.01, 1]),
  ...Object.entries(SUBSTANCES).flatMap(([key, [strict, loose]]) => maxima(key, [strict, strict, loose])),
]

/** The limits of one class, or of all: `classe`, `parametro`, `unidade`, `min`, `max` and `observacao`. */
export function conamaLimits(classe?: WaterClass): Table {
  if (classe !== undefined && !v.is(CLASS_OPTION, classe))
    throw new TypeError(`conamaLimits: the class must be ${CLASS_OPTION.message}, not ${quoted(classe)}.`)
  const rows = LIMITS.map(({ classe, key, min, max, note }) => {
    const { unit, basis } = PARAMETERS.get(key)!
    return {
      classe,
      parametro: key,
      unidade: basis ? `${unit} ${basis.name}` : unit,
      min,
      max,
      observacao: note,
    }
  }).sort((a, b) => a.classe.localeCompare(b.classe))
  const special = {
    classe: 'especial',
    observacao: 'sem limites numéricos: devem ser mantidas as condições naturais',
  }
  return new Table(
    [...rows, special].filter((row) => classe === undefined || row.classe === classKey(classe)),
    { columns: Object.keys(rows[0]) },
  )
}
