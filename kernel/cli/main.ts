#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import path from 'node:path'
import { Option, program } from 'commander'
import { withOutputFlags, withServiceFlags } from './fetch/flags'
import { packageRoot } from './installation'
import { withReadFlags } from './read-flags'
import { EXIT_HELP } from './replay/exit-codes'
import { withReplayFlags } from './replay/flags'
import { withWriteFlags } from './replay/write-flags'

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
  .command('install')
  .description('add the kernel and the editor to a Jupyter that you already have')
  .addOption(
    new Option('--user', 'for you, in every environment (the default)').conflicts(['sysPrefix', 'prefix']),
  )
  .addOption(new Option('--sys-prefix', 'in the Python environment that Jupyter runs in').conflicts('prefix'))
  .option('--prefix <folder>', 'under share/jupyter in this folder')
  .option('--remove', 'take them out of that place instead')
  .action(lazily(() => import('./commands/install.js')))

program
  .command('doctor')
  .description('check the installation, and say how to mend what is missing')
  .action(lazily(() => import('./commands/doctor.js')))

program
  .command('kernel')
  .description('run the kernel (Jupyter does this for you)')
  .argument('<connection-file>', 'the file in which Jupyter names its ports and key')
  .action(lazily(() => import('./commands/kernel.js')))

withReadFlags(program.command('inspect'))
  .description("print a data file's format, columns, rows, span, cadence, gaps and warnings")
  .argument('<file>', 'a logger export, table or workbook')
  .action(lazily(() => import('./commands/inspect.js')))

withWriteFlags(withReplayFlags(program.command('apply')))
  .description("replay a QC script on each data file, or a station's scripts on its folder")
  .argument('<script>', "a QC script, or each of a station's .qc.json files")
  .argument('<file...>', 'the raw data files, or a folder of downloads')
  .option('--join', 'join the files as the downloads of one station, as is done for a folder')
  .addOption(
    new Option('--layout <name>', "the shape of a station's table (default: wide)").choices(['wide', 'long']),
  )
  .option('--all-columns', "also write a station's variables that have no script")
  .option('-o, --out <folder>', 'where to write the results; it is made if need be')
  .option('--format <name>', 'csv, json, parquet, arrow or xlsx', 'csv')
  .option('--check', "fail unless a result has the script's checksum; --out is then optional")
  .option('--strict', 'fail if a step is waiting, or differs from what was saved')
  .option('--write-anyway', 'write a result even if a step or the check failed')
  .option('-j, --jobs <number>', 'how many files to work on at once (default: one for each core)')
  .option('--json', 'print a summary as JSON')
  .option('-q, --quiet', 'print only failures')
  .addHelpText('after', `\n${EXIT_HELP}`)
  .action(lazily(() => import('./commands/apply.js')))

withReplayFlags(program.command('report'))
  .description('replay a QC script on a data file, and write an HTML page for review')
  .argument('<script>', 'a QC script')
  .argument('<file>', 'the raw data file')
  .option('-o, --out <page>', "the page to write (default: the script's name, ending in .html)")
  .option('--title <text>', "the page's title")
  .action(lazily(() => import('./commands/report.js')))

withReplayFlags(program.command('page'))
  .description('write the editor as one HTML file, with data and scripts inside, or empty for dropped files')
  .argument('[path...]', "a site's raw files or their folder, and its scripts, which end in .qc.json")
  .option('--script <file...>', 'scripts whose names end otherwise')
  .option('-o, --out <page>', 'the page to write (default: named after the scripts, ending in .review.html)')
  .option('--title <text>', "the page's title")
  .action(lazily(() => import('./commands/page.js')))

program
  .command('diff')
  .description('say which steps were added, removed and amended between two versions of a QC script')
  .usage('<old> <new>')
  .argument('<script...>', 'the old version and the new')
  .action(lazily(() => import('./commands/diff.js')))

program
  .command('merge')
  .description("merge two people's changes to a QC script by step, as a git merge driver")
  .argument('<base>', 'the version that both started from')
  .argument('<ours>', 'our version, which the result replaces')
  .argument('<theirs>', 'their version')
  .argument('[name]', 'what messages call the script')
  .addHelpText(
    'after',
    '\nExit codes: 0 merged, 1 conflicts are marked in the result, 2 nothing was written.',
  )
  .action(lazily(() => import('./commands/merge.js')))

withOutputFlags(withServiceFlags(program.command('fetch')))
  .description('download observations from a data service, as a long table')
  .action(lazily(() => import('./commands/fetch.js')))

withServiceFlags(program.command('describe'))
  .description('print what a data service says of some series, as JSON')
  .action(lazily(() => import('./commands/describe.js')))

withServiceFlags(program.command('raw'))
  .description("print a data service's reply as it was sent")
  .action(lazily(() => import('./commands/raw.js')))

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof Error && !process.env.GAUGEBOOK_DEBUG ? error.message : error)
  process.exitCode = 1
})
