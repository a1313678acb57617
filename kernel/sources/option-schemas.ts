import * as v from 'valibot'
import type { Provider } from './http/connection'
import { certificatesIn } from './http/trust'

export const text = v.pipe(v.string('text'), v.regex(/\S/, 'text that is not empty'))
export const flag = v.boolean('true or false')
/** Checked where it is used, with the zone at hand. */
export const time = v.unknown()

export function wholeNumber(lowest: number, highest: number): v.GenericSchema {
  const what = `a whole number from ${lowest} to ${highest}`
  return v.pipe(v.number(what), v.integer(what), v.minValue(lowest, what), v.maxValue(highest, what))
}

function seconds(lowest: number): v.GenericSchema {
  const what = `a number of seconds from ${lowest} to 86400`
  return v.pipe(v.number(what), v.minValue(lowest, what), v.maxValue(86_400, what))
}

/** The options of any call to a service. Credentials are checked in access.ts, whose errors do not quote them. */
export function connectionSchemas({ variables }: Provider): Record<string, v.GenericSchema> {
  return {
    endpoint: text,
    timeout: seconds(0.001),
    retries: wholeNumber(0, 100),
    retryBackoff: seconds(0),
    ca: v.pipe(
      v.string('PEM text'),
      v.transform((pem) => certificatesIn(pem).length),
      v.minValue(1, 'PEM text with a count of certificates of at least 1'),
    ),
    signal: v.instance(AbortSignal, 'an AbortSignal'),
    onProgress: v.function('a function'),
    log: v.function('a function'),
    ...Object.fromEntries(Object.keys(variables).map((name) => [name, v.unknown()])),
  }
}

/** The options that say which data is wanted, whatever the service. */
export const WINDOW_SCHEMAS = {
  start: time,
  end: time,
  lookback: v.string("text such as '7d'"),
  timeZone: v.string("text such as 'America/Denver' or '-07:00'"),
}

export const SNAPSHOT_SCHEMAS = { snapshot: text, refreshSnapshot: flag }
