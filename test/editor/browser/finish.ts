import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { launch } from 'puppeteer-core';
import { describe, expect, test } from 'vitest';
import { findDataSet } from '../../../cli/commands/edit/data-set.ts';
import { serveEditor } from '../../../cli/commands/edit/server.ts';
import { pitchpatch } from '../../support/command.ts';
import { needProgram } from '../../support/needs.ts';
import { EditorPage } from '../editor-page.ts';
import { closeLater, file, openEditor, openSmall, site, smallSet, wavOf } from './setting.ts';

describe('plots', () => {
  test('a large probe saves its picture, and its numbers as --probe writes them', async (context) => {
    needProgram(context, 'python3');
    const audioFile = file('tone.wav', wavOf('0 0.5 A3'));
    const { editor, page, patchFile } = await openSmall(context, { audioFile });
    await editor.clickWire('peaks.spectrum');
    await page.getByRole('button', { name: 'Open large' }).click();
    await page.getByRole('dialog').locator('.plot').waitFor();
    const save = async (name: string) =>
      (await editor.download(() => page.getByRole('button', { name, exact: true }).click())).bytes;

    const [csv, npy] = ['csv', 'npy'].map((ending) => file(`probed.${ending}`, ''));
    const probes = [csv, npy].flatMap((path) => ['--probe', `spectrum.spectrum=${path}`]);
    expect(pitchpatch(['run', audioFile, '-p', patchFile, ...probes]).status).toBe(0);
    expect((await save('CSV')).equals(readFileSync(csv))).toBe(true);
    expect((await save('.npy')).equals(readFileSync(npy))).toBe(true);
    expect((await save('Its axis')).equals(readFileSync(npy.replace('.npy', '.axis.npy')))).toBe(true);

    const script = 'import sys, xml.etree.ElementTree as T; print("|".join(T.parse(sys.stdin).getroot().itertext()))';
    const words = execFileSync('python3', ['-c', script], { input: await save('SVG'), encoding: 'utf8' });
    expect(words).toMatch(/spectrum.spectrum at 0.00 s: \d+ peaks[^]*\|1k\|[^]*\|Hz\|[^]*\|dB\|/);
    const png = await save('PNG');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1800]);
  });

  test('an audio wire is heard, a threshold shows its input, and probes leave the inspector its room', async (context) => {
    const { editor, page, keyboard } = await openSmall(context, { audioFile: file('tone.wav', wavOf('0 1 A3')) });
    const inspector = () => page.locator('.inspector').boundingBox();
    const before = await inspector();
    await page.evaluate(() => {
      const { start } = AudioBufferSourceNode.prototype;
      AudioBufferSourceNode.prototype.start = function () {
        window.heard = {
          seconds: this.buffer.duration,
          peak: Math.max(...this.buffer.getChannelData(0).map(Math.abs)),
        };
        start.call(this);
      };
    });
    await editor.clickWire('frames.audio');
    await page.getByRole('button', { name: 'Hear this wire' }).click();
    await editor.until('window.heard');
    const seconds = await editor.read<number>('state.recording.duration');
    expect(await editor.read('heard')).toEqual({ seconds: expect.closeTo(seconds, 2), peak: expect.closeTo(0.5) });

    for (const id of ['spectrum', 'peaks']) {
      await keyboard.press('p');
      await editor.clickNode(id);
      await keyboard.press('v');
    }
    await expect.poll(() => page.locator('.probe .plot').count()).toBe(3);
    expect(await inspector()).toEqual(before);

    await editor.clickNode('threshold');
    const bars = page.getByRole('img', { name: 'The distribution of salience.candidates' });
    const drawn = () =>
      bars.evaluate((canvas) =>
        canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean),
      );
    await expect.poll(drawn, { timeout: 60_000 }).toBe(true);
    await editor.clickNode('spectrum');
    await page.locator('.equation math').getByText('DFT').waitFor();
  });
});

describe('reach', () => {
  test('keys lead to a node’s parameters and back, and into a subpatch', async (context) => {
    const audioFile = file('chord.wav', wavOf('0 1 C3 G3 E4'));
    const { editor, page, keyboard } = await openEditor(context, { preset: 'kraft-2014', audioFile });
    const choose = async (id: string) => {
      for (let step = 0; step < 20 && (await editor.read('state.selection[0]')) !== id; step++)
        await keyboard.press('.');
    };
    await choose('frames');
    await keyboard.press('Tab');
    await keyboard.press('Control+a');
    await keyboard.type('2048');
    await keyboard.press('Escape');
    await keyboard.press('Tab');
    await keyboard.press('Control+a');
    await keyboard.type('3000');
    await keyboard.press('Tab');
    expect((await editor.patch()).nodes.frames.params!.size).toBe(3000);
    expect(await editor.read('state.selection')).toEqual(['frames']);

    await keyboard.press('Escape');
    await choose('iterate');
    const examples = await page.getByText('See it at work in').getByRole('button').allInnerTexts();
    expect(examples).toContain('kraft-2014');
    expect(examples).not.toContain('robertson-2009');
    await page.getByRole('button', { name: 'Open', exact: true }).press('Enter');
    await page.locator('.canvas-panel > canvas:focus').waitFor();

    await page.locator('.wave .track').click({ position: { x: 300, y: 10 } });
    await choose('peaks');
    await keyboard.type('vp');
    await choose('prune');
    await keyboard.press('v');
    await page.locator('.stepper').nth(1).waitFor();
    const [first, second] = await page.locator('.stepper').allInnerTexts();
    expect(first).toBe(second);
  });

  test('on a small tablet every control is in reach, and a pinch zooms', async (context) => {
    const options = { viewport: { width: 800, height: 560 }, hasTouch: true };
    const { editor, page, keyboard } = await openSmall(context, { dataSet: findDataSet([smallSet()]) }, options);
    await keyboard.press('a');
    await page.getByRole('button', { name: 'Dismiss' }).tap();
    await page.getByRole('button', { name: 'Hide the list' }).tap();
    await keyboard.type('....v');
    await page.locator('.plot').waitFor();
    const hidden = await page.locator('.app :is(button, input, select):enabled:visible').evaluateAll((controls) =>
      controls.flatMap((control) => {
        // Only the inspector and the probes scroll.
        if (control.closest('.inspector, .probes')) control.scrollIntoView({ block: 'nearest' });
        const { x, y, width, height } = control.getBoundingClientRect();
        return control.contains(document.elementFromPoint(x + width / 2, y + height / 2)) ? [] : control.outerHTML;
      }),
    );
    expect(hidden).toEqual([]);

    const session = await page.context().newCDPSession(page);
    const pinch = async (selector: string) => {
      const { x, y, width, height } = (await page.locator(selector).boundingBox())!;
      const fingers = (apart: number) =>
        [-apart, apart].map((by, id) => ({ id, x: x + width / 2 + by, y: y + height / 2 }));
      await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
      for (const apart of [60, 80])
        await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(apart) });
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    };
    const zooms = () => editor.read<number[]>('[canvas.ds.scale, 1 / (state.view.to - state.view.from)]');
    const before = await zooms();
    await pinch('.canvas-panel');
    await pinch('.lanes');
    expect(await zooms()).toEqual(before.map((zoom) => expect.closeTo(2 * zoom, 1)));
    expect(await editor.read('state.edited')).toBe(false);
  });

  test('axe-core finds nothing serious in either theme', { timeout: 600_000 }, async (context) => {
    const { editor, page, keyboard } = await openSmall(context, { dataSet: findDataSet([smallSet()]) });
    const found: string[] = [];
    const grounds = new Set();
    const check = async (what: string) => {
      for (const colorScheme of ['light', 'dark'] as const) {
        await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
        await editor.until(`state.theme === '${colorScheme}'`);
        grounds.add(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor));
        const builder = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
        const { violations } = await (what.endsWith('page') ? builder : builder.include('dialog')).analyze();
        for (const { id, impact, nodes } of violations) {
          if (impact === 'serious' || impact === 'critical')
            found.push(`${what}, ${colorScheme}, ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
        }
      }
    };
    await keyboard.press('a');
    await editor.clickWire('peaks.spectrum');
    await editor.clickNode('threshold');
    await editor.setParameter('relativeThreshold', 0.3);
    await page.getByRole('button', { name: 'Sweep Relative threshold' }).click();
    await page.locator('.sweep[aria-busy=false]').waitFor();
    await check('page');
    const fromMenu = (menu: string, name: string) => async () => {
      await page.getByRole('button', { name: menu, exact: true }).click();
      await page.getByRole('menuitem', { name }).click();
    };
    const dialogs = {
      results: () => keyboard.press('k'),
      palette: () => keyboard.press('n'),
      gallery: () => keyboard.press('g'),
      export: () => keyboard.press('Control+e'),
      probe: () => page.getByRole('button', { name: 'Open large' }).click(),
      explore: fromMenu('Experiment', 'Explore'),
      storage: fromMenu('File', 'Stored in this browser'),
    };
    for (const [name, open] of Object.entries(dialogs)) {
      await open();
      await page.getByRole('dialog').waitFor();
      await check(name);
      await keyboard.press('Escape');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    await keyboard.type('q.');
    await editor.setParameter('beat-tempo', 100);
    await page.getByLabel('Grid', { exact: true }).waitFor();
    await check('notes page');
    expect(found).toEqual([]);
    expect(grounds.size).toBe(2);
  });

  test('in Firefox a data set is scored, an edit follows, and a kept result survives a reload', async (context) => {
    const executablePath = needProgram(context, 'firefox-esr');
    const { url, server } = await serveEditor(
      { site, preset: 'peak-threshold', dataSet: findDataSet([smallSet()]) },
      0,
    );
    closeLater(server);
    // Playwright drives only its own build of Firefox. `EditorPage` asks no more of a page here than both offer.
    const browser = await launch({
      browser: 'firefox',
      executablePath,
      timeout: 90_000,
      defaultViewport: { width: 1366, height: 768 },
    });
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(90_000);
      const editor = new EditorPage(page);
      const mean = '.recording-list[aria-busy=false] tfoot td';
      await page.goto(url);
      const frameF = await page.waitForSelector(`${mean}:last-child`);
      expect(Number(await frameF!.evaluate(({ textContent }) => textContent))).toBeGreaterThan(30);
      await page.keyboard.press('a');
      await editor.clickNode('threshold');
      await page.locator('.field[name=threshold]').click({ count: 3 });
      await page.keyboard.type('1000');
      await page.keyboard.press('Enter');
      await page.waitForSelector(`${mean} .worse`);
      await editor.until('state.storing === 0');
      await page.reload();
      await page.waitForSelector(`${mean} .worse`);
      expect(editor.errors).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
