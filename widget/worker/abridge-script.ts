import { EXTENDED_VERSION, type QcScript, type QcScriptOperation } from '../../kernel/engine/script/format'

const MOST_INDICES = 20

const isLong = ({ anchors, args }: QcScriptOperation): boolean =>
  !!anchors && (args[0] as unknown[]).length > MOST_INDICES

/** A script for people to read. It replays the same without its audit records and long lists of indices. */
export function abridge(script: QcScript): QcScript {
  return {
    ...script,
    version: script.operations.some(isLong) ? EXTENDED_VERSION : script.version,
    operations: script.operations.map((operation) => ({
      ...operation,
      args: isLong(operation) ? [[]] : operation.args,
      execution: undefined,
    })),
  }
}
