import { expect, onTestFinished, test, vi } from 'vitest'
import { Snackbar } from '../../kernel/engine'

test('outside a notebook a notice is a line, and trouble goes to standard error', () => {
  const [out, errors] = ['log', 'error'].map((name) => vi.spyOn(console, name).mockImplementation(() => {}))
  onTestFinished(() => void vi.restoreAllMocks())
  Snackbar.success('Saved')
  Snackbar.info('Two gaps')
  Snackbar.warn('No unit')
  Snackbar.error(new Error('No file'))
  expect(out.mock.calls.flat()).toEqual(['Done: Saved', 'Note: Two gaps'])
  expect(errors.mock.calls.flat()).toEqual(['Warning: No unit', 'Error: No file'])
})
