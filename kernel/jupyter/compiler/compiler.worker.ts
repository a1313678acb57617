// The compiler's thread. An interrupt cannot leave it half-way, and nothing that a cell does can reach it.
import { parentPort, workerData } from 'node:worker_threads'
import { expose } from 'comlink'
import { CellCompiler } from './cell-compiler'
import { endpointOf } from './start'

expose(new CellCompiler(workerData), endpointOf(parentPort!))
