// npm run build
import { build, runScript } from './prepare.mjs'

await runScript(build)
