import { expect } from 'vitest'

/** An editor in the page, worked with real mouse events. Places are `[time in epoch ms, value]`. */
export class EditorPage {
  /** Waits until the nth visible editor has its points and has drawn them. `within` is a page or a locator. */
  static async find(within, nth = 0) {
    const editor = new EditorPage(within.locator('.gb-editor:visible').nth(nth))
    await editor.root.and(editor.page.locator('[data-ready=true]')).waitFor()
    await editor.plot.scrollIntoViewIfNeeded()
    await editor.settled()
    return editor
  }

  constructor(root) {
    this.root = root
    this.page = root.page()
    this.plot = root.locator('.gb-plot')
    this.form = root.locator('.gb-form')
  }

  /** Waits until the worker has answered and the answer is drawn. */
  async settled() {
    await this.root.evaluate(async (root) => {
      const isStill = () => root.dataset.working === 'false' && root.querySelector('.js-plotly-plot')
      // Two frames in a row, since a change of size is noticed only in the next one.
      for (let still = 0; still < 2; still = isStill() ? still + 1 : 0) {
        await new Promise(requestAnimationFrame)
        if (!root.isConnected) throw new Error('The editor has left the page.')
      }
    })
  }

  /** Waits until the kernel has taken every step. */
  async saved() {
    await this.settled()
    await this.root.locator('.gb-saving[data-state=saved]').waitFor()
  }

  /** The axes as Plotly has drawn them, in page pixels. */
  async axes() {
    await this.plot.scrollIntoViewIfNeeded()
    await this.settled()
    return this.root.locator('.js-plotly-plot').evaluate((plot) => {
      const { xaxis, yaxis } = plot._fullLayout
      const { left, top } = plot.getBoundingClientRect()
      const [[from, to], [low, high]] = [xaxis.range, yaxis.range]
      const area = {
        left: left + xaxis._offset,
        top: top + yaxis._offset,
        width: xaxis._length,
        height: yaxis._length,
      }
      return { from, to, low, high, ...area }
    })
  }

  /** Page pixels of places. A value of NaN is the lane of missing points. */
  async pixels(places) {
    const { from, to, low, high, left, top, width, height } = await this.axes()
    return places.map(([time, value]) => [
      left + ((time - from) / (to - from)) * width,
      top + height + (Number.isNaN(value) ? 7 : ((low - value) / (high - low)) * height),
    ])
  }

  /** Drags through page pixels, with a key such as 'Shift' held. */
  async dragPixels([first, ...rest], held) {
    const { mouse, keyboard } = this.page
    if (held) await keyboard.down(held)
    await mouse.move(...first)
    await mouse.down()
    for (const pixel of rest) await mouse.move(...pixel)
    await mouse.up()
    if (held) await keyboard.up(held)
    await this.settled()
  }

  async drag(tool, places, held) {
    await this.press(tool)
    await this.dragPixels(await this.pixels(places), held)
  }

  lasso(places, held) {
    return this.drag('Lasso', places, held)
  }

  box(corner, opposite, held) {
    return this.drag('Box', [corner, opposite], held)
  }

  async band(from, to, held) {
    const { low, high } = await this.axes()
    await this.drag(
      'Time band',
      [from, to].map((time) => [time, (low + high) / 2]),
      held,
    )
  }

  async zoomTo(from, to) {
    const { low, high } = await this.axes()
    await this.drag(
      'Zoom to a box',
      [from, to].map((time) => [time, (low + high) / 2]),
    )
  }

  async clickPoint(time, value, held) {
    await this.dragPixels(await this.pixels([[time, value]]), held)
  }

  /** The story of the point at a place. */
  async hover(time, value) {
    await this.page.mouse.move(0, 0)
    const [pixel] = await this.pixels([[time, value]])
    await this.page.mouse.move(...pixel)
    return this.root.getByRole('tooltip')
  }

  button(name) {
    return this.root.getByRole('button', { name, exact: true })
  }

  async press(name) {
    await this.button(name).click()
    await this.settled()
  }

  /** Presses keys in turn, wherever the focus is. */
  async keys(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key)
      await this.settled()
    }
  }

  /** Chooses from the Find, Edit, Apply to or Script menu. */
  async choose(menu, item) {
    await this.root.locator(`[data-menu="${menu}"]`).click()
    await this.root.getByRole('menuitem', { name: item }).first().click()
    await this.settled()
  }

  /** Toggles tick boxes in the Context, Variables or Apply to menu, and closes it. */
  async tick(menu, ...items) {
    await this.root.locator(`[data-menu="${menu}"]`).click()
    for (const name of items) {
      await this.root.getByRole('menuitemcheckbox', { name, exact: true }).click()
      await this.settled()
    }
    await this.keys('Escape')
  }

  /** The titles of the panes, from the top. */
  async panes() {
    await this.settled()
    return this.plot
      .locator('.gb-pane-name')
      .evaluateAll((all) =>
        all
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((title) => title.textContent),
      )
  }

  async clickPane(title) {
    const { x, y } = await this.plot.getByText(title, { exact: true }).boundingBox()
    await this.dragPixels([[x + 200, y + 35]])
  }

  /** Fills the open form's controls, by their labels. */
  async fill(fields) {
    for (const [label, value] of Object.entries(fields)) {
      const control = this.form.getByLabel(label, { exact: true })
      if (typeof value === 'boolean') await control.setChecked(value)
      else if (await control.evaluate(({ tagName }) => tagName === 'SELECT'))
        await control.selectOption({ label: value })
      else await control.fill(String(value))
    }
    await this.settled()
  }

  async filter(name, fields = {}) {
    await this.choose('Find', name)
    await this.fill(fields)
    await this.press('Select')
  }

  async edit(name, fields = {}) {
    await this.choose('Edit', name)
    await this.fill(fields)
    await this.press('Apply')
    expect(await this.form.count(), await this.message()).toBe(0)
  }

  async selectedCount() {
    await this.settled()
    return Number(await this.root.locator('.gb-count').getAttribute('data-count'))
  }

  /** The line under the buttons that says how the last action went. */
  message() {
    return this.root.locator('.gb-message').textContent()
  }

  async showPanel(name) {
    if ((await this.button(name).getAttribute('aria-pressed')) !== 'true') await this.press(name)
  }

  /** The history's sentences. */
  async history() {
    await this.showPanel('History')
    await this.settled()
    return this.root.locator('.gb-step-sentence').allTextContents()
  }

  /** The line that Plotly holds, for the series being edited or the nth context series after it. */
  async line(nth = 0) {
    await this.settled()
    return this.root
      .locator('.js-plotly-plot')
      .evaluate(({ data }, nth) => ({ x: [...data[nth].x], y: [...data[nth].y] }), nth)
  }

  /** How many marks the plot has of a kind: selected, changed, added, deleted, missing, dots or preview. */
  async marks(kind) {
    await this.settled()
    const paths = this.plot.locator(`.gb-overlay path[class="gb-${kind}"]`)
    return paths.evaluateAll((all) =>
      all.reduce((count, path) => count + path.getAttribute('d').split('M').length - 1, 0),
    )
  }
}
