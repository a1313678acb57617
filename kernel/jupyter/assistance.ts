// Tab and Shift+Tab. Jupyter counts positions in code points, and the compiler in UTF-16 units.
import type { RemoteCompiler } from './compiler/start'
import type { Json } from './sockets/messages'

/** The compiler's kinds, under the names that JupyterLab has icons for. */
const KINDS: Record<string, string> = {
  method: 'function',
  const: 'instance',
  let: 'instance',
  var: 'instance',
  alias: 'module',
}

function readCursor({ code = '', cursor_pos: cursor }: Json): [code: string, position: number] {
  const text = String(code)
  return [
    text,
    typeof cursor === 'number' ? [...text].slice(0, Math.max(0, cursor)).join('').length : text.length,
  ]
}

export async function complete(compiler: RemoteCompiler, request: Json): Promise<Json> {
  const [code, position] = readCursor(request)
  const completion = await compiler.complete(code, position)
  const [start, end] = [completion.start, completion.end].map((unit) => [...code.slice(0, unit)].length)
  const described = completion.matches.map(({ text, kind }) => ({
    start,
    end,
    text,
    type: KINDS[kind] ?? kind,
  }))
  return {
    matches: described.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: described },
  }
}

export async function inspect(compiler: RemoteCompiler, request: Json): Promise<Json> {
  const help = await compiler.inspect(...readCursor(request))
  const data = help ? { 'text/plain': `${help.signature}\n\n${help.documentation}`.trim() } : {}
  return { found: help !== undefined, data, metadata: {} }
}
