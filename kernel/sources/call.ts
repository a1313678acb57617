import { warnInCell } from '../engine/host'
import { zoneOf } from '../engine/time-zone'
import { quoted } from '../engine/wording'
import { checkOptions } from '../files/check-call'
import { type Access, accessOf, addressOf, endpointOf } from './access'
import { Connection } from './http/connection'
import { connectionSchemas, SNAPSHOT_SCHEMAS, WINDOW_SCHEMAS } from './option-schemas'
import type { FetchOptions } from './options'
import { type Fields, isTextList } from './reply-fields'
import type { Fetched, Question, Service } from './service'
import { openSnapshot, replay, saveSnapshot, type Taken } from './snapshot'
import { windowOf } from './window'

interface Answers {
  fetch: Fetched
  describe: unknown
  raw: unknown
}

/** A read whose arguments have been checked. Making one asks nothing of the network. */
export class Call<Options extends FetchOptions> {
  readonly ids: string[]
  readonly #question: Question<Options>
  readonly #access: Access | undefined

  constructor(
    readonly service: Service<Options>,
    caller: string,
    ids: string | readonly string[],
    options: Options,
  ) {
    const list = typeof ids === 'string' ? [ids] : ids
    if (!isTextList(list) || list.length === 0 || list.some((id) => id.trim() === ''))
      throw new TypeError(`${caller} needs an id as text, or a list of ids, not ${quoted(ids)}.`)
    checkOptions(caller, options, {
      ...WINDOW_SCHEMAS,
      ...service.options,
      ...SNAPSHOT_SCHEMAS,
      ...connectionSchemas(service),
    })
    const { start, end, lookback, timeZone = 'UTC', snapshot } = options
    zoneOf(timeZone)
    if (options.refreshSnapshot && !snapshot)
      throw new TypeError('There is no snapshot to refresh. Name its file.')
    this.ids = [
      ...new Set(
        service.check(
          list.map((id) => id.trim()),
          options,
        ),
      ),
    ]
    const isWhole = service.readsWhole && (start ?? end ?? lookback) === undefined
    this.#question = { ids: this.ids, window: isWhole ? undefined : windowOf(options), options }
    // Whoever is given a snapshot needs neither the endpoint nor the credentials.
    this.#access = snapshot ? undefined : accessOf(service, options)
  }

  /** The answer, from the snapshot if there is one, or else from the service. */
  async run<Verb extends keyof Answers>(
    verb: Verb,
  ): Promise<Taken<Answers[Verb]> & { fromSnapshot: boolean }> {
    const { snapshot, refreshSnapshot } = this.#question.options
    const saved = snapshot ? await openSnapshot(snapshot) : undefined
    const fromSnapshot = saved !== undefined && !refreshSnapshot
    const taken = fromSnapshot ? this.replayed(verb, snapshot as string, saved) : await this.ask(verb)
    if (snapshot && !fromSnapshot) await saveSnapshot(snapshot, this.identity(verb), taken)
    for (const warning of taken.warnings) warnInCell(warning)
    return { ...(taken as Taken<Answers[Verb]>), fromSnapshot }
  }

  private ask(verb: keyof Answers): Promise<Taken<unknown>> {
    const { window, options } = this.#question
    const access = this.#access ?? accessOf(this.service, options)
    return Connection.open(this.service, access, options, 'Reading from', async (connection) => {
      const answer = await this.service[verb](connection, this.#question)
      const { endpoint, warnings } = connection
      return { endpoint, fetchedAt: new Date().toISOString(), window, warnings, answer }
    })
  }

  private replayed(verb: keyof Answers, file: string, saved: Fields): Taken<unknown> {
    const taken = replay(file, saved, this.identity(verb))
    const { endpoint } = this.#question.options
    const address = endpoint && addressOf(endpointOf(endpoint))
    if (address && address !== taken.endpoint)
      taken.warnings.push(`${file} holds data from ${taken.endpoint}, not from ${address}.`)
    return taken
  }

  /** The call as it was written, so that "the last 7 days" finds its snapshot next year too. No credential is in it. */
  private identity(verb: string): Fields {
    const options = this.#question.options as Fields
    const names = Object.keys({ ...WINDOW_SCHEMAS, ...this.service.options }).filter(
      (name) => name !== 'pageSize',
    )
    const given = Object.fromEntries(names.map((name) => [name, options[name]]))
    return { service: this.service.name, verb, ids: this.ids, ...given }
  }
}
