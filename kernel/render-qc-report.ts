/** Joins the report, which is a figure, to the file system, which figures may not touch. */
import { checkOptions, TEXT } from './engine/check-options'
import { engineOf, type ObservationRecord } from './engine/record'
import { showing } from './engine/script/showing'
import { qcReport } from './figures/qc-report'
import { stationReport } from './figures/station-report'
import { writeFileAtomic } from './files/atomic-write'
import { Station } from './station/station'

/** Options of `renderQcReport`. */
export interface QcReportOptions {
  /** Where to write the page. Its name must end in .html. */
  file?: string
  /** Default: "Quality control of" and the name of the record or the station. */
  title?: string
}

/** A review report. As a cell's last value it shows itself. */
export interface QcReport {
  /** One self-contained page, which needs no network and runs no script. */
  readonly html: string
}

/** A page only ever goes to a name that ends in .html, so a slip cannot put it in the place of data or a script. */
export async function writePage(file: string, page: string): Promise<void> {
  if (!/\.html?$/i.test(file)) throw new Error(`A report is an HTML page, so ${file} must end in .html.`)
  await writeFileAtomic(file, page)
}

/**
 * A page for whoever reviews a record: raw against edited, every step with its author, note and points, the shares
 * of points changed and missing, and checksums. A station's starts with completeness by month and who approved what.
 * @example await renderQcReport(temp, { file: 'temp.report.html' })
 */
export async function renderQcReport(
  record: ObservationRecord | Station,
  options: QcReportOptions = {},
): Promise<QcReport> {
  checkOptions('renderQcReport', options, { file: TEXT, title: TEXT })
  const { page, ...shown } = await (record instanceof Station
    ? stationReport(record, options.title)
    : engineOf(record).history.read(() => qcReport(record, { title: options.title })))
  if (options.file !== undefined) await writePage(options.file, page)
  const report = Object.defineProperty({ html: page }, 'toString', { value: () => page })
  return showing(
    report,
    () => shown,
    () => shown['text/plain'],
  )
}
