import { parentPort } from 'node:worker_threads'
import { type Endpoint, expose } from 'comlink'
import { scanner } from './scanner'

expose(scanner, parentPort as unknown as Endpoint)
