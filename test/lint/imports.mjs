// Two ESLint rules about imports within the project. Both count imports of types.
import { readFileSync, existsSync } from 'node:fs'
import path from 'node:path'
import ts from 'typescript'

const root = path.resolve(import.meta.dirname, '../..')
const fromRoot = (file) => path.relative(root, file).replaceAll(path.sep, '/')
const isInside = (file, folder) => file === folder || file.startsWith(`${folder}/`)
const withoutExtension = (file) => file.replace(/\.[jt]sx?$/, '')

/** A visitor that calls `check` with the name in each import and re-export. */
function onImports(check) {
  const visit = ({ source }) => typeof source?.value === 'string' && check(source.value, source)
  const kinds = ['ImportDeclaration', 'ImportExpression', 'ExportAllDeclaration', 'ExportNamedDeclaration']
  return Object.fromEntries([...kinds, 'TSImportType'].map((kind) => [kind, visit]))
}

/** The rule's option says what each folder may import. A file belongs to the innermost folder listed. */
export const boundaries = {
  meta: { schema: [{ type: 'object' }] },
  create({ filename, options: [mayImport], report }) {
    const home = Object.keys(mayImport)
      .filter((folder) => isInside(fromRoot(filename), folder))
      .sort()
      .at(-1)
    if (!home) return {}
    return onImports((name, node) => {
      if (!/^(\.|gaugebook(\/|$))/.test(name)) return
      const target = name.startsWith('.')
        ? withoutExtension(fromRoot(path.resolve(path.dirname(filename), name)))
        : name
      if (![home, ...mayImport[home]].some((folder) => isInside(target, folder)))
        report({ node, message: `${home} may not import ${target}.` })
    })
  },
}

function resolve(importer, name) {
  if (!name.startsWith('.')) return undefined
  const stem = withoutExtension(path.resolve(path.dirname(importer), name))
  return [`${stem}.ts`, `${stem}.tsx`, path.join(stem, 'index.ts')].find(existsSync)
}

const known = new Map()

/** An editor lints for hours in one process, so what is known of a file is checked again after a while. */
function importsOf(file) {
  if (!(Date.now() < known.get(file)?.until)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'))
    const files = importedFiles.flatMap(({ fileName }) => resolve(file, fileName) ?? [])
    known.set(file, { files, until: Date.now() + 20_000 })
  }
  return known.get(file).files
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]])
  for (const [file, files] of chains) {
    if (file === to) return files
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...files, next])
  }
  return undefined
}

export const noImportCircle = {
  create: ({ filename, report }) =>
    onImports((name, node) => {
      const target = resolve(filename, name)
      const circle = target && chain(target, filename)
      if (circle)
        report({ node, message: `This import leads back here: ${circle.map(fromRoot).join(' → ')}.` })
    }),
}
