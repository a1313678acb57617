import { setImmediate as nextTurn } from 'node:timers/promises'
import { runInThisContext } from 'node:vm'
import type { Compilation, CompiledCell } from '../compiler/compiled'
import type { RemoteCompiler } from '../compiler/start'
import { advised } from './advice'
import { Continuations, type Run, type Wait } from './continuations'
import { Modules } from './modules'
import type { Failure, Place, Tracebacks } from './traceback'
import { empty, follow, type Variables } from './variables'

/** What compiled code calls. compiler/rewrite.ts says why. */
interface CellRuntime {
  /** The top-level step that is running. */
  step: number
  failed: boolean
  /** Called before each step. Throws if the cell has been interrupted. */
  reach(step: number): void
  /** Called to read a variable ahead of its step. Throws, unless the cell has failed and left it as it was. */
  early(name: string): object
  /** Called as an async function starts. Its awaits never resume if the cell that started it is interrupted. */
  waiter(): Wait
  import(specifier: string): Promise<unknown>
}

type CellFunction = (
  runtime: CellRuntime,
  variables: object,
  require: NodeJS.Require,
  folder: string,
) => Promise<unknown>

export type Outcome = { value: unknown } | { failure: Failure }

/** Settles as `task` does, or rejects as soon as `signal` is aborted. */
export function unlessAborted<T>(task: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason)
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    task.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort))
  })
}

/** Compiles and runs cells. */
export class Runner {
  private readonly modules: Modules
  private readonly names = new Set<string>()
  private readonly continuations = new Continuations()

  constructor(
    private readonly folder: string,
    private readonly variables: Variables,
    private readonly compiler: RemoteCompiler,
    private readonly tracebacks: Tracebacks,
  ) {
    this.modules = new Modules(folder, tracebacks)
  }

  async run(code: string, run: Run): Promise<Outcome> {
    this.continuations.setCurrent(run)
    try {
      const compiled = await unlessAborted<Compilation>(this.compiler.compile(code), run.signal)
      if ('problems' in compiled) {
        const problems = advised(compiled.problems, (name) =>
          Object.hasOwn(this.modules.require('gaugebook'), name),
        )
        return { failure: this.tracebacks.describeProblems(problems, run.label) }
      }
      return await this.execute(compiled, run)
    } catch (error) {
      return { failure: this.tracebacks.describe(error) }
    } finally {
      this.continuations.setCurrent()
    }
  }

  private async execute(compiled: CompiledCell, run: Run): Promise<Outcome> {
    const script = this.names.has(run.label) ? `${run.label}#${this.names.size}` : run.label
    this.names.add(script)
    this.tracebacks.register(script, compiled.script)
    this.modules.update(compiled.modules)
    const runtime = this.runtimeFor(script, run)
    const place: Place = { script, line: 0 }
    const emptied: { step: number; restore: () => void }[] = []
    const start = async (): Promise<{ value: unknown }> => {
      // The inner block lets a cell declare its own `require` or `__dirname`.
      const source = `(async function (__cell, __vars, require, __dirname) { 'use strict'; {\n${compiled.script.code}\n}})`
      const cell: CellFunction = runInThisContext(source, { filename: script, lineOffset: -1 })
      const imported = await this.load(compiled, place)
      // An interrupt that ends a promise job discards all other pending jobs, so start outside one.
      return new Promise((resolve, reject) =>
        setImmediate(() => {
          if (run.stopped) return
          for (const set of imported) set()
          for (const [name, step] of compiled.hoisted)
            emptied.push({ step, restore: empty(this.variables, name) })
          cell(runtime, this.variables, this.modules.require, this.folder).then(
            (value) => resolve({ value }),
            // Whatever an interrupt caused to fail, the interrupt is what the user should read about.
            (error) => run.stopped || reject(error),
          )
        }),
      )
    }
    try {
      const outcome = await unlessAborted(start(), run.signal)
      void this.compiler.commit()
      // Node reports the rejections that nobody handled between turns. They belong under this cell.
      await nextTurn()
      return outcome
    } catch (error) {
      runtime.failed = true
      for (const { step, restore } of emptied) if (step > runtime.step) restore()
      if (runtime.step >= 0) void this.compiler.commit(runtime.step)
      place.line = compiled.lines[runtime.step] ?? place.line
      return { failure: this.tracebacks.describe(error, place) }
    }
  }

  /** Loads what the cell imports, and returns how to set each variable. `place` follows along, in case one fails. */
  private async load({ imports }: CompiledCell, place: Place): Promise<(() => void)[]> {
    const { variables } = this
    const setters: (() => void)[] = []
    for (const { specifier, line, bindings } of imports) {
      place.line = line
      const loaded = await this.modules.import(specifier)
      for (const [name, exported, mayChange] of bindings) {
        const get = (): unknown =>
          exported === '*' ? loaded : exported in loaded ? loaded[exported] : fromDefault(loaded, exported)
        const value = get()
        // Reading through a getter is many times slower, which a loop would feel.
        setters.push(() => (mayChange ? follow(variables, name, get) : (variables[name] = value)))
      }
    }
    return setters
  }

  private runtimeFor(script: string, run: Run): CellRuntime {
    const { variables, continuations, tracebacks } = this
    return {
      step: -1,
      failed: false,
      reach(step) {
        this.step = step
        if (run.stopped) throw new Error('Interrupted')
      },
      early(name) {
        if (this.failed && name in variables) return variables
        throw new ReferenceError(`${name} is used before the line that declares it has run.`)
      },
      import: (specifier) => this.modules.import(specifier),
      waiter: () => continuations.waiter((error, line) => tracebacks.passedThrough(error, { script, line })),
    }
  }
}

/** CommonJS blurs the line between a module and its default export, so look on the other side of it. */
function fromDefault(loaded: Record<string, unknown>, name: string): unknown {
  return name === 'default' ? loaded : (loaded.default as Record<string, unknown> | undefined)?.[name]
}
