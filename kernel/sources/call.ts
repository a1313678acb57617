import { warnInCell } from '../engine/host'
import { zoneOf } from '../engine/time-zone'
import { quoted } from '../engine/wording'
import { checkOptions } from '../engine/check-options'
import { type Access, accessOf, addressOf, endpointOf, homeOf } from './access'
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

/** No service tells ids apart by their case. */
function distinct(ids: string[]): string[] {
  const folded = ids.map((id) => id.toLowerCase())
  return ids.filter((_, k) => folded.indexOf(folded[k]) === k)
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
    const { timeZone = 'UTC', snapshot } = options
    zoneOf(timeZone)
    if (options.refreshSnapshot && !snapshot)
      throw new TypeError('There is no snapshot to refresh. Name its file.')
    const trimmed = list.map((id) => id.trim())
    this.ids = distinct(service.check(trimmed, options))
    this.#question = { ids: this.ids, window: windowOf(options, service.readsWhole), options }
    // Whoever is given a snapshot needs neither the endpoint nor the credentials.
    this.#access = snapshot ? undefined : accessOf(service, options)
  }

  /** The answer, from the snapshot if there is one, or else from the service. One that `check` refuses is not saved. */
  async run<Verb extends keyof Answers>(
    verb: Verb,
    check?: (answer: Answers[Verb]) => unknown,
  ): Promise<Taken<Answers[Verb]> & { fromSnapshot: boolean }> {
    const { snapshot, refreshSnapshot } = this.#question.options
    const saved = snapshot ? await openSnapshot(snapshot) : undefined
    const fromSnapshot = saved !== undefined && !refreshSnapshot
    const taken = fromSnapshot ? this.replayed(verb, snapshot as string, saved) : await this.ask(verb)
    check?.(taken.answer as Answers[Verb])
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
    const meant = endpoint === undefined ? homeOf(this.service) : endpointOf(endpoint)
    const address = meant && addressOf(meant)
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
    const plain = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? value[0] : value)
    const given = Object.fromEntries(names.map((name) => [name, plain(options[name])]))
    return { service: this.service.name, verb, ids: this.ids, ...given }
  }
}
