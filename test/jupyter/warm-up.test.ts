import { expect, it, onTestFinished, vi } from 'vitest'
import { rehearse } from '../../kernel/cli/rehearsal'
import { warmUp } from '../../kernel/jupyter/warm-up'

/** What a warm-up does if the first cell comes before it, as the compiler starts, or never. */
async function stepsIf(cellComes) {
  const steps = []
  let isUnused = cellComes !== 'before'
  const compiler = {
    completeness: async () => void (isUnused = cellComes !== 'as the compiler starts'),
    compile: async () => void steps.push('compile'),
    commit: async () => void steps.push('commit'),
  }
  const failing = async () => Promise.reject(new Error(String(steps.push('rehearse'))))
  await warmUp(compiler, failing, () => isUnused)
  return steps
}

it('works ahead only until a cell comes, declares nothing, and keeps a failure to itself', async () => {
  expect(await Promise.all(['before', 'as the compiler starts', 'never'].map(stepsIf))).toEqual([
    [],
    ['rehearse'],
    ['rehearse', 'compile'],
  ])
})

it('rehearses a read without printing anything', async () => {
  const spies = ['log', 'info', 'warn', 'error'].map((level) => vi.spyOn(console, level))
  onTestFinished(() => void vi.restoreAllMocks())
  await rehearse()
  expect(spies.flatMap(({ mock }) => mock.calls)).toEqual([])
})
