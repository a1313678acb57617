import fs from 'node:fs/promises'
import { tmpdir } from 'node:os'
import path from 'node:path'
import * as v from 'valibot'
import { quoted } from '../../engine/wording'
import { type Content, markup } from '../../figures/markup'
import { writeFileAtomic } from '../../files/atomic-write'
import { checkOptions } from '../../engine/check-options'
import { explainFileError } from '../../files/file-error'
import { Wording } from '../language'
import { Samples, type WaterTable } from '../samples/samples'
import {
  ANALYSIS_OPTIONS,
  type AnalysisOptions,
  CONTEXT_OPTION,
  contextParts,
  type StudyContext,
} from './narrative'
import { reportSections } from './sections'

/** Options of `renderReport`. */
export interface ReportOptions extends Omit<AnalysisOptions, 'contexto' | 'classeConama'> {
  /** The river, period and city, for the title and the first section. */
  meta?: StudyContext
  /** Default: 'wq_report.html'. */
  outputFile?: string
  /** Created if need be. Default: a new temporary folder. */
  outputDir?: string
  /** The path of an HTML file in which {{title}}, {{context}}, {{summary}}, {{compliance}}, {{iqa}}, {{narrative}} and {{notes}} are filled in. */
  template?: string
}

const pathOption = v.string('a path')
const OPTIONS = {
  ...ANALYSIS_OPTIONS,
  meta: CONTEXT_OPTION,
  outputFile: pathOption,
  outputDir: pathOption,
  template: pathOption,
}

const page = (language: string, title: string, body: Content): string =>
  markup`<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title><style>
body{font:15px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:800px;margin:2em auto;padding:0 1em}
h1{font-size:1.6em;line-height:1.25}h2{font-size:1.2em;margin-top:1.8em;border-bottom:1px solid #ccc;break-after:avoid}
table{border-collapse:collapse;width:100%;font-size:13px;font-variant-numeric:tabular-nums;margin:1em 0}
th,td{padding:3px 8px;border-bottom:1px solid #e4e4e4}tr,svg{break-inside:avoid}
section>svg{max-width:100%;height:auto}.note{font-size:13px;color:#555}
</style></head><body><h1>${title}</h1>
${body}</body></html>
`.toString()

async function filled(template: string, parts: Record<string, Content>): Promise<string> {
  const text = await fs
    .readFile(template, 'utf8')
    .catch((error) => Promise.reject(explainFileError(error, 'read', template)))
  return text.replace(/\{\{\s*(\w+)\s*\}\}/g, (whole, name) => {
    if (Object.hasOwn(parts, name)) return markup`${parts[name]}`.toString()
    throw new Error(
      `${template} has ${whole}, but the parts of a report are ${Object.keys(parts).join(', ')}.`,
    )
  })
}

/**
 * Writes one HTML page that needs no network and runs no script, and resolves to its absolute path. It has the
 * context, a summary, compliance, the IQA by site and the narrative.
 * @example await renderReport(samples, { meta: { river: 'Rio Claro' }, ambiente: 'lotico', outputDir: '.' })
 */
export async function renderReport(table: WaterTable, options: ReportOptions = {}): Promise<string> {
  checkOptions('renderReport', options, OPTIONS)
  const { meta, outputFile = 'wq_report.html', outputDir, template } = options
  if (!/\.html?$/i.test(outputFile))
    throw new Error(`renderReport: a report is an HTML page, so ${quoted(outputFile)} must end in .html.`)
  const samples = new Samples('renderReport', table)
  samples.require('ponto')
  const words = new Wording(options)
  const title = [words.say('Qualidade da água', 'Water quality'), contextParts(meta).join(', ')]
    .filter(Boolean)
    .join(': ')
  const sections = reportSections(samples, { ...options, contexto: meta })
  const html = template
    ? await filled(template, { title, ...sections })
    : page(words.language, title, Object.values(sections))
  const folder =
    outputDir ?? (path.isAbsolute(outputFile) ? '' : await fs.mkdtemp(path.join(tmpdir(), 'gaugebook-')))
  const file = path.resolve(folder, outputFile)
  if (template && path.resolve(template) === file)
    throw new Error(
      `renderReport: the report would replace its template, ${file}. Choose another outputFile.`,
    )
  await fs
    .mkdir(path.dirname(file), { recursive: true })
    .catch((error) => Promise.reject(explainFileError(error, 'write', file)))
  await writeFileAtomic(file, html)
  return file
}
