import { describe, expect, test } from 'vitest';
import { file, openEditor, openSmall, wavOf } from './setting.ts';

describe('seeing and hearing', () => {
  test('a probe follows the playhead, can be pinned, and can be drawn over time', async (context) => {
    const audioFile = file('two.wav', wavOf('0 1 A3; 1 1 E5'));
    const { editor, page, keyboard } = await openSmall(context, { audioFile });
    const lane = (await page.locator('.wave .track').boundingBox())!;
    await editor.clickWire('notes.pitches');
    await page.mouse.click(lane.x + 0.2 * lane.width, lane.y + 10);
    await page.locator('.plot-caption').getByText('A3', { exact: true }).waitFor();
    await page.mouse.click(lane.x + 0.7 * lane.width, lane.y + 10);
    await page.locator('.plot-caption').getByText('E5', { exact: true }).waitFor();

    await keyboard.press('p');
    await editor.clickWire('window.frames');
    await editor.clickWire('peaks.spectrum');
    await page
      .locator('.plot-caption')
      .getByText(/\d+ peaks/)
      .waitFor();
    expect(await page.locator('.probe h3').allInnerTexts()).toEqual(['spectrum.spectrum', 'threshold.pitches']);

    await page.getByLabel('Probe of threshold.pitches').getByRole('button', { name: 'Draw over time' }).click();
    await page.getByText(/threshold.pitches · 0 to/).waitFor();
    const brightest = await page.getByRole('img', { name: 'threshold.pitches over time' }).evaluate((canvas) =>
      [0.2, 0.7].map((share) => {
        const { data } = canvas.getContext('2d').getImageData(share * canvas.width, 0, 1, canvas.height);
        const reds = [...data].filter((_, at) => at % 4 === 0);
        // The map shows the two octaves from A3 up.
        const bright = Math.max(...reds);
        return 80.5 - (24 * (reds.indexOf(bright) + reds.lastIndexOf(bright) + 1)) / 2 / canvas.height;
      }),
    );
    expect(Math.abs(brightest[0] - 57)).toBeLessThan(1.5);
    expect(Math.abs(brightest[1] - 76)).toBeLessThan(1.5);
  });

  test('inside a loop, a probe steps through the iterations', async (context) => {
    const audioFile = file('chord.wav', wavOf('0 1 C3 G3 E4'));
    const { editor, page, keyboard } = await openEditor(context, { preset: 'kraft-2014', audioFile });
    await page.locator('.wave .track').click({ position: { x: 300, y: 10 } });
    await editor.clickNode('iterate', { clickCount: 2 });
    await editor.clickWire('peaks.lag');
    await page.getByText(/Iteration 1 of [3-6]/).waitFor();
    const peaks = async () => parseInt(await page.locator('.plot-caption').innerText());
    const before = await peaks();
    await keyboard.press(']');
    await page.getByText('Iteration 2 of').waitFor();
    expect(await peaks()).toBeLessThan(before);
  });

  test('an edit reruns only what lies downstream, the score follows, and the baseline stays to compare', async (context) => {
    const { editor, page, keyboard } = await openSmall(context);
    const score = () => page.getByRole('group', { name: 'Frame F' }).locator('b').innerText();
    const before = await score();
    await keyboard.press('a');
    await editor.clickNode('threshold');
    await editor.setParameter('relativeThreshold', 0.99);
    await page.locator('.score .worse').last().waitFor();
    expect(Number(await score())).toBeLessThan(Number(before));
    expect(await editor.read('state.current.result.ran')).toEqual(['threshold', 'notes']);
    await page.getByText(/[1-9]\d* only in A/).waitFor();

    await keyboard.press('k');
    await page.getByRole('button', { name: 'Restore' }).click();
    await page.locator('.score .worse').last().waitFor({ state: 'detached' });
    expect(await score()).toBe(before);
  });

  test('the timeline zooms, and plays the source and the result round a loop', async (context) => {
    const { editor, page, keyboard } = await openSmall(context);
    await page.evaluate(() => {
      const { start } = AudioScheduledSourceNode.prototype;
      const startBuffer = AudioBufferSourceNode.prototype.start;
      Object.assign(window, { heard: { tones: [], loudest: 0 } });
      AudioScheduledSourceNode.prototype.start = function (...times) {
        window.heard.tones.push(this.frequency.value);
        start.apply(this, times);
      };
      AudioBufferSourceNode.prototype.start = function (...times) {
        window.heard.loudest = Math.max(window.heard.loudest, ...this.buffer.getChannelData(0));
        startBuffer.apply(this, times);
      };
    });
    const { x, y } = (await page.locator('.ruler .track').boundingBox())!;
    await page.mouse.move(x + 1, y + 60);
    await page.mouse.wheel(0, -600);
    await editor.until('state.view.to - state.view.from < 4');
    await editor.drag([x + 120, y + 8], [x + 220, y + 8]);
    const region = await editor.read<{ from: number; to: number }>('state.region');
    const looped = (await editor.notes()).filter(({ onset, offset }) => onset < region.to && offset > region.from);

    await page.getByRole('button', { name: 'Both' }).click();
    await keyboard.press('Space');
    await editor.until(`heard.tones.length > ${2 * looped.length} && state.playhead < ${region.to + 0.01}`);
    await keyboard.press('Space');
    const heard = await editor.read<{ tones: number[]; loudest: number }>('heard');
    expect(new Set(heard.tones.map(Math.round))).toEqual(new Set(looped.map(({ hz }) => Math.round(hz))));
    expect(heard.loudest).toBeGreaterThan(0.1);
    expect(await editor.read('state.playing')).toBe(false);
  });
});
