import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parsePatch } from '../../../graph-runtime/document/load.ts';
import { InputError, messageOf } from '../../../graph-runtime/errors.ts';
import { LIMITS } from '../../../graph-runtime/limits.ts';
import { codeOf, fileError } from '../../file-errors.ts';
import { publish, type ServedDataSet } from './data-set.ts';
import { NodeRevisions } from './node-revisions.ts';
import { readPatchFile, writePatchFile } from './patch-on-disk.ts';
import { SAFETY_HEADERS } from './policy.ts';
import { listSite, mediaTypeOf } from './site.ts';

const LOOPBACK = '127.0.0.1';
/** The browser keeps drafts by port, so the editor comes back to the same one where it can. */
const USUAL_PORT = 7440;
const PORTS_TRIED = 20;
const PORT_REFUSALS: Readonly<Record<string, string | undefined>> = {
  EADDRINUSE: 'in use',
  EACCES: 'reserved by the system',
};

/** Beside the editor itself, these are all the files that the server can reach. */
export interface Served {
  readonly site: string;
  readonly preset?: string;
  readonly patchFile?: string;
  readonly audioFile?: string;
  readonly dataSet?: ServedDataSet;
  readonly nodeFiles?: readonly string[];
}

function reply(response: ServerResponse, status: number, body: string | Uint8Array, type = 'text/plain'): void {
  response.writeHead(status, { 'Content-Type': type }).end(body);
}

/** Host guards against a foreign name that resolves to this machine, and Origin against other pages in the browser. */
function isOwn({ headers, method, socket }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(headers.host ?? '')) return false;
  return headers.origin === undefined ? method === 'GET' : headers.origin === `http://${headers.host}`;
}

async function savePatch(request: IncomingMessage, response: ServerResponse, path: string): Promise<void> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if (length <= LIMITS.patchSize) chunks.push(chunk);
    length += chunk.length;
  }
  const bytes = Buffer.concat(chunks);
  parsePatch(bytes);
  const { written, revision } = writePatchFile(path, bytes, request.headers['if-match'] ?? '');
  response.setHeader('ETag', revision);
  reply(response, written ? 200 : 412, written ? 'Saved.' : 'The file has changed on disk.');
}

async function sendFile(response: ServerResponse, path: string, type: string): Promise<void> {
  const file = await open(path).catch((error: unknown) => {
    throw fileError(error, 'read', path);
  });
  response.writeHead(200, { 'Content-Type': type });
  await pipeline(file.createReadStream(), response);
}

function routesOf(served: Served): Map<string, (request: IncomingMessage, response: ServerResponse) => unknown> {
  const { preset, patchFile, audioFile, dataSet, nodeFiles = [] } = served;
  const routes: ReturnType<typeof routesOf> = new Map();
  for (const [url, path] of listSite(served.site)) {
    routes.set(`GET ${url}`, (_, response) => sendFile(response, path, mediaTypeOf(path)));
  }
  const [revisions, published] = [new NodeRevisions(nodeFiles), dataSet && publish(dataSet)];
  const session = (): object => ({
    served: true,
    preset,
    patch: patchFile && { name: basename(patchFile), path: resolve(patchFile) },
    audio: audioFile && { name: basename(audioFile) },
    dataSet: published?.describe(),
    nodes: revisions.latest(),
  });
  for (const [url, describe] of Object.entries({ '/session.json': session, '/nodes.json': () => revisions.latest() })) {
    routes.set(`GET ${url}`, (_, response) => reply(response, 200, JSON.stringify(describe()), 'application/json'));
  }
  if (patchFile) {
    routes.set('GET /patch', (_, response) => {
      const { bytes, revision } = readPatchFile(patchFile);
      response.setHeader('ETag', revision);
      reply(response, bytes ? 200 : 204, bytes ?? '');
    });
    routes.set('PUT /patch', (request, response) => savePatch(request, response, patchFile));
  }
  if (audioFile) routes.set('GET /audio', (_, response) => sendFile(response, audioFile, 'application/octet-stream'));
  for (const [url, path] of published?.files ?? []) {
    routes.set(`GET ${url}`, (_, response) =>
      dataSet?.allows(path)
        ? sendFile(response, path, 'application/octet-stream')
        : reply(response, 404, `${basename(path)} is no longer in the folder.`),
    );
  }
  for (const index of nodeFiles.keys()) {
    routes.set(`GET /nodes/${index}.js`, ({ url = '' }, response) => {
      const source = revisions.sourceAt(url);
      if (source === undefined) reply(response, 404, 'There is no such revision.');
      else reply(response, 200, source, mediaTypeOf('nodes.js'));
    });
  }
  return routes;
}

/** Windows reserves ports in blocks of a hundred, and gives EACCES for them, so the last resort is any free port. */
async function listen(server: Server, port: number | undefined): Promise<void> {
  const usual = Array.from({ length: PORTS_TRIED }, (_, at) => USUAL_PORT + at);
  const ports = port === undefined ? [...usual, 0] : [port];
  let reason: string | undefined;
  for (const candidate of ports) {
    try {
      await once(server.listen(candidate, LOOPBACK), 'listening');
      return;
    } catch (error) {
      reason = PORT_REFUSALS[codeOf(error) ?? ''];
      if (!reason) throw new InputError(`Cannot use port ${candidate}: ${messageOf(error)}.`);
    }
  }
  throw new InputError(`Port ${ports[0]} is ${reason}. Choose another with --port, or any free one with --port 0.`);
}

export async function serveEditor(served: Served, port?: number): Promise<{ url: string; server: Server }> {
  const routes = routesOf(served);
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.setHeader(name, value);
    if (!isOwn(request)) return reply(response, 403, 'This server answers only its own page.');
    const route = routes.get(`${request.method} ${request.url?.split('?')[0]}`);
    if (!route) return reply(response, 404, 'There is no such file.');
    await route(request, response);
  };
  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else reply(response, error instanceof InputError ? 400 : 500, messageOf(error));
    });
  });
  await listen(server, port);
  return { url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, server };
}
