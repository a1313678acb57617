import { Operator } from '../../vocabulary'
import type { Edit } from '../operation'
import { number, operator } from '../parameters'
import { corrected, ENTERED, rewriteValues } from './rewrite-values'

const ARITHMETIC: Record<Operator, (before: number, value: number) => number> = {
  ADD: (before, value) => before + value,
  SUB: (before, value) => before - value,
  MULT: (before, value) => before * value,
  DIV: (before, value) => before / value,
  ASSIGN: (_, value) => value,
}

export const changeValues: Edit<[operator: Operator, value: number]> = {
  kind: 'edit',
  label: 'Change values',
  doc: 'adds, subtracts, multiplies, divides or assigns',
  menu: 'Values',
  needsSelection: true,
  parameters: [operator, number('value', 'Value')],
  methods: [
    {
      name: 'set',
      doc: 'Gives every point this value.',
      parameters: ['value'],
      fixed: { operator: 'ASSIGN' },
    },
    {
      name: 'add',
      doc: 'Adds an offset. Missing points stay missing.',
      parameters: [{ name: 'offset', gives: 'value' }],
      fixed: { operator: 'ADD' },
    },
    {
      name: 'subtract',
      doc: 'Subtracts an offset. Missing points stay missing.',
      parameters: [{ name: 'offset', gives: 'value' }],
      fixed: { operator: 'SUB' },
    },
    {
      name: 'multiply',
      doc: 'Multiplies by a factor. Missing points stay missing.',
      parameters: [{ name: 'factor', gives: 'value' }],
      fixed: { operator: 'MULT' },
    },
    {
      name: 'divide',
      doc: 'Divides by a number. Missing points stay missing.',
      parameters: [{ name: 'divisor', gives: 'value' }],
      fixed: { operator: 'DIV' },
    },
  ],
  plan({ series, selection, origin }, operator, value) {
    if (operator === Operator.DIV && value === 0) throw new RangeError('value is 0: cannot divide by zero.')
    const { y } = series.columns
    const compute = ARITHMETIC[operator]
    const provenance = operator === Operator.ASSIGN ? ENTERED : corrected(origin)
    return rewriteValues(series, selection.runs, provenance, (i) => compute(y[i], value))
  },
  describe: (points, operator, value) =>
    ({
      ADD: `Added ${value} to ${points}`,
      SUB: `Subtracted ${value} from ${points}`,
      MULT: `Multiplied ${points} by ${value}`,
      DIV: `Divided ${points} by ${value}`,
      ASSIGN: `Set ${points} to ${value}`,
    })[operator],
}
