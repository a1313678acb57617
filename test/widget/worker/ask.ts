import { newStep } from '../../../kernel/engine/history/step'
import { engineOf } from '../../../kernel/engine/record'
import { answerFor } from '../../../widget/worker/queries'
import { TaskQueue } from '../../../widget/worker/task-queue'

/** The worker's queries on one record, with no kernel behind it. */
export function workerOn(record) {
  const apply = (drafts, note) =>
    engineOf(record).history.run(
      drafts.map(({ method, args, anchors }) => ({
        ...newStep(method, args, { origin: 'editor', author: 'jo', note }),
        anchors,
      })),
    )
  const queue = new TaskQueue()
  const answer = answerFor({
    series: [{ record, loaded: record, doubts: [], apply }],
    run: (task) => queue.run(task),
  })
  return (name, ...args) => answer(0, name, args)
}
