import path from 'node:path'
import { checksumSummary, replaySummary } from '../../engine/script/report-view'
import { messageOf } from '../../engine/wording'
import { qcReport } from '../../figures/qc-report'
import { readScript } from '../../files/script-files'
import { writePage } from '../../render-qc-report'
import { readOptions } from '../read-flags'
import { EXIT_CODES } from '../replay/exit-codes'
import type { ReplayFlags } from '../replay/flags'
import { printable, remarksOn } from '../replay/outcome-text'
import { identityOf } from '../replay/outputs'
import { replayFile } from '../replay/replay-file'

/** Writes the review page. A failed step is what a reviewer most needs to see, so the page is written then too. */
export async function run(
  scriptFile: string,
  file: string,
  flags: ReplayFlags & { out?: string; title?: string },
): Promise<void> {
  const name = path.basename(scriptFile)
  const { out = `${name.replace(/(\.qc)?\.json$/i, '')}.html`, title } = flags
  const input = [scriptFile, file].find((other) => identityOf(other) === identityOf(out))
  if (input) throw new Error(`${out} would overwrite the input ${input}. Name another page with --out.`)
  readOptions(flags)
  const script = await readScript(scriptFile)
  try {
    const { record, report } = await replayFile(script, file, flags)
    const { page } = qcReport(record, {
      title,
      script: { name, header: script.gaugebook },
      warnings: report.warnings,
    })
    await writePage(out, page)
    for (const remark of remarksOn({ ...report, doubts: record.doubts })) console.error(printable(remark))
    console.log(`Wrote ${out}. ${replaySummary(report, script.operations)}. ${checksumSummary(report)}`)
    if (report.failed.length > 0) process.exitCode = EXIT_CODES['step-failed']
  } catch (error) {
    console.error(printable(messageOf(error)))
    process.exitCode = EXIT_CODES.error
  }
}
