import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { formatCount, messageOf } from '../../engine/wording'
import { type FileContent, writeFileAtomic } from '../../files/atomic-write'
import { errorCode } from '../../files/file-error'
import { printable } from '../../files/table-display'
import { Call } from '../../sources/call'
import { cwmsService } from '../../sources/cwms/read'
import { hydroServerService } from '../../sources/hydroserver/read'
import { nwdService } from '../../sources/nwd'
import type { FetchOptions } from '../../sources/options'
import type { Service } from '../../sources/service'
import { ServiceError } from '../../sources/service-error'
import { usgsService } from '../../sources/usgs'
import { FutureStart } from '../../sources/window'
import { identityOf } from '../replay/outputs'
import { EXIT, type ServiceFlags } from './flags'

const SERVICES: Record<ServiceFlags['source'], Service<FetchOptions>> = {
  nwd: nwdService,
  cwms: cwmsService,
  usgs: usgsService,
  hydroserver: hydroServerService,
}

const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`

/** Clears a terminal's line of progress first. */
function say(line: string): void {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(line)}`)
}

export function fail(message: string, code: number): void {
  say(`error: ${message}`)
  process.exitCode = code
}

export function warn(warnings: readonly string[], { quiet }: ServiceFlags): void {
  if (!quiet) for (const warning of warnings) say(`warning: ${warning}`)
}

function callOf(ids: string[], { source, out, quiet, verbose, ...given }: ServiceFlags): Call<FetchOptions> {
  const service = SERVICES[source]
  const foreign = Object.values(SERVICES)
    .flatMap(({ options }) => Object.keys(options))
    .find((name) => name in given && !(name in service.options))
  if (foreign) throw new RangeError(`${flagOf(foreign)} does not apply to --source ${source}.`)
  if (out && given.snapshot && identityOf(out) === identityOf(given.snapshot))
    throw new RangeError('--out would overwrite the snapshot. Name another file.')
  const showProgress = (done: number, total: number | undefined): void =>
    void process.stderr.write(done === total ? '\r\x1b[K' : `\r\x1b[K${formatCount(done)} rows`)
  return new Call(service, 'gaugebook', ids, {
    ...given,
    log: verbose ? say : undefined,
    onProgress: process.stderr.isTTY && !quiet ? showProgress : undefined,
  })
}

/** Checks the arguments, does the work, and turns any failure into a message and nwd-dq's exit code. */
export async function withCall(
  ids: string[],
  flags: ServiceFlags,
  work: (call: Call<FetchOptions>) => Promise<void>,
): Promise<void> {
  let call: Call<FetchOptions>
  try {
    call = callOf(ids, flags)
  } catch (error) {
    const message = messageOf(error).replace(/^(?:gaugebook: )?(\w+)(?= must )/, (_, option) =>
      option in flags ? flagOf(option) : option,
    )
    return fail(message, error instanceof FutureStart ? EXIT.failed : EXIT.refused)
  }
  try {
    await work(call)
  } catch (error) {
    fail(
      messageOf(error),
      error instanceof ServiceError && error.kind === 'query' ? EXIT.refused : EXIT.failed,
    )
  }
}

/** Writes to the file named by --out, whole or not at all, or else to standard output. */
export async function deliver(content: FileContent, { out }: ServiceFlags): Promise<void> {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K')
  if (out !== undefined) return writeFileAtomic(out, content)
  await pipeline(Readable.from(content), process.stdout).catch((error: unknown) => {
    // The reader, such as head, has all that it wants.
    if (errorCode(error) !== 'EPIPE') throw error
  })
}

/** The whole of the commands that print JSON. */
export function printJson(verb: 'describe' | 'raw', ids: string[], flags: ServiceFlags): Promise<void> {
  return withCall(ids, flags, async (call) => {
    const { answer, warnings } = await call.run(verb)
    warn(warnings, flags)
    await deliver(`${JSON.stringify(answer, null, 2)}\n`, flags)
  })
}
