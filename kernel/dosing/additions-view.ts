import type { Shown } from '../engine/script/showing'
import { markup, outputBlock } from '../figures/markup'
import { textTable } from '../figures/text-table'
import { alignedText } from '../files/table-display'
import type { BrewingAnalysis } from './analysis'
import type { WaterAdditions } from './result'
import { roundTo } from './rounding'
import { IONS, SALTS, type WaterProfile } from './salts'
import type { WaterAdditionsInput } from './validation'

const ppm = (label: string, profile: WaterProfile, plus = ''): string[] => [
  label,
  ...IONS.map((ion) => roundTo(profile[ion], 0.1)).map((value) => (value > 0 ? plus : '') + value.toFixed(1)),
]

const analysisRows = (analysis: BrewingAnalysis): string[][] => [
  ['The water as weighed', ''],
  ['Alkalinity, ppm as CaCO3', analysis.alkalinity.toFixed(1)],
  ['Hardness, ppm as CaCO3', analysis.trueHardness.toFixed(1)],
  ['Residual alkalinity', analysis.residualAlkalinity.toFixed(1)],
  ['Sulfate to chloride', analysis.sulfateChlorideRatio?.toFixed(2) ?? ''],
  ['Balance', analysis.sulfateChlorideBalance],
  ['Suits', analysis.colorRange.replace('*', ', but wants treating')],
]

/** A result as a recipe: what to weigh, the water before and after, and its analysis. */
export function additionsBundle(result: WaterAdditions, input?: WaterAdditionsInput): Shown {
  if (!input) {
    const text = `No doses: ${result.error}`
    return { 'text/plain': text, 'text/html': outputBlock(markup`<strong>${text}</strong>`) }
  }
  const weighed = result.withRoundedDoses
  const tables = [
    [
      [`Salts for ${input.volumeLiters} L`, 'Form', 'Grams'],
      ...SALTS.map(({ name, formula }) => [
        name.replace(/ \(.*/, ''),
        formula,
        String(result.additions[name]),
      ]),
      ['In all', '', String(result.totalSaltWeight)],
    ],
    [
      ['ppm', ...IONS],
      ppm('Base', input.baseProfile),
      ppm('Target', input.targetProfile),
      ppm('Best possible', result.calculatedProfile),
      ppm('As weighed', weighed.profile),
      ppm('Off target by', weighed.deviations, '+'),
    ],
    analysisRows(weighed.brewingAnalysis),
  ]
  const warnings = result.warnings.map((warning) => `Warning: ${warning}`)
  return {
    'text/plain': [
      ...tables.map((rows) =>
        alignedText(
          rows,
          rows[0].map((_, k) => k > 0),
        ),
      ),
      ...warnings,
    ].join('\n\n'),
    'text/html': outputBlock([
      tables.map(
        (rows) =>
          markup`<div style="display:inline-block;vertical-align:top;margin-right:24px">${textTable(rows)}</div>`,
      ),
      warnings.map((warning) => markup`<p><strong>${warning}</strong></p>`),
    ]),
  }
}
