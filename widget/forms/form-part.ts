import { type Method, operationOf } from '../../kernel/engine/operations'
import { messageOf } from '../../kernel/engine/wording'
import type { Draft } from '../worker/frame-types'
import { FIELD_TEXTS } from './field-texts'

/** One operation's arguments as they are typed: for each of its parameters, the texts of that field. */
export interface FormPart {
  method: Method
  fields: string[][]
}

export function writePart({ method, args }: Draft, zone: string): FormPart {
  const { parameters } = operationOf(method)
  return { method, fields: parameters.map(({ kind }, k) => FIELD_TEXTS[kind].write(args[k] as never, zone)) }
}

export interface Reading {
  /** Present if every field is right. */
  draft?: Draft
  /** Those of the fields that are. */
  args: unknown[]
  /** For each field, what is wrong with it. */
  problems: (string | undefined)[]
}

export function readPart({ method, fields }: FormPart, zone: string): Reading {
  const args: unknown[] = []
  const problems = operationOf(method).parameters.map(({ kind, label, check }, k) => {
    try {
      if (kind === 'taken' && fields[k][0]) return void (args[k] = Number(fields[k][0]))
      args[k] = check(FIELD_TEXTS[kind].read(fields[k]), zone)
      return undefined
    } catch (error) {
      return fields[k].some((text) => text.trim())
        ? `${label}: ${messageOf(error)}`
        : `${label}: fill this in.`
    }
  })
  return { args, problems, draft: problems.some(Boolean) ? undefined : { method, args } }
}
