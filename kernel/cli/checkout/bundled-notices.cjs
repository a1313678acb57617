// A webpack plugin that writes notices.txt: the licence of every package that is in the bundles.
const fs = require('node:fs')
const path = require('node:path')

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(
    fs.readFileSync(path.join(folder, 'package.json'), 'utf8'),
  )
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
    .map((entry) => fs.readFileSync(path.join(folder, entry.name), 'utf8').trim())
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence.`)
  // An author's address is no part of a notice.
  const holder = (author?.name ?? author)?.replace(/\s*[<(].*/, '')
  const stated = `Licensed under ${license}${holder ? `, by ${holder}` : ''}. The package has no licence file.`
  return [`${name} ${version}`, ...(texts.length > 0 ? texts : [stated])].join('\n\n')
}

/** @param {import('webpack').Compiler} compiler */
module.exports = function bundledNotices(compiler) {
  const { Compilation, sources } = compiler.webpack
  compiler.hooks.thisCompilation.tap('notices', (compilation) => {
    compilation.hooks.processAssets.tap(
      { name: 'notices', stage: Compilation.PROCESS_ASSETS_STAGE_REPORT },
      () => {
        const modules = [...compilation.chunks]
          .flatMap((chunk) => compilation.chunkGraph.getChunkModules(chunk))
          .flatMap((module) =>
            'modules' in module ? /** @type {(typeof module)[]} */ (module.modules) : module,
          )
        const folders = new Set(
          modules.flatMap((module) => PACKAGE_FOLDER.exec(module.nameForCondition() ?? '') ?? []),
        )
        // webpack's own runtime is in every bundle.
        folders.add(path.dirname(require.resolve('webpack/package.json')))
        const notices = [...new Set([...folders].map(noticeOf))].sort()
        compilation.emitAsset(
          'notices.txt',
          new sources.RawSource(`${notices.join(`\n\n${'='.repeat(80)}\n\n`)}\n`),
        )
      },
    )
  })
}
