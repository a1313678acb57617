// Timing inside the page, so that Playwright's own round trips are not counted.

/** Runs in the page, and leaves `window.stopwatch` there. */
export function installStopwatch() {
  /** A message posted from an animation frame is handled once that frame has been painted. */
  const painted = () =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel()
        port1.onmessage = () => resolve(performance.now())
        port2.postMessage(0)
      }),
    )
  const when = (holds) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => holds() && (observer.disconnect(), resolve()))
      observer.observe(document.body, { subtree: true, childList: true, attributes: true })
    })

  let blocks = []
  const longTasks = new PerformanceObserver((list) => blocks.push(...list.getEntries()))
  longTasks.observe({ type: 'longtask' })

  window.stopwatch = {
    /** From the next event of this type until the editor has painted its answer. */
    async gesture(type) {
      const { timeStamp } = await new Promise((resolve) =>
        addEventListener(type, resolve, { capture: true, once: true }),
      )
      const { dataset } = document.querySelector('.gb-editor')
      await when(() => dataset.working === 'true')
      await when(() => dataset.working === 'false')
      return (await painted()) - timeStamp
    },

    /** From running the active cell until its line is painted, and until its points have arrived. */
    async opening() {
      const start = performance.now()
      const stages = ['.gb-editor .js-line', '.gb-editor[data-ready=true]'].map(async (selector) => {
        await when(() => document.querySelector(selector))
        return (await painted()) - start
      })
      await window.jupyterapp.commands.execute('notebook:run-cell')
      return Promise.all(stages)
    },

    /** Plain Plotly's times to redraw and paint an SVG line of a noisy daily sine. */
    async plotly(points, repeats) {
      const target = document.body.appendChild(document.createElement('div'))
      target.style = 'position: fixed; inset: 0 auto auto 0; z-index: 9999; background: white'
      const x = new Float64Array(points).map((_, i) => i)
      const times = []
      for (let k = 0; k <= repeats; k++) {
        const y = x.map((i) => 15 + 5 * Math.sin((2 * Math.PI * i) / 1440 + k) + 0.2 * Math.random())
        const start = await painted()
        await window.Plotly.react(target, [{ x, y, mode: 'lines' }], { width: 1200, height: 450 })
        times.push((await painted()) - start)
      }
      window.Plotly.purge(target)
      target.remove()
      return times.slice(1)
    },

    /** The longest task since the last call. The browser reports none under 50 ms. */
    longestBlock() {
      const longest = Math.max(0, ...[...blocks, ...longTasks.takeRecords()].map((task) => task.duration))
      blocks = []
      return longest
    },
  }
}
