import { codesIn, headerIndex, takeSubheader, type Family, type Layout } from '../layout'
import { textsOf } from '../../bytes/sheet'

/** '#  51605  00060  00003  Discharge, cubic feet per second (Mean)': series, parameter, statistic, description. */
const LEGEND = /^#[\s,]*(\d+)[\s,]+(\d{5})[\s,]+(?:(\d{5})[\s,]+)?(\S.*)$/

function hasFormatRow({ subheaders }: Layout): boolean {
  const formats = subheaders.length > 0 ? textsOf(subheaders[0]).filter(Boolean) : []
  return formats.length > 1 && formats.every((text) => /^\d*[sdn]$/i.test(text))
}

/** The unit is the last part of the description, before the statistic and any note on the sensor. */
function unitOf(description: string): string | undefined {
  const parts = description
    .replace(/\s*\((mean|median|maximum|minimum|sum|instantaneous|observation[^)]*)\)/i, '')
    .replace(/,?\s*\[.*$/, '')
    .split(/,\s*/)
    .slice(1)
  return (
    parts.find((part) =>
      /\b(per|feet|meters|inches|degrees (celsius|fahrenheit)|units|percent)\b/i.test(part),
    ) ?? parts.at(-1)
  )
}

/** USGS tab-delimited: comments that describe each column, the names, and a row of widths and types. */
export const rdb: Family = {
  name: 'USGS RDB',
  optionalClock: true,
  matches: (layout) => hasFormatRow(layout) || headerIndex(layout, /^agency_cd$/i) >= 0,
  refine(layout) {
    if (hasFormatRow(layout)) takeSubheader(layout)
    for (const line of layout.preamble) {
      const [, series, parameter, statistic, description] = LEGEND.exec(line) ?? []
      const name = [series, parameter, statistic].filter(Boolean).join('_')
      const column = layout.columns.find((column) => column.name === name)
      if (!column || !description) continue
      column.unit = unitOf(description)
      column.aliases.push(parameter, `${parameter}_${statistic ?? ''}`, description.split(',')[0])
    }
  },
  companions(layout, value) {
    const name = layout.header[value]?.toLowerCase() ?? ''
    // A sample's remark is where '<' says that the result is only a detection limit.
    const names = name === 'result_va' ? ['remark_cd', 'val_qual_tx'] : [`${name.replace(/_va$/, '')}_cd`]
    const columns = [...layout.header.keys()].filter((column) =>
      names.includes(layout.header[column].toLowerCase()),
    )
    return {
      qualifiers: columns.map((column) => codesIn(column, (text) => text.split(/[:,\s]+/))),
      // '2.4_Rat' is a number that the USGS has withdrawn, and the reason.
      textCodes: (text) => [text.replace(/^[-\d.]*_(?=[a-z*])/i, '')],
    }
  },
}
