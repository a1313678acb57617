import { chooseSheet } from '../layout/choose-sheet'
import type { Container } from './byte-source'

/** The formats whose libraries a page would have to carry for few users. Each is loaded when a file needs it. */
export const LARGE_CONTAINERS: Container[] = [
  {
    matches: (magic) => magic.startsWith('\xd0\xcf\x11\xe0'),
    workbook: true,
    open: async (source, options) =>
      chooseSheet(source.name, await (await import('./xls.js')).openOldWorkbook(source), options),
  },
  {
    matches: (magic) => /^(CDF[^\w\s,;]|\x89HDF)/.test(magic),
    open: async (source) => (await import('./netcdf.js')).openNetcdf(source),
  },
  {
    matches: (_, text) => text.startsWith('<') && /<(!doctype html|html|table|workbook|meta)\b/i.test(text),
    open: async (source, { encoding }) => (await import('./html-table.js')).openHtml(source, encoding),
  },
]
