import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { toBuffer } from 'osc-min';
import { InputError, messageOf, quote } from '../../../graph-runtime/errors.ts';
import type { LiveEvent } from '../../../library/live/index.ts';
import { warn } from '../../messages.ts';
import type { OscTarget } from './flags.ts';

export interface OscSender {
  send(event: LiveEvent): void;
  /** Resolves once all that was sent has left. */
  close(): Promise<void>;
}

function encode({ type, midi, velocity, hz, time, decidedAt }: LiveEvent): DataView {
  const integers = [midi, velocity].map((value) => ({ type: 'integer', value }) as const);
  const floats = [hz, time, decidedAt].map((value) => ({ type: 'float', value }) as const);
  return toBuffer({ address: `/pitchpatch/${type}`, args: [...integers, ...floats] });
}

export async function openOscSender({ host, port }: OscTarget): Promise<OscSender> {
  const addresses = await lookup(host, { all: true }).catch((error: unknown) => {
    throw new InputError(`Cannot find the OSC host ${quote(host)}.`, { cause: error });
  });
  // Max and SuperCollider listen on IPv4 only, though "localhost" may name ::1 first.
  const { address, family } = addresses.find((found) => found.family === 4) ?? addresses[0];
  const socket = createSocket(family === 4 ? 'udp4' : 'udp6');
  let warned = false;
  const complain = (error: Error | null): void => {
    if (!error || warned) return;
    warned = true;
    warn(`Cannot send OSC to ${host}:${port}: ${messageOf(error)}`);
  };
  socket.on('error', complain);
  let sent = Promise.resolve();
  return {
    send(event) {
      sent = new Promise((resolve) => {
        socket.send(encode(event), port, address, (error) => resolve(complain(error)));
      });
    },
    async close() {
      await sent;
      socket.close();
    },
  };
}
