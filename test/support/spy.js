// A node that passes pitches on, and lets a test see and steer where it runs. SPY names a folder for its log.
import { appendFileSync, readFileSync } from 'node:fs';
import process from 'node:process';
import { setTimeout as pause } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';

const { SPY, SPY_MODE } = process.env;
const places = () => new Set(readFileSync(`${SPY}/log`, 'utf8').trim().split('\n')).size;

export default ({ defineNode, param, port, portTypes }) =>
  defineNode({
    type: 'spy',
    family: 'tracking',
    purpose: 'Logs each run.',
    inputs: { pitches: port(portTypes.pitches, 'Any.') },
    outputs: { pitches: port(portTypes.pitches, 'The same.') },
    params: { unused: param.toggle({ description: 'Changes only the key.', default: false }) },
    async prepare() {
      if (SPY) appendFileSync(`${SPY}/log`, `${process.pid} ${threadId}\n`);
      // Holds the first job until a second thread has one.
      while (SPY_MODE && SPY_MODE !== 'hang' && places() < 2) await pause(10);
      if (SPY_MODE === 'crash' && threadId !== 0 && places() === 2) process.exit(3);
      if (SPY_MODE?.endsWith('hang')) {
        process.stderr.write('hanging\n');
        await pause(170_000);
      }
    },
    perFrame: () => (inputs) => inputs,
  });
