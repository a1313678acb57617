import { strToU8, zipSync } from 'fflate'

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
const LINK = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

/** Cells with a number format. */
export const date = (serial) => ({ xml: `s="1"><v>${serial}</v>` })
export const clock = (fraction) => ({ xml: `s="2"><v>${fraction}</v>` })
export const degrees = (value) => ({ xml: `s="3"><v>${value}</v>` })

/** An .xlsx file of `{ sheetName: rows }`. A cell is text, a number, null, or `{ xml }` to follow its reference. */
export function workbook(sheets, { date1904 = false, hidden = [] } = {}) {
  const strings = []
  const cell = (value, reference) => {
    if (value === null) return ''
    const shared = typeof value === 'string' && `t="s"><v>${strings.push(value) - 1}</v>`
    return `<c r="${reference}" ${value.xml ?? (shared || `><v>${value}</v>`)}</c>`
  }
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((value, c) => cell(value, 'ABCDEFGH'[c] + (r + 1))).join('')}</row>`
  const names = Object.keys(sheets)
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${LINK}/${type}" Target="${target}"/>`
  const parts = {
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/s${i}.xml`,
        `<worksheet ${MAIN}><sheetData>${sheets[name].map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINK}"><workbookPr date1904="${+date1904}"/><sheets>${names.map((name, i) => `<sheet name="${name}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => link(`r${i}`, 'worksheet', `worksheets/s${i}.xml`)).join('')}${link('a', 'sharedStrings', '/xl/sharedStrings.xml')}${link('b', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="[$-409]d/m/yy\\ h:mm;@"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;deg&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
  }
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  )
}
