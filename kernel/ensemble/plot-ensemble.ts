import * as v from 'valibot'
import { displayInCell } from '../engine/host'
import { formatTime, type TimeInput } from '../engine/time'
import { zoneOf } from '../engine/time-zone'
import { type TimeUnit, timeUnitMultipliers } from '../engine/vocabulary'
import { counted, isList } from '../engine/wording'
import type { Line } from '../figures/charts/chart'
import { type Figure, figureOf } from '../figures/charts/figure'
import { ascending, extent } from '../figures/statistics'
import { checkOptions } from '../engine/check-options'
import { DENSITY_OPTIONS, densityCurves, type DensityOptions, positive } from './density'
import { type Ensemble, valuesAt } from './ensemble'
import { type EnsembleSource, fromTable, gather, positionOf, type Runs } from './gather'
import type { LongTable } from './long-table'
import { runDensity, runLines, suitsLines } from './run-marks'
import { summaryMarks } from './summary-marks'

/** Options of `plotEnsemble`. */
export interface EnsembleOptions extends EnsembleSource, DensityOptions {
  /** Where to draw the sideways densities. Between two steps the runs are interpolated. */
  at?: ArrayLike<TimeInput>
  /** How far the sharpest curve reaches, in the axis's units, or on a time axis such as [6, 'h']. Default: what fits. */
  height?: number | readonly [number, TimeUnit]
  /** Pairs of quantiles to shade between, such as [[0.05, 0.95], [0.25, 0.75]]. */
  bands?: readonly (readonly number[])[]
  /** Whether to draw the mean. Default: true. */
  mean?: boolean
  /** The runs as 'lines' or as their 'density'. Default: lines while that is quick. */
  draw?: 'lines' | 'density'
  title?: string
  xLabel?: string
  yLabel?: string
}

const text = v.string('text')
const isBand = (band: unknown): boolean =>
  Array.isArray(band) &&
  band.length === 2 &&
  band.every(Number.isFinite) &&
  band[0] >= 0 &&
  band[0] < band[1] &&
  band[1] <= 1

const OPTIONS = {
  at: v.custom(isList, 'a list, such as [50, 150]'),
  height: v.union(
    [positive, v.strictTuple([positive, v.picklist(Object.keys(timeUnitMultipliers))])],
    "a number above 0, or a duration such as [6, 'h']",
  ),
  bands: v.custom(
    (bands) => Array.isArray(bands) && bands.every(isBand),
    'pairs of quantiles, such as [[0.05, 0.95]]',
  ),
  mean: v.boolean('true or false'),
  draw: v.picklist(['lines', 'density'], "'lines' or 'density'"),
  times: v.custom(isList, 'a list'),
  ...Object.fromEntries(
    ['run', 'time', 'value', 'by', 'timeZone', 'title', 'xLabel', 'yLabel'].map((name) => [name, text]),
  ),
  ...DENSITY_OPTIONS,
}

function heightOf({ x, timeZone }: Ensemble, at: number[], { height }: EnsembleOptions): number {
  if (typeof height === 'number') return height
  if (height && !timeZone)
    throw new TypeError('plotEnsemble: the axis is not of dates, so height must be a plain number.')
  if (height) return 1000 * height[0] * timeUnitMultipliers[height[1]]
  const spacings = ascending(at).map((position, k, all) => position - all[k - 1])
  return Math.min((x[x.length - 1] - x[0]) / 8, 0.9 * extent([spacings])[0])
}

function curveMarks(ensemble: Ensemble, options: EnsembleOptions): { marks: Line[]; warnings: string[] } {
  const { x, timeZone } = ensemble
  const nameOf = (position: number): string => (timeZone ? formatTime(position, timeZone) : String(position))
  const [first, last] = [x[0], x[x.length - 1]]
  const chosen = Array.from(options.at ?? [], (given, k) => {
    const position = positionOf(`at[${k}]`, given, timeZone)
    // Steps made by adding 0.1 over and over end a hair short of where they were meant to.
    const inside = Math.max(first, Math.min(last, position))
    if (Math.abs(position - inside) <= (last - first) * 1e-9) return inside
    throw new RangeError(
      `plotEnsemble: at[${k}] is ${nameOf(position)}, outside the runs, which go from ${nameOf(first)} to ${nameOf(last)}.`,
    )
  })
  const at = [...new Set(chosen)]
  const groups = new Map(at.map((position) => [position, Array.from(valuesAt(ensemble, position))]))
  const { curves, warnings } = densityCurves(groups, heightOf(ensemble, at, options), options, nameOf)
  const style = { kind: 'line', colour: '#e53935', name: 'Distribution' } as const
  const marks = curves.flatMap(({ group, value, position }): Line[] => [
    { ...style, x: position, y: value, width: 2.5 },
    { ...style, x: [group, group], y: [value[0], value[value.length - 1]], width: 0.75 },
  ])
  return { marks, warnings }
}

/** The zone, or its first offset if the clocks change during the runs, which would fold or tear the axis. */
function steadyZone(timeZone: string, from: number, to: number): string {
  const zone = zoneOf(timeZone)
  const probes = Array.from({ length: 100 }, (_, k) => zone.offset(from + ((to - from) * k) / 99))
  return new Set(probes).size === 1 ? timeZone : `UTC${zone.formatOffset(from, 'short')}`
}

function ensembleFigure(ensemble: Ensemble, options: EnsembleOptions, site?: string): Figure {
  const { x, runs } = ensemble
  const where = site === undefined ? '' : `${site}: `
  if (x.length < 2) throw new RangeError('plotEnsemble: the runs need at least two steps.')
  if (extent(runs)[0] === Infinity) throw new RangeError('plotEnsemble: every value is missing.')
  const curves = curveMarks(ensemble, options)
  const summary = summaryMarks(ensemble, (options.bands ?? []) as [number, number][], options.mean ?? true)
  const asLines = options.draw ? options.draw === 'lines' : suitsLines(ensemble)
  const timeZone = ensemble.timeZone && steadyZone(ensemble.timeZone, x[0], x[x.length - 1])
  const marks = [
    ...(asLines ? runLines(ensemble) : [runDensity(ensemble)]),
    ...summary.marks,
    ...curves.marks,
  ]
  return figureOf(
    {
      title: [options.title, site].filter(Boolean).join(': ') || 'Ensemble',
      note: `${counted(runs.length, 'run')} of ${counted(x.length, 'step')}${asLines ? '' : ', drawn as their density'}`,
      x: { title: options.xLabel ?? ensemble.xLabel ?? (timeZone && `Time (${timeZone})`), timeZone },
      panels: [{ y: { title: options.yLabel ?? ensemble.yLabel }, marks }],
      panelHeight: 380,
    },
    [...ensemble.warnings, ...summary.warnings, ...curves.warnings].map((warning) => where + warning),
  )
}

/** Does one site's part of the work, and puts its name in any error. */
function forSite<T>(site: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message.replace(/^plotEnsemble: /, (start) => `${start}${site}: `)
    throw error
  }
}

/** A cell's value is one output, so the list shows all but its last figure itself. */
function showingEach(figures: Figure[]): Figure[] {
  const show = Symbol.for('Jupyter.display')
  const value = (): unknown => {
    const bundles = figures.map((figure) => Reflect.get(figure, show)())
    for (const bundle of bundles.slice(0, -1)) displayInCell(bundle)
    return bundles.at(-1) ?? { 'text/plain': '[]' }
  }
  return Object.defineProperty(figures, show, { value })
}

/** One figure for each site or cross-section in the column `by` of a long table. */
export function plotEnsemble(table: LongTable, options: EnsembleOptions & { by: string }): Figure[]
/**
 * Plots every run, their mean, any quantile bands, and the distribution at chosen times, drawn sideways.
 * @example plotEnsemble(runs, { times, at: [50, 150], bands: [[0.05, 0.95]] })
 */
export function plotEnsemble(runs: Runs | LongTable, options?: EnsembleOptions): Figure
/** One figure for each site of `{ site: runs }`. */
export function plotEnsemble(
  sites: Readonly<Record<string, Runs | LongTable>>,
  options?: EnsembleOptions,
): Figure[]
export function plotEnsemble(
  input: unknown,
  options: EnsembleOptions & { by?: string } = {},
): Figure | Figure[] {
  checkOptions('plotEnsemble', options, OPTIONS)
  const bySite =
    typeof input === 'object' && input !== null && (input.constructor?.name ?? 'Object') === 'Object'
  if (!bySite && options.by === undefined) return ensembleFigure(gather(input, options), options)
  const sites = bySite
    ? Object.entries(input as object).map(
        ([site, runs]) => [site, forSite(site, () => gather(runs, options))] as const,
      )
    : fromTable(input as LongTable, options, options.by)
  return showingEach(
    sites.map(([site, ensemble]) => forSite(site, () => ensembleFigure(ensemble, options, site))),
  )
}
