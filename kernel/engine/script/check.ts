import * as v from 'valibot'
import { stepNamer } from '../history/numbering'
import { within } from '../operations/parameters'
import { toEpoch } from '../time'
import { messageOf, quoted } from '../wording'
import { anchorsFromJson } from './anchors-json'
import { decodeScript } from './decode'
import { EXTENDED_VERSION, FORMAT, QC_SCRIPT_VERSION, type QcScript } from './format'
import { scriptSchema } from './schema'
import { findSyntaxFault, type Path } from './syntax-fault'

/** No operation needs a third of this, and much more would overflow the stack of whatever copies a step. */
const MOST_DEPTH = 32

/** The one reader of scripts. Every error names the step and the field. */
export function checkScript(given: unknown): QcScript {
  try {
    const json = ArrayBuffer.isView(given)
      ? decodeScript(new Uint8Array(given.buffer, given.byteOffset, given.byteLength))
      : given
    return checked(typeof json === 'string' ? fromText(json.replace(/^\uFEFF+/, '')) : json)
  } catch (error) {
    throw new Error(`Cannot read the QC script. ${messageOf(error)}`)
  }
}

function fromText(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    if (text.trim() === '') throw new Error('It is empty.')
    if (/^[^{\n]{1,300}\.json$/i.test(text))
      throw new Error(`${quoted(text)} is the name of a file. Read it first, with await readScript(name).`)
    const conflict = text.split('\n').findIndex((line) => line.startsWith('<<<<<<<')) + 1
    if (conflict > 0)
      throw new Error(
        `Line ${conflict} starts a merge conflict. Keep the steps that you want, and delete the marker lines.`,
      )
    const { path, problem } = findSyntaxFault(text)
    const place = path.length > 0 ? `${placeOf(path)}: ` : ''
    throw new Error(`It is not valid JSON, or is cut short. ${place}${place ? problem : capital(problem)}`)
  }
}

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1)

function checked(json: unknown): QcScript {
  if (json instanceof Promise) throw new Error('It is a promise. Put await before the call that made it.')
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw new Error(`It must be a JSON object, not ${quoted(json)}.`)
  refuseNewer(json)
  const tooDeep = pathBeyond(json, MOST_DEPTH)
  if (tooDeep)
    throw new Error(`${placeOf(tooDeep.slice(0, 3), json)} is nested more than ${MOST_DEPTH} levels deep.`)
  const result = v.safeParse(scriptSchema, json, { abortEarly: true })
  if (!result.success) throw new Error(describeIssue(result.issues[0], json))
  const script: QcScript = result.output
  for (const name of ['startDate', 'endDate'] as const)
    within(`window.${name}`, () => toEpoch(script.window[name], 'UTC'))
  const [from, to] = script.gaugebook?.window ?? [0, 0]
  if (from > to) throw new Error('gaugebook.window ends before it starts.')
  const nameOf = stepNamer(script.operations)
  script.operations.forEach(({ anchors }, index) => {
    if (anchors) within(`${nameOf(index)}: anchors`, () => anchorsFromJson(anchors))
  })
  return script
}

function refuseNewer({ version, gaugebook }: { version?: unknown; gaugebook?: { format?: unknown } }): void {
  if (typeof version === 'string' && version !== QC_SCRIPT_VERSION && version !== EXTENDED_VERSION)
    throw new Error(
      `It is version ${quoted(version)}, and this Gaugebook reads "${QC_SCRIPT_VERSION}" and "${EXTENDED_VERSION}". If a newer one wrote it, upgrade Gaugebook.`,
    )
  if (typeof gaugebook?.format === 'number' && gaugebook.format > FORMAT)
    throw new Error(
      `It is in format ${gaugebook.format}, which is newer than this Gaugebook's ${FORMAT}. Upgrade Gaugebook.`,
    )
}

/** The way to a value that lies deeper than `depth`, if there is one. */
function pathBeyond(value: unknown, depth: number): Path | undefined {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return undefined
  if (depth === 0) return []
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const rest = pathBeyond((value as Record<string | number, unknown>)[key], depth - 1)
    if (rest) return [key, ...rest]
  }
  return undefined
}

/** "Step 2 (SELECTION): anchors.runs.0". */
function placeOf(path: Path, script?: object): string {
  const [first, index, ...rest] = path
  const dotted = (keys: Path): string =>
    keys
      .slice(0, 6)
      .map((key) => (/^[\w ]{1,60}$/.test(String(key)) ? key : quoted(key)))
      .join('.')
  if (first !== 'operations' || typeof index !== 'number') return dotted(path)
  // In text that is not JSON, the operations cannot be grouped into steps.
  const step = script
    ? stepNamer((script as QcScript).operations)(index)
    : `Operation ${index + 1} (counting filters and edits apart)`
  return rest.length > 0 ? `${step}: ${dotted(rest)}` : script ? `${step}: the step` : step
}

function describeIssue(issue: v.BaseIssue<unknown>, script: object): string {
  const path = (issue.path?.map(({ key }) => key) ?? []) as Path
  // A union reports its alternatives' issues beneath it; the one that got furthest is the real fault.
  for (let inner = issue.issues?.find((i) => i.path); inner; inner = issue.issues?.find((i) => i.path)) {
    issue = inner
    path.push(...((inner.path ?? []).map(({ key }) => key) as Path))
  }
  const field = placeOf(path, script)
  if (issue.input === undefined) return `${field} is missing.`
  if (path.at(-1) === 'method')
    return `${field} ${quoted(issue.input)} is not an operation that this Gaugebook knows.`
  // The schema words its own rules; the library words the types.
  const expected = issue.kind === 'validation' ? issue.message : issue.expected
  return `${field} must be ${expected}, not ${quoted(issue.input)}.`
}
