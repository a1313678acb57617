import { quoted } from '../engine/wording'
import { Call } from './call'
import type { Reader } from './clients'
import type { FetchOptions } from './options'
import { recordOf, resultOf, seriesChoices } from './result'
import { emptySeries, type Fetched, type FetchedSeries, type Service } from './service'

function theSeries(
  service: Pick<Service<unknown>, 'choose'>,
  { series }: Fetched,
  id: string,
): FetchedSeries {
  if (series.length === 0) return emptySeries(id)
  const only = series.length === 1 ? series[0] : undefined
  const chosen = service.choose ? service.choose(series, id) : only
  if (!chosen)
    throw new RangeError(
      `${quoted(id)} does not name one series. Read one of these by its id, or fetch them all: ${seriesChoices(series)}.`,
    )
  return chosen
}

/** The public reading functions of a service. */
export function readerOf<Options extends FetchOptions, Json>(
  service: Service<Options>,
): Reader<Options, Json> {
  type Ids = string | readonly string[]
  const call = (verb: string, ids: Ids, options = {} as Options): Call<Options> =>
    new Call(service, `${service.name}.${verb}`, ids, options)
  return {
    async read(id: string, options?: Options) {
      if (typeof id !== 'string')
        throw new TypeError(
          `${service.name}.read takes one id as text, not ${quoted(id)}. For several, use fetch.`,
        )
      const asked = call('read', id, options)
      const choose = (answer: Fetched): FetchedSeries => theSeries(service, answer, asked.ids[0])
      const taken = await asked.run('fetch', choose)
      return recordOf(service, choose(taken.answer), taken, options?.timeZone ?? 'UTC')
    },
    async fetch(ids: Ids, options?: Options) {
      const asked = call('fetch', ids, options)
      return resultOf(service, asked.ids, await asked.run('fetch'), options?.timeZone ?? 'UTC')
    },
    describe: async (ids: Ids, options?: Options) =>
      (await call('describe', ids, options).run('describe')).answer as Json,
    raw: async (ids: Ids, options?: Options) => (await call('raw', ids, options).run('raw')).answer as Json,
  }
}
