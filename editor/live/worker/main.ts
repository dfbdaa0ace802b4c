// The live worker. It is apart from the one for recordings, so that no analysis can hold up a note.
import { LiveEngine } from '../../../library/live/engine.ts';
import { importNodeModules } from '../../files/node-modules.ts';
import type { Captured, FromLiveWorker, ToLiveWorker } from '../protocol.ts';
import { Listener } from './listener.ts';

let listener: Listener | undefined;

async function serve(message: ToLiveWorker): Promise<void> {
  switch (message.kind) {
    case 'start': {
      const engine = new LiveEngine(message.sampleRate, (await importNodeModules(message.modules)).nodeSet);
      listener = new Listener(engine, (news: FromLiveWorker) => self.postMessage(news), message.modules);
      message.sound.onmessage = ({ data }: MessageEvent<Captured>) => listener?.hear(data, Date.now());
      return;
    }
    case 'patch':
      return listener?.setPatch(message.patch);
    case 'probe':
      return listener?.probe(message.id, message.addresses);
    case 'unprobe':
      return listener?.unprobe(message.id);
  }
}

let served = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<ToLiveWorker>) => {
  served = served.then(() => serve(data)).catch((error: unknown) => self.reportError(error));
};
