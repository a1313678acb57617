// Writes kernel/python/gaugebook/_generated from the built declarations, so Python has whatever TypeScript has.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import ts from 'typescript'
import { packageRoot, readManifest } from '../../jupyter/own-package'
import { NAMES_FILE } from '../python-words'
import { Api } from './api'
import { Docstrings } from './docstrings'
import { APPLY_MODULE, AT_THE_TOP, LEFT_OUT, MODULES } from './surface'

const NOTICE = '# Written by `npm run build` from the TypeScript declarations. Changes here are lost.\n'

const IMPORTS = `# mypy: disable-error-code="no-any-return, overload-overlap, overload-cannot-match, misc"
from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, Literal, overload

from .._apply import apply_to
from .._arguments import optional as _optional
from .._arguments import options as _options
from .._arguments import respelled as _respelled
from .._bases import RecordBase, StationBase, TableBase
from .._bases import as_record as _record
from .._bases import as_table as _table
from .._derive import derive_record
from .._edit import open_editor
from .._hints import ArrayLike, Frame, Moment, Observations, Path
from .._remote import Export, Fields, Remote
from .._remote import call as _call
from .._remote import get as _get

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

    from .._editor import Editor


`

const requireOwn = createRequire(path.join(packageRoot, 'package.json'))
const entries = [...Object.entries(MODULES), ['main', APPLY_MODULE]]
const declarationsOf = (entry: string): string => requireOwn.resolve(entry).replace(/\.js$/, '.d.ts')

const program = ts.createProgram(
  entries.map(([, entry]) => declarationsOf(entry)),
  { strict: true, lib: ['lib.es2023.d.ts'], module: ts.ModuleKind.Node16, types: [], skipLibCheck: true },
)
const checker = program.getTypeChecker()
const api = new Api(checker)
const leftOut = Object.values(LEFT_OUT).flat()
const exportsOf = new Map(Object.keys(MODULES).map((module) => [module, [] as string[]]))
const added = new Map<string, { symbol: ts.Symbol; spelled: string }>()
const inExamples = new Map<string, string>()

for (const [module, entry] of entries) {
  const values = requireOwn(entry)
  const file = checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(entry))!)!
  for (const exported of checker.getExportsOfModule(file)) {
    const { name, flags } = exported
    if (!(name in values) || leftOut.includes(name)) continue
    const symbol = flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
    if ((added.get(name)?.symbol ?? symbol) !== symbol)
      throw new Error(
        `Two entry points export different things as ${name}, and Python needs a name for each.`,
      )
    const spelled = added.get(name)?.spelled ?? api.add(entry, name, symbol, values[name])
    added.set(name, { symbol, spelled })
    exportsOf.get(module)!.push(spelled)
    inExamples.set(name, AT_THE_TOP.includes(module) ? `gb.${spelled}` : `gb.${module}.${spelled}`)
  }
}
api.finish()

const docstrings = new Docstrings(api.spelling.names, inExamples)
const source = [...api.classes, ...api.values].map((part) =>
  typeof part === 'string' ? part : docstrings.write(part.doc, part.indent),
)

function reexport(names: readonly string[]): string {
  const imports = names.map((name) => `    ${name},\n`).join('')
  return `${NOTICE}from .api import (\n${imports})\n\n__all__ = ${JSON.stringify(names)}\n`
}

const folder = path.join(packageRoot, 'kernel', 'python', 'gaugebook', '_generated')
rmSync(folder, { recursive: true, force: true })
mkdirSync(folder)
const files = {
  __init__: `${NOTICE}VERSION = "${readManifest().version}"\n`,
  api: `${NOTICE}${IMPORTS}${source.join('').trimEnd()}\n`,
  ...Object.fromEntries([...exportsOf].map(([module, names]) => [module, reexport(names)])),
}
for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, `${name}.py`), text)
writeFileSync(NAMES_FILE, JSON.stringify(api.spelling.names))
