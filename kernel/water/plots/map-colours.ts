import { colourAt, cssColour, groupColour, RAMP } from '../../figures/charts/chart'
import type { MapData } from '../../figures/output-types'
import { extent } from '../../figures/statistics'
import { classOf, IQA_CLASSES } from '../indices/classes'
import { ratingsOf } from '../indices/iqa'
import type { Wording } from '../language'
import type { Samples } from '../samples/samples'
import { numericKeys } from '../summary'

interface Colouring {
  /** For each of the rows, undefined where it has no value. */
  colours: (string | undefined)[]
  entries: NonNullable<MapData['legend']>['entries']
}

/** The IQA by class, other numbers along a ramp, and anything else by name. */
export function colouring(samples: Samples, rows: number[], key: string, words: Wording): Colouring {
  if (key.toUpperCase() === 'IQA') {
    const values = new Map(ratingsOf(samples).map(({ row, value }) => [row, value]))
    return {
      colours: rows.map((row) =>
        values.has(row) ? classOf(IQA_CLASSES, values.get(row)!).colour : undefined,
      ),
      entries: IQA_CLASSES.toReversed().map(({ label, en, colour }) => ({
        label: words.say(label, en),
        colour,
      })),
    }
  }
  if (numericKeys(samples).includes(key)) {
    const values = rows.map((row) => samples.reading(row, key).value ?? NaN)
    const [low, high] = extent([values])
    const colourOf = (value: number): string => cssColour(colourAt(RAMP, (value - low) / (high - low || 1)))
    const steps =
      low > high ? [] : [...new Set([1, 0.75, 0.5, 0.25, 0].map((part) => low + part * (high - low)))]
    return {
      colours: values.map((value) => (Number.isNaN(value) ? undefined : colourOf(value))),
      entries: steps.map((value) => ({ label: words.number(value), colour: colourOf(value) })),
    }
  }
  const labels = rows.map((row) => samples.text(row, key))
  const names = [...new Set(labels.filter(Boolean))]
  return {
    colours: labels.map((label) => (label ? groupColour(names.indexOf(label)) : undefined)),
    entries: names.map((label, k) => ({ label, colour: groupColour(k) })),
  }
}
