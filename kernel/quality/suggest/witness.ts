import { type Engine, engineOf } from '../../engine/record'
import type { StoredVisit } from '../../engine/visits/visit'
import type { Outage, Witness } from './context'
import { entriesOf, undecided } from './decided'
import { detect, type Detection } from './detect'
import { type Fault, isOutage, PLAIN, type Thresholds } from './fault'
import { merged } from './join'
import { isFlowNamed, type Variable } from './parameters'
import type { Values } from './readings'
import { stormsOf } from './storms'

/** The times of the field visits from which a record was corrected. */
export const visitsOf = (engine: Engine): number[] =>
  entriesOf(engine, 'CORRECT_FROM_VISITS').flatMap(({ step }) =>
    (step.args[0] as StoredVisit[]).flatMap(({ time, start }) =>
      start === undefined ? time : [start, time],
    ),
  )

/** The raw values at their present times: a fault that has been mended still tells of the other sensors. */
function asMeasured({ series }: Engine): Values {
  const { x, y, source } = series.columns
  const raw = series.raw.y
  return { x, y: y.map((_, i) => raw[source[i]] ?? NaN), isMissing: (value) => series.isMissing(value) }
}

interface Examined {
  readonly key: string
  readonly witness: Witness
  /** If no value has been edited, the search of the variable itself would see just the same. */
  readonly detection?: Detection
}

/** Kept until a record changes, so that a station's variables can be searched one by one at little cost. */
const examined = new WeakMap<Engine, Examined>()

const keyOf = ({ name, record, parameter }: Variable, thresholds: Thresholds): string =>
  JSON.stringify([engineOf(record).history.revision, name, parameter, thresholds])

export function examinedBefore(variable: Variable, thresholds: Thresholds): Examined | undefined {
  const last = examined.get(engineOf(variable.record))
  return last?.key === keyOf(variable, thresholds) ? last : undefined
}

/** What the other variables of a site have to tell one of them. */
export const witnessesFor = (
  variable: Variable,
  site: readonly Variable[],
  thresholds: Thresholds,
): Witness[] =>
  site
    .filter(({ record }) => record !== variable.record)
    .map((other) => (examinedBefore(other, thresholds) ?? examine(other, thresholds)).witness)

function examine(variable: Variable, thresholds: Thresholds): Examined {
  const { name, record, parameter } = variable
  const engine = engineOf(record)
  const values = asMeasured(engine)
  const { x, y } = values
  const { detection, readings } = detect(values, { parameter, unit: record.unit, thresholds })
  const faults = undecided(
    engine,
    detection.parts.filter(({ strength }) => strength >= 1),
    'only rejections',
  )
  const causesOf = ({ kind, first, inAir, vague, strength }: Fault): Outage['cause'][] => {
    if (kind === 'stuck') return strength >= PLAIN ? ['held', 'failed'] : ['held']
    if (kind === 'error code') return parameter === 'conductance' && y[first] === 0 ? ['air'] : ['failed']
    return kind === 'out of range' ? ['failed'] : inAir && !vague ? ['air'] : []
  }
  const outagesOf = (some: Fault[], cause: Outage['cause']): Outage[] =>
    some
      .filter((fault) => causesOf(fault).includes(cause))
      .map(({ first, last }) => ({ start: x[first], end: x[last], cause }))
  const wholeFailures = merged(
    values,
    faults.filter((fault) => causesOf(fault).includes('failed')),
  )
  // Turbidity spikes with no one there.
  const showsHandling = (fault: Fault): boolean =>
    isOutage(fault) ||
    fault.kind === 'step' ||
    (fault.kind === 'spike' && fault.strength >= PLAIN && parameter !== 'turbidity')
  const witness: Witness = {
    name,
    parameter,
    // A sensor that fails on and off has failed throughout.
    outages: [
      ...outagesOf(faults, 'air'),
      ...outagesOf(faults, 'held'),
      ...outagesOf(wholeFailures, 'failed'),
    ],
    disturbed: faults.filter(showsHandling).flatMap(({ first, last }) => [x[first], x[last]]),
    storms: parameter === 'stage' || isFlowNamed(name) ? stormsOf(readings, thresholds) : [],
    visits: visitsOf(engine),
  }
  const isUnedited = engine.series.columns.y.every((value, i) => Object.is(value, y[i]))
  examined.set(engine, {
    key: keyOf(variable, thresholds),
    witness,
    detection: isUnedited ? detection : undefined,
  })
  return examined.get(engine)!
}
