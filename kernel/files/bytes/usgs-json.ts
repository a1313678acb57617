import * as v from 'valibot'
import type { ListedSeries } from './stacked-series'

const codes = v.array(v.object({ value: v.string() }))

const TIME_SERIES = v.array(
  v.object({
    sourceInfo: v.object({ siteCode: codes }),
    variable: v.object({
      variableCode: codes,
      variableName: v.nullish(v.string()),
      variableDescription: v.nullish(v.string()),
      unit: v.nullish(v.object({ unitCode: v.nullish(v.string()) })),
      options: v.nullish(v.object({ option: v.array(v.object({ optionCode: v.nullish(v.string()) })) })),
      noDataValue: v.nullish(v.union([v.number(), v.string()])),
    }),
    values: v.array(
      v.object({
        value: v.array(
          v.object({
            value: v.nullish(v.union([v.string(), v.number()])),
            qualifiers: v.nullish(v.array(v.string())),
            dateTime: v.string(),
          }),
        ),
        method: v.nullish(v.array(v.object({ methodDescription: v.nullish(v.string()) }))),
      }),
    ),
  }),
)

/** The series in a saved reply of the USGS's WaterServices, which is WaterML 1 as JSON. Undefined for other JSON. */
export function waterServicesSeries(json: unknown): ListedSeries[] | undefined {
  const reply = Object(json)
  const parsed = v.safeParse(TIME_SERIES, reply.value?.timeSeries ?? reply.timeSeries)
  if (!parsed.success) return undefined
  return parsed.output.flatMap(({ sourceInfo, variable, values }) =>
    values.map(({ value, method }) => ({
      name: variable.variableCode[0]?.value ?? 'value',
      aliases: [variable.variableName, variable.variableDescription].flatMap(
        (text) => text?.split(',')[0] ?? [],
      ),
      unit: variable.unit?.unitCode ?? undefined,
      noDataNumbers: [Number(variable.noDataValue ?? NaN)],
      identity: [
        sourceInfo.siteCode[0]?.value,
        variable.options?.option[0]?.optionCode ?? undefined,
        method?.[0]?.methodDescription ?? undefined,
      ],
      points: value.map(({ value, qualifiers, dateTime }, row) => ({
        line: row + 1,
        time: dateTime,
        value: String(value ?? ''),
        flags: qualifiers ?? [],
      })),
    })),
  )
}
