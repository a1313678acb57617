import fs from 'node:fs'
import { within } from '../engine/operations/parameters'
import type { QartodConfig } from '../engine/qartod/config'
import { streamsIn } from '../engine/qartod/document'
import { decodeScript } from '../engine/script/decode'
import { checkCall } from './check-call'
import { explainFileError } from './file-error'

/**
 * Reads ioos_qc's configuration from a YAML or JSON file, for `flagQartod`, `runQartod` and `select.qartod`.
 * @example await site.flagQartod(await readQartodConfig('qartod.yaml'))
 */
export async function readQartodConfig(file: string): Promise<QartodConfig> {
  checkCall('readQartodConfig', file, {}, {})
  const bytes = await fs.promises.readFile(file).catch((error: unknown) => {
    throw explainFileError(error, 'read', file)
  })
  const text = decodeScript(bytes)
  within(file, () => streamsIn(text))
  return text
}
