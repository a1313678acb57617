import { createRequire } from 'node:module'
import { packageRoot } from '../../jupyter/own-package'
import type { Call } from './messages'
import { decode, type Decoding, zoneAmong } from './values'

const requireOwn = createRequire(`${packageRoot}/package.json`)

/** An entry point such as 'gaugebook/quality', or a module's path in the package. Each loads when first needed. */
const load = (entry: string): Record<string, unknown> => requireOwn(entry)

/** Does what a call asks. */
export async function perform(
  { action, name, cwd, ...call }: Call,
  context: Omit<Decoding, 'load'>,
): Promise<{ value: unknown; zone?: string }> {
  // Always, since a folder of that name may have been deleted and made again.
  process.chdir(cwd)
  const target = decode(call.target, { ...context, load }) as object
  const args = decode(call.args, { ...context, load }) as unknown[]
  const member = Reflect.get(target, name)
  const value = await (action === 'get'
    ? member
    : action === 'new'
      ? Reflect.construct(member, args)
      : Reflect.apply(member, target, args))
  return { value, zone: zoneAmong([value, target, ...args]) }
}
