#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import path from 'node:path'
import { program } from 'commander'
import { packageRoot } from './installation'
import { withReadFlags } from './read-flags'

/** Loads a command's file only when it is run, so that no command waits for another's libraries. */
function lazily(
  load: () => Promise<{ run(...args: never[]): unknown }>,
): (...args: unknown[]) => Promise<void> {
  return async (...args) => void (await (await load()).run(...(args as never[])))
}

const { version, description } = JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8'))
program.name('gaugebook').description(description).version(version).showHelpAfterError('Try --help.')

program
  .command('lab')
  .description('set up JupyterLab with the kernel and the editor, and open it')
  .argument('[path]', 'a notebook to open, or a folder to work in', '.')
  .option('--no-browser', 'print the address instead of opening a browser')
  .option('--port <number>', 'the port to listen on (default: 8888, or the next one free)')
  .option('--venv <folder>', 'the Python environment to keep JupyterLab in')
  .action(lazily(() => import('./commands/lab.js')))

program
  .command('kernel')
  .description('run the kernel (Jupyter does this for you)')
  .argument('<connection-file>', 'the file in which Jupyter names its ports and key')
  .action(lazily(() => import('./commands/kernel.js')))

withReadFlags(program.command('inspect'))
  .description("print a data file's format, columns, rows, span, cadence, gaps and warnings")
  .argument('<file>', 'a logger export, table or workbook')
  .action(lazily(() => import('./commands/inspect.js')))

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof Error && !process.env.GAUGEBOOK_DEBUG ? error.message : error)
  process.exitCode = 1
})
