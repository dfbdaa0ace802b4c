// Drives the editor with a real mouse and real keys. It asks the page only where things are, and what it shows.
import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';

/** Only a hang takes this long. */
const HANG_MILLISECONDS = 90_000;

type Point = [number, number];

/** Runs in the page. It is sent as text, because the page's policy forbids making functions there. */
const inPage = (body: string) => `(() => {
  const state = editorInternals.getState(), canvas = editorInternals.currentCanvas().view, { scene } = canvas;
  return ${body};
})()`;

export class EditorPage {
  readonly page: Page;
  /** Uncaught errors and console errors, which include breaches of the content security policy. */
  readonly errors: string[] = [];
  readonly requests: string[] = [];

  constructor(page: Page) {
    this.page = page;
    page.on('pageerror', (error) => this.errors.push(error.stack || error.message));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    page.on('request', (request) => this.requests.push(request.url()));
  }

  async open(url: string) {
    await this.page.goto(url);
    await this.ready();
    return this;
  }

  async ready() {
    await this.page.locator('.canvas-panel').waitFor({ state: 'attached' });
    await this.settled();
  }

  /** `state`, `canvas` and `scene` are in scope. */
  read<Value = never>(expression: string) {
    return this.page.evaluate<Value>(inPage(expression));
  }

  async until(expression: string) {
    await this.page.evaluate(`(async () => {
      const deadline = Date.now() + ${HANG_MILLISECONDS};
      do {
        if (Date.now() > deadline) throw new Error(${JSON.stringify(`Gave up waiting for ${expression}`)});
        await new Promise(requestAnimationFrame);
      } while (!${inPage(expression)});
    })()`);
  }

  settled() {
    return this.until('state.recording && !state.loading && !state.running');
  }

  patch() {
    return this.read<import('../../graph-runtime/document/patch.ts').Patch>('state.place.patch');
  }

  async notes() {
    await this.settled();
    return this.read<import('../../music/notes.ts').Note[]>('state.current.result?.notes ?? []');
  }

  nodeAt(id: string) {
    const node = `scene.nodes.get(${JSON.stringify(id)})`;
    return this.read<Point>(`canvas.screenOf([${node}.x + ${node}.width / 2, ${node}.y + 12])`);
  }

  portAt(address: string, side: 'inputs' | 'outputs') {
    return this.read<Point>(`[...scene.nodes.values()].flatMap((node) => node.${side}
      .filter(({ address }) => address === ${JSON.stringify(address)})
      .map(({ row }) => canvas.screenOf(canvas.nodes.get(node.id).getConnectionPos(${side === 'inputs'}, row))))[0]`);
  }

  /** The point on a wire that is furthest from other wires and from the ports at its ends. */
  wireAt(to: string) {
    return this.read<Point>(`(() => {
      const along = ({ path }) => path.slice(1).flatMap(([x, y], at) => {
        const steps = Math.ceil(Math.hypot(x - path[at][0], y - path[at][1]) / 2);
        return Array.from({ length: steps }, (_, step) => [x + (step / steps) * (path[at][0] - x), y + (step / steps) * (path[at][1] - y)]);
      });
      const wire = scene.wires.find(({ to }) => to === ${JSON.stringify(to)});
      const others = [wire.path[0], wire.path.at(-1), ...scene.wires.filter((other) => other !== wire).flatMap(along)];
      const room = ([x, y]) => Math.min(12, ...others.map((other) => Math.hypot(x - other[0], y - other[1])));
      return canvas.screenOf(along(wire).map((point) => [point, room(point)]).sort((a, b) => b[1] - a[1])[0][0]);
    })()`);
  }

  /** A place in the piano roll. */
  async rollAt(time: number, midi: number): Promise<Point> {
    const roll = this.page.locator('.edit-layer');
    const { from, to } = await this.read<{ from: number; to: number }>('state.view');
    const { x, y, width, height } = (await roll.boundingBox())!;
    const [low, high] = String(await roll.getAttribute('data-pitches'))
      .split(' ')
      .map(Number);
    return [x + (width * (time - from)) / (to - from), y + (height * (high - midi)) / (high - low)];
  }

  /** With the options that the open dialog has now. */
  async exportAs(ending: string) {
    await this.page.getByText(ending, { exact: true }).click();
    return this.download(() => this.page.getByRole('button', { name: `Export ${ending}` }).click());
  }

  async clickNode(id: string, options?: { clickCount?: number; button?: 'right' }) {
    await this.page.mouse.click(...(await this.nodeAt(id)), options);
  }

  async clickWire(to: string) {
    await this.page.mouse.click(...(await this.wireAt(to)));
  }

  async drag(from: Point, to: Point) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 3 });
    await this.page.mouse.up();
  }

  async connect(from: string, to: string) {
    await this.drag(await this.portAt(from, 'outputs'), await this.portAt(to, 'inputs'));
  }

  /** In the open palette. */
  async choose(name: string) {
    await this.page.locator('.palette input').waitFor();
    await this.page.keyboard.type(name);
    await this.page.keyboard.press('Enter');
    await this.page.locator('.palette').waitFor({ state: 'detached' });
  }

  /** By the parameter's own name, or by its label. */
  field(name: string) {
    return this.page.locator(`.field[name="${name}"]`).or(this.page.getByRole('textbox', { name, exact: true }));
  }

  async reload() {
    await this.until('state.storing === 0');
    await this.page.reload();
    await this.ready();
  }

  async setParameter(name: string, value: string | number) {
    await this.field(name).click({ clickCount: 3 });
    await this.page.keyboard.type(String(value));
    await this.page.keyboard.press('Enter');
  }

  async openPreset(name: string) {
    await this.page.getByRole('button', { name: 'Presets' }).click();
    await this.page.locator(`[data-preset="${name}"]`).click();
    await this.settled();
  }

  /** Drops files from the disk, through the browser's own drag and drop. */
  async drop(...files: string[]) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
    }
    await session.detach();
  }

  /** For a patch that has no file yet. */
  async saveAs(stem: string) {
    await this.page.keyboard.press('Control+s');
    await this.page.locator('[aria-label="File name"]:focus').waitFor();
    const { name, bytes } = await this.download(() => this.page.keyboard.type(`${stem}\n`));
    if (name !== `${stem}.json`) throw new Error(`It was saved as ${name}`);
    return bytes;
  }

  async download(action: () => Promise<unknown>) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }
}
