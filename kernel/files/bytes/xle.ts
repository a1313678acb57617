import { SaxesParser } from 'saxes'
import { decodeText } from './decode-text'
import { damagedFile } from './damaged-file'
import { CellRow, readHead, type RowVisitor, type Sheet } from './sheet'
import { CHUNK_BYTES, nextTurn, wholeDocument, type ByteSource } from './byte-source'

const TIME_TAGS = ['date', 'time', 'ms']

/** A Solinst Levelogger's XML: a header for each channel, then a <Log> for each reading. */
export async function openXle(source: ByteSource): Promise<Sheet> {
  const { name: file, pace } = source
  // The logger's software does not escape an ampersand in a site's name.
  const xml = decodeText(await wholeDocument(source))
    .trimStart()
    .replace(/&(?!#?\w+;)/g, '&amp;')
  const channels = new Map<string, Record<string, string>>()

  async function scan(visit: RowVisitor): Promise<void> {
    const parser = new SaxesParser()
    const open: string[] = []
    let fields: Record<string, string> = {}
    let [text, line, stopped] = ['', 0, false]
    parser.on('error', (error) => {
      throw damagedFile(file, 'XLE file', error.message.replace(/^(\d+):\d+/, 'line $1'))
    })
    parser.on('opentag', ({ name }) => {
      open.push(name.toLowerCase())
      text = ''
      if (/^(log|ch\d+_data_header)$/i.test(name)) [fields, line] = [{}, parser.line]
    })
    parser.on('text', (more) => (text += more))
    parser.on('cdata', (more) => (text += more))
    parser.on('closetag', () => {
      const name = open.pop()!
      if (name === 'log' && !stopped)
        stopped =
          visit(
            new CellRow(
              line,
              [...TIME_TAGS, ...channels.keys()].map((tag) => fields[tag] ?? ''),
            ),
          ) === false
      else if (/^ch\d+_data_header$/.test(name)) channels.set(name.split('_')[0], fields)
      else if (/^(log|ch\d+_data_header)$/.test(open.at(-1) ?? '')) fields[name] = text.trim()
    })
    for (let start = 0; start < xml.length && !stopped; start += CHUNK_BYTES) {
      pace(start, xml.length)
      parser.write(xml.slice(start, start + CHUNK_BYTES))
      await nextTurn()
    }
    if (!stopped) parser.close()
  }

  const head = await readHead(scan)
  return {
    file,
    container: 'Solinst XLE',
    position: 'line',
    head,
    names: [
      'Date',
      'Time',
      'ms',
      ...Array.from(channels, ([tag, { identification }]) => identification || tag),
    ],
    facts: [...TIME_TAGS.map(() => ({})), ...Array.from(channels.values(), ({ unit }) => ({ unit }))],
    expectedRows: Math.ceil(xml.length / 150),
    warnings: [],
    scan,
  }
}
