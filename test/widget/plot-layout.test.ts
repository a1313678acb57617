import { describe, expect, it } from 'vitest'
import { Viewport } from '../../widget/client/viewport'
import { contextAt, layOut } from '../../widget/plot/geometry'
import { usualLevels } from '../../widget/plot/outliers'

const swing = Array.from({ length: 500 }, (_, k) => 10 + 2 * Math.sin(k / 7))
const [low, high] = [Math.min(...swing), Math.max(...swing)]
const usual = (values) => usualLevels(Float64Array.from(values))

describe('the usual levels of a line', () => {
  it.each([
    ['nothing', []],
    ['a spike each way', [300, -50]],
    ['an error code that fills most of the time', Array(3000).fill(7999)],
    ['a dry sensor that wanders, for a third of the time', swing.slice(0, 250).map((value) => value - 100)],
    ['spikes of every size', [21, 25, 33, 48, 70, 120]],
    ['a failing sensor that reads anything', Array.from({ length: 100 }, (_, k) => 50 + 79 * k)],
    ['breaks and infinities', [NaN, Infinity, -Infinity]],
  ])('leave out %s', (_, odd) => expect(usual([...swing, ...odd])).toEqual({ low, high }))

  it('keep a spring that follows a long, even winter', () => {
    const spring = Array.from({ length: 300 }, (_, k) => 12 + k / 10)
    expect(usual([...swing, ...spring]).high).toBe(41.9)
  })

  it('keep the showers of a record that is mostly dry', () => {
    expect(usual([...Array(900).fill(0), 0.2, 0.4, 0.2, 1, 0.6, 1.8])).toEqual({ low: 0, high: 1.8 })
  })

  it('fit a few values', () => {
    expect([usual([5, 5]), usual([10, 10.1, 7999])]).toEqual([
      { low: 5, high: 5 },
      { low: 10, high: 10.1 },
    ])
  })
})

describe('the panes', () => {
  const line = { y: Float64Array.from([...swing, 7999]), lowest: low, highest: 7999 }
  const frameOf = (series) => ({
    span: { from: 0, to: 1 },
    series,
    line,
    context: [0, 1, 2, 3, 4, 5].filter((k) => k !== series).map((k) => ({ series: k, line })),
  })
  const size = { width: 700, height: 600 }

  it.each([0, 2, 5])('keep their order and fill the height, while series %i is edited', (series) => {
    const geometry = layOut(frameOf(series), size)
    const panes = geometry.context.toSpliced(series, 0, geometry.main)
    for (let k = 1; k < 6; k++) expect(panes[k].area.top - panes[k - 1].bottom).toBeGreaterThanOrEqual(18)
    expect([geometry.height, geometry.top]).toEqual([600, panes[0].area.top])
    expect(panes.map(({ bottom }) => contextAt(geometry, bottom - 1))).toEqual(
      [0, 1, 2, 3, 4].toSpliced(series, 0, -1),
    )
  })

  it('fit the usual values, but the edited one only if asked', () => {
    const highs = (...how) => {
      const { main, context } = layOut(frameOf(0), size, ...how)
      return [main, context[0]].map(({ levels }) => Math.round(levels.high))
    }
    expect([highs(), highs(undefined, true), highs({ low: 0, high: 50 }, true)]).toEqual([
      [8558, 12],
      [12, 12],
      [50, 12],
    ])
  })
})

describe('a viewport', () => {
  it('stays inside the record, and remembers one zoom for each gesture', () => {
    const viewport = new Viewport(() => ({ from: 0, to: 1000 }))
    viewport.scale(0.5, 0, 'wheel')
    viewport.scale(0.5, 0, 'wheel')
    viewport.slide(9)
    expect(viewport.span).toEqual({ from: 750, to: 1000 })
    viewport.back()
    expect(viewport.span).toEqual({ from: 0, to: 250 })
    viewport.back()
    expect(viewport.state.zoom.span).toBeUndefined()
    viewport.forward()
    expect(viewport.span).toEqual({ from: 0, to: 250 })
  })
})
