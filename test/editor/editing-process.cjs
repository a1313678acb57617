// Stands for a kernel: adds one mouse edit after another to a script file, and prints each one that is on disk.
const { edit, ObservationRecord } = require('gaugebook')
const { newStep } = require('../../dist/kernel/engine/history/step')
const { engineOf } = require('../../dist/kernel/engine/record')

const [script, count] = process.argv.slice(2)

async function main() {
  let saved
  console.warn = (text) => (saved &&= !text.startsWith('Not saved'))
  const record = new ObservationRecord({ datetimes: [0], dataValues: [0] }, { name: 'temp' })
  await edit(record, { script })
  console.log('ready')
  await require('node:events').once(process.stdin, 'data')
  for (let k = 1; k <= Number(count); k++) {
    // The note makes the file long enough for a kill to find it half written.
    const step = newStep('ADD_POINTS', [[[k, k]]], { origin: 'editor', note: '.'.repeat(5000) })
    await engineOf(record).history.run([step])
    do {
      saved = true
      await edit(record, { script })
    } while (!saved)
    console.log(step.id)
  }
  process.stdin.destroy()
}

void main()
