import Module, { createRequire } from 'node:module'
import path from 'node:path'
import { types } from 'node:util'
import type { Script } from '../compiler/compiled'
import type { Tracebacks } from './traceback'

type Exports = Record<string, unknown>
type Compilable = Module & { _compile(code: string, file: string): void }
type Resolve = (request: string, parent: Module | undefined, ...rest: unknown[]) => string

/** How `require` says that only `import` can load a package. */
const NEEDS_IMPORT = new Set(['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE', 'ERR_PACKAGE_PATH_NOT_EXPORTED'])

/** Loads what cells import, as if the notebook were a file in its folder. */
export class Modules {
  readonly require: NodeJS.Require
  private readonly nativeImport: (specifier: string) => Promise<Exports>
  private readonly local = new Map<string, Script>()

  constructor(
    private readonly folder: string,
    private readonly tracebacks: Tracebacks,
  ) {
    const file = path.join(folder, 'notebook.cjs')
    this.require = createRequire(file)
    // `import()` resolves from the file that it is written in, so it is written in one that seems to be here.
    const importer = new Module(file) as Compilable
    importer._compile('module.exports = (specifier) => import(specifier)', file)
    this.nativeImport = importer.exports
    this.hookResolution()
    for (const extension of ['.ts', '.tsx', '.mts', '.cts']) this.hookExtension(extension)
  }

  /** Takes the compiled local files. If one has changed, all are loaded afresh, since they may hold one another. */
  update(modules: Record<string, Script>): void {
    const entries = Object.entries(modules)
    if (entries.some(([file, { source }]) => (this.local.get(file)?.source ?? source) !== source))
      for (const file of this.local.keys()) delete this.require.cache[file]
    for (const [file, script] of entries) {
      this.local.set(file, script)
      this.tracebacks.register(file, script)
    }
  }

  /** The module as `import * as` sees it. */
  async import(specifier: string): Promise<Exports> {
    let loaded: Exports
    try {
      if (/^(file|data):/.test(specifier)) return await this.nativeImport(specifier)
      loaded = this.require(specifier)
    } catch (error) {
      if (!NEEDS_IMPORT.has((error as NodeJS.ErrnoException).code ?? '')) throw error
      return this.nativeImport(specifier)
    }
    if (types.isModuleNamespaceObject(loaded) || loaded?.__esModule) return loaded
    // Getters, since reading some exports has a cost or a warning, and some are inherited.
    const namespace: Exports = { default: loaded }
    for (const name in Object(loaded))
      if (name !== 'default')
        Object.defineProperty(namespace, name, { enumerable: true, get: () => loaded[name] })
    return namespace
  }

  private hookResolution(): void {
    const loader = Module as unknown as { _resolveFilename: Resolve }
    const resolve = loader._resolveFilename.bind(Module)
    loader._resolveFilename = (request, parent, ...rest) => {
      // From inside a package, its own name means itself.
      if (/^gaugebook(\/|$)/.test(request)) return resolve(request, module)
      if (this.local.size > 0 && (request.startsWith('.') || path.isAbsolute(request))) {
        // As the compiler did: TypeScript comes first, even when the import says .js.
        const target = path.resolve(parent?.filename ? path.dirname(parent.filename) : this.folder, request)
        const found = [target.replace(/\.([cm]?)js$/, '.$1ts'), `${target}.ts`].find((file) =>
          this.local.has(file),
        )
        if (found) return found
      }
      return resolve(request, parent, ...rest)
    }
  }

  private hookExtension(extension: string): void {
    this.require.extensions[extension] = (loading, file) => {
      const script = this.local.get(file)
      if (!script)
        throw new Error(`${file} has not been compiled. Load it with an import statement that names it.`)
      ;(loading as Compilable)._compile(script.code, file)
    }
  }
}
