import { bundleOf } from '../bundle'
import { isDisplayHandle, outputsRendered } from '../display'
import type { MimeBundle } from '../kernel'
import type { Notebook, RunningCell } from '../notebook'
import type { Link } from '../sockets/link'
import type { Json, Request } from '../sockets/messages'
import { History } from './history'
import { unlessAborted, type Runner } from './runner'
import type { Failure, Tracebacks } from './traceback'

type Shown = { data?: MimeBundle; failure?: Failure }

/** Answers execute requests: counts them, runs them, and publishes what came of each. */
export class Executor {
  readonly history = new History()
  count = 0
  /** Whether any code has been sent to run. */
  isUsed = false

  constructor(
    private readonly link: Link,
    private readonly notebook: Notebook,
    private readonly runner: Runner,
    private readonly tracebacks: Tracebacks,
  ) {}

  /** Returns the content of the reply. The caller ends the notebook's cell. */
  async execute(request: Request): Promise<Json> {
    const { code, silent, store_history: storeHistory, user_expressions: expressions } = request.content
    if (typeof code !== 'string') throw new TypeError('An execute request must have code.')
    const stored = silent !== true && storeHistory !== false
    if (stored) this.count++
    const counted = { execution_count: this.count }
    const publish = (type: string, content: Json): void => {
      if (silent !== true) this.link.broadcast(type, request.header, content)
    }
    const cell = this.notebook.startCell(request, stored ? `In[${this.count}]` : 'In[ ]')
    publish('execute_input', { code, ...counted })
    const { data, failure } = await this.evaluate(code, cell)
    if (stored) this.history.add(this.count, code, data?.['text/plain'])
    if (failure) {
      publish('error', failure)
      return { status: 'error', ...counted, ...failure }
    }
    if (data) publish('execute_result', { data, metadata: {}, ...counted })
    return {
      status: 'ok',
      ...counted,
      payload: [],
      user_expressions: await this.evaluateAll(Object(expressions), cell),
    }
  }

  private async evaluate(code: string, cell: RunningCell): Promise<Shown> {
    // Clients send an empty cell to learn the count.
    if (code.trim() === '') return {}
    this.isUsed = true
    const outcome = await this.runner.run(code, cell)
    if ('failure' in outcome) return outcome
    const render = async ({ value } = outcome): Promise<Shown> => {
      await outputsRendered()
      if (value === undefined || isDisplayHandle(value)) return {}
      const data = await bundleOf(value)
      // A bundle that JSON cannot carry must fail here, as this cell's error.
      return { data: JSON.parse(JSON.stringify(data)) }
    }
    return unlessAborted(render(), cell.signal).catch((error) => ({
      failure: this.tracebacks.describe(error),
    }))
  }

  private async evaluateAll(expressions: Json, cell: RunningCell): Promise<Json> {
    const results: Json = {}
    for (const [name, code] of Object.entries(expressions)) {
      const { data = { 'text/plain': 'undefined' }, failure } = await this.evaluate(String(code), cell)
      results[name] = failure ? { status: 'error', ...failure } : { status: 'ok', data, metadata: {} }
    }
    return results
  }
}
