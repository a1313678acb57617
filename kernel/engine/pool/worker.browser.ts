import { expose } from 'comlink'
import { scanner } from './scanner'

expose(scanner)
