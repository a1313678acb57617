// The notices of the third-party code that goes into our bundles and into the wheel.
const fs = require('node:fs')
const path = require('node:path')

const NOTICES = 'THIRD-PARTY-NOTICES.txt'

/** @param {string} folder a package's */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(
    fs.readFileSync(path.join(folder, 'package.json'), 'utf8'),
  )
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /licen[cs]e|copying|notice/i.test(file.name))
    .map((file) => fs.readFileSync(path.join(folder, file.name), 'utf8').trim())
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be bundled.`)
  // An author's address is no part of a notice.
  const by = author ? ` Its author is ${(author.name ?? author).replace(/\s*[<(].*/, '')}.` : ''
  const body = texts.join('\n\n') || `The package has no licence file.${by}`
  return `${'='.repeat(80)}\n${name} ${version}${license ? ` (${license})` : ''}\n\n${body}\n`
}

/** @param {Iterable<string>} folders of packages */
function noticesOf(folders) {
  const notices = [...new Set([...folders].map(noticeOf))].sort()
  return `Gaugebook includes code of these packages, under these terms.\n\n${notices.join('\n')}`
}

/** Shared by all the compilations, since a later one takes in the output of an earlier one. */
const bundled = new Set([path.dirname(require.resolve('webpack/package.json'))])

/**
 * A webpack plugin that notes which packages are bundled and, given a file's name, writes their notices there.
 * @param {string} [file]
 * @returns {import('webpack').WebpackPluginFunction}
 */
const gatherNotices = (file) => (compiler) =>
  compiler.hooks.thisCompilation.tap('notices', (compilation) => {
    compilation.hooks.finishModules.tap('notices', (modules) => {
      for (const module of modules) {
        const folder = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(
          module.nameForCondition() ?? '',
        )
        // npm may build Gaugebook itself somewhere inside a node_modules.
        if (folder && !(__dirname + path.sep).startsWith(folder[0] + path.sep)) bundled.add(folder[0])
      }
    })
    compilation.hooks.processAssets.tap('notices', () => {
      if (file) compilation.emitAsset(file, new compiler.webpack.sources.RawSource(noticesOf(bundled)))
    })
  })

module.exports = { NOTICES, gatherNotices, noticesOf }
