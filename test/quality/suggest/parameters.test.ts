import { expect, it } from 'vitest'
import { isFlowNamed, parameterNamed } from '../../../kernel/quality/suggest/parameters'

it.each([
  ['temperature', ['Temp °C', 'WaterTemp_EXO', 'Temperature600', 'WTMP', '236030_00010']],
  [
    'conductance',
    ['SpCond', 'Actual Conductivity (µS/cm)', 'Conduct [uS/cm]', 'SPC-uS/cm', 'EC Raw', '00095'],
  ],
  ['ph', ['pH', 'pH600']],
  ['oxygen', ['DO_mgl', 'ODO % sat', 'RDO Concentration (mg/L)', 'D.O.[%]', 'Measured DO, mg/L']],
  ['turbidity', ['Turb', 'Turbidity FNU', 'FNU']],
  ['stage', ['LEVEL', 'Gage height', 'Depth600', '02_00065']],
  [
    undefined,
    ['AirTemp', 'Temp_air', 'Temp_Int', 'pH mV', 'pH_ORP600', 'Phosphate', 'DOC', 'Turb_flag', 'Condition'],
  ],
])('takes for %s the names %j', (parameter, names) =>
  expect(names.map(parameterNamed)).toEqual(names.map(() => parameter)),
)

it('knows a flow by its name or its USGS code', () =>
  expect(['Discharge_cfs', '236032_00060', 'Flower'].map(isFlowNamed)).toEqual([true, true, false]))
