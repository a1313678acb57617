/** What the reports of a record and of a station share. Inline styles and images let a body serve as a cell's output. */
import { type Content, type Markup, markup, outputBlock } from './markup'

/** A report as one self-contained page, as a cell's output, and as plain text. */
export interface ReportForms {
  page: string
  'text/html': string
  'text/plain': string
}

export const WIDTH = 960
const TEXT = 'text-align:left;vertical-align:top;max-width:none'
const NUMBER = 'text-align:right;vertical-align:top;white-space:nowrap'
export const QUIET = 'opacity:0.72'
export const BAD = 'color:#d32f2f'

const STYLE = markup`body{font:14px/1.45 system-ui,sans-serif;color:#222;background:#fff;max-width:${WIDTH}px;margin:24px auto;padding:0 16px}
h1{font-size:24px;margin:0 0 4px}h2{font-size:17px;margin:28px 0 8px;break-after:avoid}
table{border-collapse:collapse}th,td{padding:4px 10px;border-bottom:1px solid #e0e0e0;overflow-wrap:break-word}
th{border-bottom-color:#999}tr,figure{break-inside:avoid}`

/** `numeric` lists the columns that are set to the right. */
export function table(heads: string[], numeric: number[], rows: Content[][]): Markup {
  const style = (column: number): string => (numeric.includes(column) ? NUMBER : TEXT)
  return markup`<table style="margin:0;table-layout:auto"><thead><tr>${heads.map((head, k) => markup`<th style="${style(k)}">${head}</th>`)}</tr></thead><tbody>${rows.map(
    (row) => markup`\n<tr>${row.map((cell, k) => markup`<td style="${style(k)}">${cell}</td>`)}</tr>`,
  )}</tbody></table>`
}

export function reportForms(title: string, content: Content, lines: readonly string[]): ReportForms {
  const body = markup`<h1>${title}</h1>\n${content}`
  return {
    page: markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body>${body}</body></html>
`.toString(),
    'text/html': outputBlock(body),
    'text/plain': [title, ...lines].join('\n'),
  }
}
