// What a cell can see: the compiler's options, our own types, and files as they are now.
import { isBuiltin } from 'node:module'
import path from 'node:path'
import ts from '@tslab/typescript-for-tslab'
import { isLocal, stampOf } from '../local-files'
import { packageCode, packageRoot, readManifest } from '../own-package'

const slashed = (file: string): string => file.replaceAll(path.sep, '/')

// The compiler will not write a path through node_modules in a declaration, so where Gaugebook is installed in
// one, a variable of a type that we do not export would be `any` in the next cell. It is shown another name.
const DISGUISE = '/node_modules.gaugebook/'
const disguised = (file: string): string => slashed(file).replaceAll('/node_modules/', DISGUISE)

for (const method of ['readFile', 'fileExists', 'directoryExists', 'realpath'] as const) {
  const original = ts.sys[method]!
  Object.assign(ts.sys, { [method]: (file: string) => original(file.replaceAll(DISGUISE, '/node_modules/')) })
}

/** Methods that Node 20 has and this compiler's library lacks. */
const recentMethods = `
${['Array<T>', 'ReadonlyArray<T>']
  .map(
    (type) => `interface ${type} {
  /** A sorted copy. Numbers need a comparison, such as (a, b) => a - b. */
  toSorted(compare?: (a: T, b: T) => number): T[]
  toReversed(): T[]
  toSpliced(start: number, deleteCount?: number, ...items: T[]): T[]
  with(index: number, value: T): T[]
}`,
  )
  .join('\n')}
${['Float64', 'Float32', 'Int32', 'Uint32', 'Int16', 'Uint16', 'Int8', 'Uint8']
  .map(
    (kind) => `interface ${kind}Array {
  /** A copy in ascending order. */
  toSorted(compare?: (a: number, b: number) => number): ${kind}Array
  toReversed(): ${kind}Array
  with(index: number, value: number): ${kind}Array
}`,
  )
  .join('\n')}`

/** A declaration file that exists only in memory. */
export const extraLibrary: { path: string; text: string } = {
  path: slashed(path.join(packageCode, 'cell-library.d.ts')),
  text: recentMethods,
}

export function cellOptions(folder: string): ts.CompilerOptions {
  const { name, exports } = readManifest()
  const paths: ts.MapLike<string[]> = {}
  for (const [entry, target] of Object.entries(exports))
    if (typeof target === 'object' && target.types)
      paths[path.posix.join(name, entry)] = [disguised(path.join(packageRoot, target.types))]
  // Lets the compiler name a type that a cell has inferred without importing it.
  paths[`${name}/dist/*`] = [`${disguised(packageCode)}/*`]
  return {
    lib: ['lib.es2023.d.ts'],
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: ['node'],
    allowImportingTsExtensions: true,
    paths,
    pathsBasePath: slashed(folder),
    types: ['node'],
    typeRoots: [slashed(path.resolve(require.resolve('@types/node/package.json'), '../..'))],
    disableTopLevelAwait: false,
    checkJs: false,
    preserveConstEnums: true,
    sourceMap: true,
  }
}

/**
 * Stands in for file watchers, which report too late for a cell that imports what the cell before it wrote.
 * Local files are looked at before each compilation instead.
 */
export class FileChanges {
  private readonly watched = new Set<{ file: string; stamp: string; notify: ts.FileWatcherCallback }>()
  private readonly withMissingImports = new Set<string>()

  watch(file: string, notify: ts.FileWatcherCallback): ts.FileWatcher {
    const entry = { file, stamp: '', notify }
    if (isLocal(file)) this.watched.add(Object.assign(entry, { stamp: stampOf(file) }))
    return { close: () => void this.watched.delete(entry) }
  }

  reportChanges(): void {
    for (const entry of [...this.watched]) {
      const stamp = stampOf(entry.file)
      if (stamp === entry.stamp) continue
      const { Created, Changed, Deleted } = ts.FileWatcherEventKind
      const kind = !stamp ? Deleted : entry.stamp ? Changed : Created
      entry.stamp = stamp
      entry.notify(entry.file, kind)
    }
  }

  /** Makes `host` look again for what it did not find, since the user may have installed or written it. */
  resolveFor(host: ts.WatchCompilerHost<ts.BuilderProgram>): void {
    host.hasInvalidatedResolutions = (file) => this.withMissingImports.has(file)
    host.resolveModuleNameLiterals = (literals, file, _, options) => {
      this.withMissingImports.delete(file)
      return literals.map(({ text }) => {
        if (isBuiltin(text)) return { resolvedModule: undefined }
        const resolution = ts.resolveModuleName(text, file, options, ts.sys)
        if (!resolution.resolvedModule && isLocal(file)) this.withMissingImports.add(file)
        return resolution
      })
    }
  }
}
