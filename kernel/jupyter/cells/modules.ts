import Module, { createRequire } from 'node:module'
import path from 'node:path'
import { types } from 'node:util'
import type { Script } from '../compiler/compiled'
import { isLocal, stampOf } from '../local-files'
import type { Tracebacks } from './traceback'

type Exports = Record<string, unknown>
type Compilable = Module & { _compile(code: string, file: string): void }
type Resolve = (request: string, parent: Module | undefined, ...rest: unknown[]) => string

/** How `require` says that only `import` can load a package. */
const IMPORT_ONLY = new Set(['ERR_REQUIRE_ESM', 'ERR_REQUIRE_ASYNC_MODULE', 'ERR_PACKAGE_PATH_NOT_EXPORTED'])
const needsImport = (error: unknown): boolean => IMPORT_ONLY.has(Object(error).code)

/** `import()` resolves from the file that it is written in, so this writes one that seems to be `file`. */
function importFrom(file: string, specifier: string): Promise<Exports> {
  const importer = new Module(file) as Compilable
  importer._compile('module.exports = (specifier) => import(specifier)', file)
  return importer.exports(specifier)
}

/** A local TypeScript file, which runs as CommonJS, has met a package that must be imported first. */
class ImportFirst extends Error {
  constructor(
    readonly file: string,
    readonly specifier: string,
  ) {
    super(`${specifier} is an ES module. Load ${path.basename(file)} with import, not with require.`)
  }
}

/** Loads what cells import, as if the notebook were a file in its folder. */
export class Modules {
  readonly require: NodeJS.Require
  private readonly notebookFile: string
  private readonly compiled = new Map<string, Script>()
  private readonly stamps = new Map<string, string>()
  /** ES modules that local files need, by file and specifier. */
  private readonly imported = new Map<string, Exports>()

  constructor(
    private readonly folder: string,
    private readonly tracebacks: Tracebacks,
  ) {
    this.notebookFile = path.join(folder, 'notebook.cjs')
    this.require = createRequire(this.notebookFile)
    this.hookResolution()
    for (const extension of ['.ts', '.tsx', '.mts', '.cts'])
      this.require.extensions[extension] = (loading, file) => this.loadTypeScript(loading as Compilable, file)
  }

  /** Takes the compiled local files. If any local file has changed, all load afresh, since they hold one another. */
  update(modules: Record<string, Script>): void {
    if ([...this.stamps].some(([file, stamp]) => stampOf(file) !== stamp)) {
      for (const file of this.stamps.keys()) delete this.require.cache[file]
      this.stamps.clear()
    }
    for (const [file, script] of Object.entries(modules)) this.compiled.set(file, script)
  }

  /** The module as `import * as` sees it. */
  async import(specifier: string): Promise<Exports> {
    if (/^(file|data):/.test(specifier)) return importFrom(this.notebookFile, specifier)
    try {
      return asNamespace(this.require(specifier))
    } catch (error) {
      if (needsImport(error)) return importFrom(this.notebookFile, specifier)
      if (!(error instanceof ImportFirst)) throw error
      const namespace = await importFrom(error.file, error.specifier)
      this.imported.set(`${error.file}\0${error.specifier}`, { ...namespace, __esModule: true })
      return this.import(specifier)
    }
  }

  private hookResolution(): void {
    const loader = Module as unknown as { _resolveFilename: Resolve }
    const resolve = loader._resolveFilename.bind(Module)
    loader._resolveFilename = (request, parent, ...rest) => {
      // From inside a package, its own name means itself.
      if (/^gaugebook(\/|$)/.test(request)) return resolve(request, module)
      const file = this.findTypeScript(request, parent) ?? resolve(request, parent, ...rest)
      if (isLocal(file) && !this.stamps.has(file)) this.stamps.set(file, stampOf(file))
      return file
    }
  }

  /** As for the compiler, TypeScript comes first, even when the import says .js. */
  private findTypeScript(request: string, parent: Module | undefined): string | undefined {
    if (this.compiled.size === 0 || !(request.startsWith('.') || path.isAbsolute(request))) return undefined
    const target = path.resolve(parent?.filename ? path.dirname(parent.filename) : this.folder, request)
    const candidates = [
      target.replace(/\.([cm]?)js$/, '.$1ts'),
      `${target}.ts`,
      path.join(target, 'index.ts'),
    ]
    return candidates.find((file) => this.compiled.has(file) && stampOf(file))
  }

  private loadTypeScript(loading: Compilable, file: string): void {
    const script = this.compiled.get(file)
    if (!script) throw new Error(`${file} has not been compiled. Load it with an import that names it.`)
    this.tracebacks.register(file, script)
    const load = loading.require.bind(loading)
    loading.require = (specifier: string) => {
      try {
        return this.imported.get(`${file}\0${specifier}`) ?? load(specifier)
      } catch (error) {
        throw needsImport(error) ? new ImportFirst(file, specifier) : error
      }
    }
    loading._compile(script.code, file)
  }
}

function asNamespace(loaded: Exports): Exports {
  if (types.isModuleNamespaceObject(loaded) || loaded?.__esModule) return loaded
  // Getters, since reading some exports has a cost or a warning, and some are inherited.
  const namespace: Exports = { default: loaded }
  for (const name in Object(loaded))
    if (name !== 'default')
      Object.defineProperty(namespace, name, { enumerable: true, get: () => loaded[name] })
  return namespace
}
