/** How suggestions show in a notebook: a table, with a small picture of each. */
import { type Markup, markup, outputBlock } from '../../engine/markup'
import { pointsOf, summarizeRuns } from '../../engine/plot'
import { engineOf } from '../../engine/record'
import { oneRun } from '../../engine/series/runs'
import type { Series } from '../../engine/series/series'
import { formatSpan } from '../../engine/time'
import { counted, formatCount } from '../../engine/wording'
import type { Variable } from './parameters'
import type { SuggestionFacts, VariableFault } from './suggestion'

/** A suggestion, and the faults that it stands for. */
interface Row {
  readonly facts: SuggestionFacts
  readonly faults: readonly VariableFault[]
}

const MOST_ROWS = 25
const [WIDTH, HEIGHT, MARGIN] = [140, 36, 3]
/** The fewest points drawn on each side of a fault. */
const CONTEXT = 24

/** The points around a suggestion, with its own shaded. It is an image, since notebooks strip inline SVG. */
function picture(series: Series, { start, end }: VariableFault): Markup | undefined {
  const [first, after] = series.indexSpan([start, end])
  const context = Math.max(CONTEXT, after - first)
  const [left, right] = [Math.max(0, first - context), Math.min(series.length, after + context)]
  const view = { from: series.columns.x[left], to: series.columns.x[right - 1], width: WIDTH / 2 }
  if (!(view.to > view.from)) return undefined
  const { x, y } = summarizeRuns(pointsOf(series), oneRun(left, right), view)
  const levels = y.filter(Number.isFinite)
  const [low, high] = [Math.min(...levels), Math.max(...levels)]
  const across = (time: number): number => Math.round(((time - view.from) / (view.to - view.from)) * WIDTH)
  const down = (value: number): number =>
    Math.round(MARGIN + (high > low ? (high - value) / (high - low) : 0.5) * (HEIGHT - 2 * MARGIN))
  const path = Array.from(y, (value, i) =>
    Number.isFinite(value) ? `${Number.isFinite(y[i - 1]) ? 'L' : 'M'}${across(x[i])} ${down(value)}` : '',
  )
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">` +
    `<rect x="${across(start) - 2}" width="${across(end) - across(start) + 4}" height="${HEIGHT}" fill="#f57c00" opacity=".3"/>` +
    `<path d="${path.join('')}" fill="none" stroke="#2b87e0" stroke-linejoin="round"/></svg>`
  return markup`<img src="data:image/svg+xml;base64,${btoa(svg)}" alt="The readings around it" style="max-width:none">`
}

/** What each of several variables was taken to measure, since their names decided it. */
const parametersOf = (variables: readonly Variable[]): string =>
  variables.length < 2
    ? ''
    : ` Judged as: ${variables.map(({ name, parameter }) => `${name} (${parameter ?? 'any parameter'})`).join(', ')}.`

function bundleOf(
  variables: readonly Variable[],
  all: readonly Row[],
  isList: boolean,
): Record<string, string> {
  if (all.length === 0)
    return {
      'text/plain': `No suggestions. Slow drift leaves no sign, so look at the plot too.${parametersOf(variables)}`,
    }
  const [{ record }] = variables
  const picturesOf = ({ faults }: Row): Markup[] =>
    variables.flatMap(({ name, record }) => {
      const fault = faults.find(({ variable }) => variable === name)
      if (!fault) return []
      const image = picture(engineOf(record).series, fault)
      return variables.length > 1
        ? markup`<div style="white-space:nowrap;text-align:left">${image} ${name}</div>`
        : (image ?? [])
    })
  const shown = all.slice(0, MOST_ROWS)
  const headings = [isList ? 'Index' : '', 'Score', 'When', 'Reason', 'Proposed fix']
  const rows = shown.map(({ facts: { start, end, score, reason, action } }, k) => [
    isList ? String(k) : '',
    score.toFixed(2),
    formatSpan(start, end, record.timeZone),
    reason,
    action,
  ])
  const count =
    counted(all.length, 'suggestion') +
    (shown.length < all.length ? `, the first ${formatCount(MOST_ROWS)} shown` : '')
  const caption = `${isList ? `${count}. ` : ''}Nothing changes until you call accept() or reject() on ${isList ? 'one' : 'it'}.${isList ? parametersOf(variables) : ''}`
  const head = [...headings, ''].map((text) => markup`<th style="text-align:left">${text}</th>`)
  const body = rows.map((row, k) => {
    const cells = row.map((text) => markup`<td style="text-align:left">${text}</td>`)
    return markup`<tr>${cells}<td>${picturesOf(shown[k])}</td></tr>`
  })
  return {
    'text/plain': [
      caption,
      ...rows.map(([index, score, when, reason, action]) =>
        `${index}  ${score}  ${when}: ${reason}. ${action}.`.trim(),
      ),
    ].join('\n'),
    'text/html': outputBlock(
      markup`<p>${caption}</p><table style="margin-left:0;table-layout:auto"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`,
    ),
  }
}

/** Makes `value` show as a table of `rows`. */
export function showRichly<T extends object>(
  value: T,
  variables: readonly Variable[],
  rows: () => readonly Row[],
): T {
  return Object.defineProperty(value, Symbol.for('Jupyter.display'), {
    value: () => bundleOf(variables, rows(), Array.isArray(value)),
  })
}
