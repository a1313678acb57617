import { expose } from 'comlink'
import { Replica } from './replica'
import { answerFor, type WorkerApi } from './queries'

const replica = new Replica()

expose({ replica, ask: answerFor(replica) } satisfies WorkerApi & { replica: Replica })
