import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { Executor } from './cells/executor'
import { Runner } from './cells/runner'
import { captureStreams } from './cells/streams'
import { Tracebacks } from './cells/traceback'
import { startCompiler } from './compiler/start'
import { setCurrentKernel } from './kernel'
import { log } from './log'
import { Notebook } from './notebook'
import { readManifest } from './own-package'
import { signalProcessGroup } from './process-group'
import { Shell } from './shell'
import { readConnection } from './sockets/connection'
import { Link } from './sockets/link'
import type { Json } from './sockets/messages'
import { PROTOCOL_VERSION } from './sockets/wire'
import { warmUp } from './warm-up'
import { serveWidgetStates } from './widget'

/** How long a comm listener that is saving something gets to finish at shutdown. */
const LAST_WORK_MS = 1000

function describeKernel(): Json {
  const { name, version } = readManifest()
  return {
    status: 'ok',
    protocol_version: PROTOCOL_VERSION,
    implementation: name,
    implementation_version: version,
    banner: `Gaugebook ${version}: TypeScript on Node ${process.versions.node}`,
    help_links: [],
    language_info: {
      name: 'typescript',
      version: '5.0.4',
      mimetype: 'text/typescript',
      file_extension: '.ts',
      pygments_lexer: 'typescript',
      codemirror_mode: 'typescript',
    },
  }
}

/**
 * Ending a timer's callback from outside leaves Node's record of callbacks unbalanced, and Node then aborts.
 * `--no-force-async-hooks-checks` turns that check off; this does the same for a kernel started without it.
 */
function surviveTermination(): void {
  if (process.execArgv.includes('--no-force-async-hooks-checks')) return
  const { noDeprecation } = process
  process.noDeprecation = true
  try {
    type AsyncWrap = { async_hook_fields: Uint32Array; constants: { kCheck: number } }
    const hooks = (process as unknown as { binding(name: string): AsyncWrap }).binding('async_wrap')
    hooks.async_hook_fields[hooks.constants.kCheck] = 0
  } catch {
    log('Start Node with --no-force-async-hooks-checks, or interrupting a busy loop may end the kernel.')
  } finally {
    process.noDeprecation = noDeprecation
  }
}

function fail(error: Error): never {
  log(error.message)
  process.exit(1)
}

/** Makes this process a Jupyter kernel, until it is shut down. Resolves once it is listening. `rehearse` is called if it is idle before its first cell. */
export async function startKernel(
  connectionFile: string,
  rehearse = async (): Promise<void> => undefined,
): Promise<void> {
  const connection = readConnection(connectionFile)
  const folder = process.cwd()
  const compiler = startCompiler(folder, fail)
  const kernelInfo = describeKernel()
  const link = new Link(connection, kernelInfo)
  const tracebacks = new Tracebacks(folder)
  const notebook = setCurrentKernel(new Notebook(folder, link, tracebacks))
  const runner = new Runner(folder, notebook.variables, compiler, tracebacks)
  const executor = new Executor(link, notebook, runner, tracebacks)
  const shell = new Shell(link, notebook, executor, compiler, kernelInfo)

  Object.assign(globalThis, {
    [Symbol.for('gaugebook.interrupt')]: link.interrupt,
    [Symbol.for('gaugebook.notebook')]: notebook.services,
  })
  serveWidgetStates(notebook)
  surviveTermination()
  // Deep enough to reach the cell from inside a library.
  Error.stackTraceLimit = 50

  link.on('error', fail)
  link.on('request', (request) => shell.receive(request))
  link.on('interrupt', () => shell.interrupt())
  link.on('shutdown', async () => {
    // A kernel never runs out of work, so Node itself would not call these, such as a service's logout.
    const lastWork = process.listeners('beforeExit').map(async (listener) => listener(0))
    await Promise.race([Promise.allSettled([shell.commsHandled(), ...lastWork]), sleep(LAST_WORK_MS)])
    link.command('close')
  })
  link.on('closed', () => {
    process.on('SIGTERM', () => undefined)
    signalProcessGroup('SIGTERM')
    process.exit(0)
  })
  process.on('SIGINT', () => link.command('signal'))
  process.on('unhandledRejection', (error) =>
    notebook.report('A promise failed and nothing awaited it', error),
  )
  process.on('uncaughtException', (error) => notebook.report('A timer or a callback failed', error))
  captureStreams((stream, text) => notebook.print(stream, text))
  await once(link, 'listening')
  void warmUp(compiler, rehearse, () => !executor.isUsed)
}

if (require.main === module) {
  if (process.argv.length < 3) fail(new Error('Give the connection file that Jupyter wrote.'))
  startKernel(process.argv[2]).catch(fail)
}
