// The search behind the suggestions panel: each series judged beside the editor's others.
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { failureOf, failuresOf } from '../../kernel/quality/suggest/failures'
import { type Sensitivity, thresholdsAt } from '../../kernel/quality/suggest/fault'
import { parameterNamed, type Variable, type WaterParameter } from '../../kernel/quality/suggest/parameters'
import { rankFaults } from '../../kernel/quality/suggest/search'
import { witnessesFor } from '../../kernel/quality/suggest/witness'
import type { Failure, VariableFault } from '../../kernel/quality/suggest/suggestion'
import { nameOfSeries } from '../wording'
import type { SeriesReplica } from './series-replica'

const editOf = ({ fix }: VariableFault): string => JSON.stringify(fix[1])

/** One action makes one edit in each series, so the parts of a failure that need another are a further decision. */
function withOneEditEach(parts: readonly VariableFault[]): Failure[] {
  if (parts.length === 0) return []
  const longest = new Map(
    parts
      .toSorted((a, b) => a.end - a.start - (b.end - b.start))
      .map((part) => [part.variable, editOf(part)]),
  )
  const fits = (part: VariableFault): boolean => editOf(part) === longest.get(part.variable)
  return [failureOf(parts.filter(fits)), ...withOneEditEach(parts.filter((part) => !fits(part)))]
}

/** The settings of one editor's suggestions, and what was found with them. */
export class SuggestionSearch {
  sensitivity: Sensitivity = 'normal'
  /** By series, where the user has chosen one. */
  readonly parameters = new Map<number, WaterParameter | undefined>()
  private readonly found = new WeakMap<ObservationRecord, { key: string; faults: VariableFault[] }>()

  constructor(private readonly replicas: readonly SeriesReplica[]) {}

  /** By series, with a hole for one that is still loading. No two have the same name. */
  get variables(): (Variable | undefined)[] {
    const names = this.replicas.map(({ record }, k) => record && nameOfSeries(record, k))
    return this.replicas.map(({ record }, k) => {
      if (!record) return undefined
      const name = names.indexOf(names[k]) < k ? `${names[k]} (${k + 1})` : names[k]!
      return {
        name,
        record,
        parameter: this.parameters.has(k) ? this.parameters.get(k) : parameterNamed(name),
      }
    })
  }

  /** All that a search depends on, to be compared item by item. */
  get inputs(): unknown[] {
    return [
      this.sensitivity,
      ...this.variables.flatMap((variable) => [
        variable?.record,
        variable?.parameter,
        variable && engineOf(variable.record).history.revision,
      ]),
    ]
  }

  /** The suggestions that touch a series, the strongest first. In a station, they take in its other variables. */
  failuresIn(series: number, isStation: boolean): Failure[] {
    const { variables } = this
    const [own, site] = [variables[series]!, variables.filter((variable) => variable !== undefined)]
    return failuresOf((isStation ? site : [own]).flatMap((variable) => this.faultsOf(variable, site)))
      .flatMap(({ parts }) => withOneEditEach(parts))
      .filter((failure) => failure.variables.includes(own.name))
      .sort((a, b) => b.score - a.score)
  }

  /** An edit seldom changes what its series tells the others, and then they are not searched again. */
  private faultsOf(variable: Variable, site: Variable[]): VariableFault[] {
    const { record, name, parameter } = variable
    const thresholds = thresholdsAt(this.sensitivity)
    const witnesses = witnessesFor(variable, site, thresholds)
    const key = JSON.stringify([engineOf(record).history.revision, name, parameter, thresholds, witnesses])
    if (this.found.get(record)?.key !== key)
      this.found.set(record, { key, faults: rankFaults(variable, { thresholds, witnesses, visits: [] }) })
    return this.found.get(record)!.faults
  }
}
