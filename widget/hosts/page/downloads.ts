/** The ways in which work leaves the page. */
import { engineOf } from '../../../kernel/engine/record'
import { counted } from '../../../kernel/engine/wording'
import { type Format, FORMATS } from '../../../kernel/files/writers/formats'
import { seriesTable } from '../../../kernel/files/writers/series-table'
import { pageHtml } from '../../../kernel/page/page-file'
import { stationTable } from '../../../kernel/station/station-table'
import { download } from '../../client/browser-files'
import type { OpenWork } from './open-work'
import { program } from './this-page'

export async function downloadPage(work: OpenWork): Promise<void> {
  const scripts = (await work.takeScripts()).map(({ name, text, basis }) => ({ name, text, basis }))
  download(`${work.contents.stem}.edited.html`, [await pageHtml(program, { ...work.contents, scripts })])
}

/** What `writeSeries` or `writeStation` gives with `decimals: 'raw'` and `verdict`. */
export async function downloadData(work: OpenWork, format: Format): Promise<void> {
  await work.settled()
  const variables = await Promise.all(
    work.records.map((record) =>
      engineOf(record).history.read(() => ({
        name: record.name ?? '',
        noDataValue: record.noDataValue,
        table: seriesTable(record, format, { decimals: 'raw', verdict: true }),
      })),
    ),
  )
  const table = work.contents.isStation || variables.length > 1 ? stationTable(variables) : variables[0].table
  const pieces = []
  for await (const piece of FORMATS[format].pieces(table, () => undefined)) pieces.push(piece)
  const name = `${work.contents.stem}.clean.${format}`
  download(name, pieces)
  const doubts = work.records.flatMap(({ doubts }) => doubts)
  if (doubts.length > 0)
    work.client.showOutcome(
      'warning',
      `${name} was written with ${counted(doubts.length, 'doubt')}. ${doubts[0].message}`,
    )
}
