import { CHECKED_LATER, checkOptions } from '../../engine/check-options'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { quoted } from '../../engine/wording'
import { entriesOf } from './decided'
import { showRichly } from './display'
import { Acceptor } from './acceptor'
import { PARAMETERS, type WaterParameter } from './parameters'
import { rankFaults } from './rank'
import type { Suggestion, SuggestionFields } from './suggestion'

export type { Suggestion, WaterParameter }

/** Options of `suggest`. */
export interface SuggestOptions {
  /** What the sensor measures. It brings physical limits, in the record's `unit`, and how such a sensor fails. */
  parameter?: WaterParameter
}

function parameterOf(options: SuggestOptions): WaterParameter | undefined {
  checkOptions('suggest', options, { parameter: CHECKED_LATER })
  const { parameter } = options
  if (parameter == null) return undefined
  const known = PARAMETERS.find((name) => name === String(parameter).toLowerCase())
  if (known) return known
  throw new RangeError(
    `suggest: parameter must be one of ${PARAMETERS.map(quoted).join(', ')}, not ${quoted(parameter)}. For anything else, leave it out.`,
  )
}

function suggestionOf(record: ObservationRecord, acceptor: Acceptor, fields: SuggestionFields): Suggestion {
  const { start, end, reason } = fields
  const accept: Suggestion['accept'] = (options = { note: reason }) => acceptor.accept(fields, options)
  const reject: Suggestion['reject'] = async (options = { note: reason }) => {
    const rejections = entriesOf(engineOf(record), 'REJECT_SUGGESTIONS')
    if (rejections.some(({ step: { args } }) => args[0] === start && args[1] === end)) return
    // An empty selection leaves no step of its own.
    await record.select.at([]).apply(['REJECT_SUGGESTIONS', start, end], options)
  }
  // Not enumerable, so that a suggestion prints, copies and compares as plain data.
  const suggestion = Object.defineProperties(fields, { accept: { value: accept }, reject: { value: reject } })
  return showRichly(suggestion as Suggestion, record, () => [suggestion])
}

/**
 * Finds likely faults, with no thresholds to set: spikes, stuck values, error codes, steps at a cleaning, noise bursts
 * and time out of the water. The strongest evidence comes first. The record does not change until one is accepted.
 * @example const [first] = suggest(temp, { parameter: 'temperature' }); await first.accept()
 */
export function suggest(record: ObservationRecord, options: SuggestOptions = {}): Suggestion[] {
  const ranked = rankFaults(record, { parameter: parameterOf(options) })
  const acceptor = new Acceptor(record, ranked)
  const suggestions = ranked.map((fields) => suggestionOf(record, acceptor, fields))
  return showRichly(suggestions, record, () => suggestions)
}
