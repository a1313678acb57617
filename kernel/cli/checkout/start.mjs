// npm start [-- options of "gaugebook lab"]
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, installDependencies, root, runScript } from './prepare.mjs'

await runScript(async () => {
  installDependencies()
  build()
  // The command runs in this process, so that signals reach it and it can stop the server.
  process.argv.splice(2, 0, 'lab', path.join(root, 'examples', '01-first-edit.ipynb'))
  await import(pathToFileURL(path.join(root, 'dist', 'kernel', 'cli', 'main.js')).href)
})
