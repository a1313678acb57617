import * as v from 'valibot'
import { counted } from '../../engine/wording'
import { groupColour } from '../../figures/charts/chart'
import { withOutputs } from '../../figures/charts/figure'
import { MAP_MIME_TYPE, type MapData } from '../../figures/output-types'
import { groupBy } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import { flag } from '../conama/tables'
import { LANGUAGE_OPTIONS, type LanguageOptions, Wording } from '../language'
import { NAMES_OPTION } from '../samples/checks'
import { isCoordinate } from '../samples/parameters'
import { readingText, Samples, type WaterTable } from '../samples/samples'
import { colouring } from './map-colours'
import { mapPicture } from './map-picture'
import { COLUMN_OPTION } from './plotted'

/** Options of `plotMap`. */
export interface MapOptions extends LanguageOptions {
  /** The columns of the popups. Default: whichever of rio, ponto, data and IQA the table has. */
  popupCols?: readonly string[]
  /** Whether sites that would overlap are drawn as one, with their count. Default: true. */
  cluster?: boolean
  /** A column to colour each site by, from its latest sample. 'iqa' uses the classes. */
  colorBy?: string
  /** 'OpenStreetMap' (default), an address with {z}, {x} and {y}, or false for no background and no requests. */
  tiles?: string | false
  /** The credit that your own tiles require. */
  attribution?: string
}

/** A map of sites. It shows itself as a cell's last value, or through `display`. */
export interface SiteMap {
  /** The static picture, which has no background. */
  readonly svg: string
  readonly warnings: readonly string[]
}

const OPEN_STREET_MAP = {
  url: 'https://tile.openstreetmap.org/{z}/{x}/{y}.png',
  attribution: '© OpenStreetMap contributors',
}
const NO_VALUE = '#d9d9d9'

const isTileAddress = (text: unknown): boolean =>
  typeof text === 'string' &&
  /^https?:\/\//.test(text) &&
  /\{z\}/.test(text) &&
  /\{x\}/.test(text) &&
  /\{-?y\}/.test(text)

const OPTIONS = {
  ...LANGUAGE_OPTIONS,
  popupCols: NAMES_OPTION,
  cluster: flag,
  colorBy: COLUMN_OPTION,
  tiles: v.custom(
    (tiles) => tiles === false || tiles === 'OpenStreetMap' || isTileAddress(tiles),
    "'OpenStreetMap', false, or an address with {z}, {x} and {y}",
  ),
  attribution: v.string('text'),
}

function placedRows(samples: Samples): number[] {
  samples.require('latitude', 'longitude')
  const within = (row: number, key: string, most: number): boolean => {
    const cell = samples.cell(row, key)
    return typeof cell === 'number' && Math.abs(cell) <= most
  }
  const rows = groupBy(samples.indices, (row) => within(row, 'latitude', 90) && within(row, 'longitude', 180))
  const [good, bad = []] = [rows.get(true), rows.get(false)]
  const rule = 'a latitude within ±90 and a longitude within ±180, in decimal degrees'
  if (!good) throw new Error(`plotMap: no row has ${rule}.`)
  if (bad.length > 0)
    samples.warn(
      `plotMap left out ${counted(bad.length, 'row')} without ${rule}: ${bad
        .slice(0, 10)
        .map((row) => `row ${row + 1}`)
        .join(', ')}${bad.length > 10 ? ', …' : ''}.`,
    )
  return good
}

function popupText(samples: Samples, row: number, key: string, words: Wording): string {
  if (
    isCoordinate(key) ||
    (typeof samples.cell(row, key) !== 'number' && !samples.cell(row, `${key}_qualifier`))
  )
    return samples.text(row, key)
  const isIndex = samples.has(`${key}_estimativa`)
  const text = readingText(samples.reading(row, key), (value) =>
    isIndex ? words.number(value) : words.exact(value),
  )
  return samples.cell(row, `${key}_estimativa`) ? `${text} ${words.say('(estimativa)', '(estimate)')}` : text
}

/**
 * An interactive map of the sites, with a popup of each one's samples. The points show even where the tiles cannot load.
 * @example plotMap(iqa(samples), { colorBy: 'iqa' })
 */
export function plotMap(table: WaterTable, options: MapOptions = {}): SiteMap {
  checkOptions('plotMap', options, OPTIONS)
  const { popupCols, cluster = true, colorBy, tiles = 'OpenStreetMap', attribution = '' } = options
  const samples = new Samples('plotMap', table)
  const words = new Wording(options)
  const columns = popupCols
    ? samples.require(...popupCols)
    : ['rio', 'ponto', 'data', 'iqa'].flatMap((name) => samples.find(name) ?? [])
  const places = [
    ...groupBy(
      placedRows(samples),
      (row) => `${samples.text(row, 'latitude')} ${samples.text(row, 'longitude')}`,
    ).values(),
  ]
  for (const rows of places)
    rows.sort((a, b) => (samples.time(a) || -Infinity) - (samples.time(b) || -Infinity) || 0)
  const [key] = colorBy === undefined ? [] : samples.require(colorBy)
  const coloured =
    key === undefined
      ? undefined
      : colouring(
          samples,
          places.map((rows) => rows[rows.length - 1]),
          key,
          words,
        )
  const data: MapData = {
    sites: places.map((rows, k) => ({
      latitude: samples.cell(rows[0], 'latitude') as number,
      longitude: samples.cell(rows[0], 'longitude') as number,
      name: [...samples.groups('ponto', rows).keys()].join(', '),
      colour: coloured ? (coloured.colours[k] ?? NO_VALUE) : groupColour(0),
      rows: rows.map((row) => columns.map((column) => popupText(samples, row, column, words))),
    })),
    columns: columns.map((column) => words.title(column)),
    legend: coloured && {
      title:
        words.title(key) +
        (places.some(({ length }) => length > 1) ? words.say(', última amostra', ', latest sample') : ''),
      entries: [
        ...coloured.entries,
        ...(coloured.colours.includes(undefined)
          ? [{ label: words.say('sem dado', 'no data'), colour: NO_VALUE }]
          : []),
      ],
    },
    cluster,
    tiles:
      tiles === false ? undefined : tiles === 'OpenStreetMap' ? OPEN_STREET_MAP : { url: tiles, attribution },
  }
  const map = { svg: mapPicture(data).toString(), warnings: samples.warnings }
  return withOutputs(map, `Map of ${counted(places.length, 'site')}`, () => ({ [MAP_MIME_TYPE]: data }))
}
