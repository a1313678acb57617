import { afterEach, expect, it, vi } from 'vitest'
import { Outbox } from '../../widget/client/outbox'

afterEach(() => vi.useRealTimers())

function opened() {
  const sent = []
  return { sent, outbox: new Outbox((message) => sent.push(message)) }
}

it.each([
  ['succeeds', () => Promise.resolve()],
  ['fails', () => Promise.reject(new Error('No picture'))],
])('holds messages, in order, until the work %s', async (_, work) => {
  const { sent, outbox } = opened()
  outbox.send(1)
  const held = outbox.holdFor(work())
  outbox.send(2)
  outbox.send(3)
  expect(sent).toEqual([1])
  await held
  outbox.send(4)
  expect(sent).toEqual([1, 2, 3, 4])
})

it('lets every message go in the end, though the work never ends', () => {
  vi.useFakeTimers()
  const { sent, outbox } = opened()
  void outbox.holdFor(new Promise(() => {}))
  for (const message of [1, 2]) {
    outbox.send(message)
    vi.runAllTimers()
    expect(sent.at(-1)).toBe(message)
  }
})
