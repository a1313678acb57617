import { proxy, type Remote, transfer, wrap } from 'comlink'
import type { EditorState, ToEditor } from '../../kernel/session/messages'
import type { Replica, ReplicaEvent } from './replica'
import { liveOwners } from './unsaved-store'

/** Comlink reaches through a nested object, though its types do not say so. */
type WorkerApi = { replica: Remote<Replica> }

/** A message's buffers are views of one frame, at any alignment, so each is copied to be handed over. */
export function ownBuffer(bytes: ArrayBuffer | ArrayBufferView): ArrayBuffer {
  const view = ArrayBuffer.isView(bytes) ? bytes : new DataView(bytes)
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice().buffer
}

/** One running worker, from the page's side. */
export class WorkerSession {
  /** Later sessions sort after earlier ones. */
  readonly id = `${Date.now()} ${Math.random()}`
  readonly remote: unknown
  readonly replica: Remote<Replica>
  private readonly worker = new Worker(new URL('../worker/index.ts', import.meta.url), {
    name: 'gaugebook-worker',
  })

  constructor(
    { series, author }: EditorState,
    onEvent: (event: ReplicaEvent, session: WorkerSession) => void,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.worker.addEventListener('error', ({ message }) => onFailure(message ?? 'Its script did not load.'))
    this.remote = wrap(this.worker)
    this.replica = (this.remote as WorkerApi).replica
    this.replica
      .connect(
        { series, author },
        proxy((event: ReplicaEvent) => void onEvent(event, this)),
      )
      .catch(onFailure)
    liveOwners.add(this.id)
  }

  /** Hands over a message from the kernel. */
  receive(message: ToEditor, views: readonly (ArrayBuffer | ArrayBufferView)[] = []): void {
    const buffers = views.map(ownBuffer)
    this.replica.receive(message, transfer(buffers, buffers)).catch(this.onFailure)
  }

  /** Lets another editor offer the changes that this one could not save. */
  abandon(): void {
    liveOwners.delete(this.id)
  }

  end(): void {
    this.abandon()
    this.worker.terminate()
  }
}
