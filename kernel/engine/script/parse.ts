import * as v from 'valibot'
import { stepName } from '../history/history'
import { isMethod } from '../operations'
import { within } from '../operations/parameters'
import { toEpoch } from '../time'
import { messageOf, quoted } from '../wording'
import { anchorsFromJson } from './anchors-json'
import { EXTENDED_VERSION, FORMAT, QC_SCRIPT_VERSION, type QcScript } from './format'
import { scriptSchema } from './schema'

/** Checks a QC script, given as an object or as JSON text. Errors name the step and the field. */
export function parseScript(json: unknown): QcScript {
  try {
    return checked(typeof json === 'string' ? fromText(json) : json)
  } catch (error) {
    throw new Error(`Cannot read the QC script. ${messageOf(error)}`)
  }
}

function fromText(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch (error) {
    throw new Error(`It is not valid JSON, or is cut short: ${messageOf(error)}`)
  }
}

function checked(json: unknown): QcScript {
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw new Error(`It must be a JSON object, not ${quoted(json)}.`)
  refuseNewer(json)
  const result = v.safeParse(scriptSchema, json, { abortEarly: true })
  if (!result.success) throw new Error(describeIssue(result.issues[0], json as QcScript))
  const script: QcScript = result.output
  for (const name of ['startDate', 'endDate'] as const)
    within(`window.${name}`, () => toEpoch(script.window[name], 'UTC'))
  script.operations.forEach(({ method, anchors }, index) => {
    if (anchors) within(`${stepName(index, method)}: anchors`, () => anchorsFromJson(anchors))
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

function describeIssue(issue: v.BaseIssue<unknown>, script: QcScript): string {
  const path = issue.path?.map(({ key }) => key) ?? []
  // A union reports its alternatives' issues beneath it; the one that got furthest is the real fault.
  for (let inner = issue.issues?.find((i) => i.path); inner; inner = issue.issues?.find((i) => i.path)) {
    issue = inner
    path.push(...(inner.path ?? []).map(({ key }) => key))
  }
  let step = ''
  if (path[0] === 'operations' && typeof path[1] === 'number') {
    const method: unknown = script.operations[path[1]]?.method
    step = `${isMethod(method) ? stepName(path[1], method) : `Step ${path[1] + 1}`}: `
    path.splice(0, 2)
  }
  const field = step + (path.join('.') || 'the step')
  if (issue.input === undefined) return `${field} is missing.`
  if (path[0] === 'method')
    return `${field} ${quoted(issue.input)} is not an operation that this Gaugebook knows.`
  return `${field} must be ${issue.expected ?? 'a whole number'}, not ${quoted(issue.input)}.`
}
