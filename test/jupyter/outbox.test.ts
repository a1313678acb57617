import { describe, expect, test } from 'vitest'
import { Outbox } from '../../kernel/jupyter/sockets/outbox'
import { RateLimit } from '../../kernel/jupyter/sockets/rate-limit'

async function sendAll(items) {
  const sent = []
  let released = 0
  const outbox = new Outbox(
    async ({ type, parent, content }) => void sent.push({ type, parent, ...JSON.parse(content) }),
    (weight) => (released += weight),
  )
  for (const item of items) outbox.add(item)
  await outbox.emptied()
  return { sent, released }
}

const line = (text, stream = 'stdout', parent = 'a') => ({ stream, parent, text })

describe('the outbox', () => {
  test('joins text, but not across a stream, a parent or another message', async () => {
    const other = { type: 'clear_output', parent: 'a', content: '{}' }
    const { sent } = await sendAll([
      line('1'),
      line('2'),
      line('3', 'stderr'),
      line('4'),
      other,
      line('5'),
      line('6', 'stdout', 'b'),
    ])
    expect(sent.map(({ text }) => text)).toEqual(['12', '3', '4', undefined, '5', '6'])
  })

  test('groups by stream when the two alternate without end, and loses nothing', async () => {
    const lines = Array.from({ length: 10_000 }, (_, i) => line(`${i},`, i % 2 ? 'stderr' : 'stdout'))
    const { sent, released } = await sendAll(lines)
    const join = (list) => list.map(({ text }) => text).join('')
    expect(sent.length).toBeLessThan(50)
    for (const name of ['stdout', 'stderr'])
      expect(join(sent.filter((each) => each.name === name))).toBe(
        join(lines.filter(({ stream }) => stream === name)),
      )
    expect(released).toBe(join(lines).length)
  })

  test('cuts long text between characters', async () => {
    const text = `x${'💧'.repeat(150_000)}`
    const pieces = (await sendAll([line(text)])).sent.map((each) => each.text)
    expect([pieces.length, pieces.every((piece) => piece.isWellFormed()), pieces.join('') === text]).toEqual([
      2,
      true,
      true,
    ])
  })
})

describe("pacing stays within the server's defaults in any three seconds, even if it falls two seconds behind", () => {
  function busiestWindow(message, count) {
    const limit = new RateLimit()
    const times = []
    for (let now = 0; times.length < count;) {
      const wait = limit.admit(message, now)
      if (wait === 0) times.push(now)
      now += wait
    }
    return Math.max(
      ...[...new Set(times)].map(
        (start) => times.filter((time) => time >= start && time <= start + 3000 + 2000).length,
      ),
    )
  }

  test('3,000 messages', () => {
    expect(busiestWindow({ type: 'comm_msg', content: '{}' }, 10_000)).toBeLessThan(3000)
  })

  test('3 MB of text', () => {
    expect(busiestWindow({ type: 'stream', content: 'µ'.repeat(50_000) }, 200) * 100_000).toBeLessThan(3e6)
  })
})
