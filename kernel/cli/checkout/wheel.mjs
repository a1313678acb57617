// Builds all that the Python wheel carries, and lists it in the file that is named. kernel/python/build_wheel.py runs it.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { build, filesUnder, installDependencies, root, runScript } from './prepare.mjs'

/** What nothing loads: notes of the build, source maps, native sources, and the compiler's other programs and languages. */
const UNUSED =
  /(\.(tsbuildinfo|stamp|map)|^dist\/(kernel\/python\/generate\/.*|browser\/editor\.js)|\/zeromq\/(src|script)\/.*|\/typescript-for-tslab\/lib\/(ts[cs].*|typingsInstaller\.js|[\w-]+\/.*))$/

/** @param {string} place */
const filesOf = (place) =>
  filesUnder(path.join(root, place)).map((file) => path.relative(root, file).replaceAll(path.sep, '/'))

await runScript(async () => {
  installDependencies()
  build()
  const { NOTICES, noticesOf } = (await import('./notices.cjs')).default
  const { packages } = JSON.parse(readFileSync(path.join(root, 'package-lock.json'), 'utf8'))
  // An optional package is built for one system, and the wheel is for all.
  const needed = Object.keys(packages).filter(
    (folder) => folder && !['dev', 'optional', 'devOptional'].some((flag) => packages[folder][flag]),
  )
  const absent = needed.find((folder) => !existsSync(path.join(root, folder)))
  if (absent) throw new Error(`${absent} is missing. Delete node_modules, and build again.`)

  const places = ['package.json', 'docs/qc-script.schema.json', 'dist', ...needed]
  const files = places.flatMap((place) =>
    filesOf(place).filter((file) => !UNUSED.test(file) && !file.startsWith(`${place}/node_modules/`)),
  )
  const listFile = process.argv[2]
  const notices = path.join(path.dirname(listFile), NOTICES)
  mkdirSync(path.dirname(listFile), { recursive: true })
  const ofBundles = readFileSync(path.join(root, 'dist', 'browser', NOTICES), 'utf8')
  writeFileSync(notices, `${noticesOf(needed.map((folder) => path.join(root, folder)))}\n\n${ofBundles}`)
  writeFileSync(listFile, JSON.stringify({ files, notices }))
})
