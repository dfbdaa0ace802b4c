import { describe, expect, test } from 'vitest';
import { file, openEditor, openSmall, wavOf } from './setting.ts';

const CHORDS = '0 0.8 C3 G3 E4; 1 0.8 F3 A3 D5';
const openPaper = (context, preset) => openEditor(context, { preset, audioFile: file('chords.wav', wavOf(CHORDS)) });

describe('the papers', () => {
  test('Pertusa’s patterns and ranking are probed, and its smoothness is bypassed', async (context) => {
    const { editor, page, keyboard } = await openPaper(context, 'pertusa-2008');
    const original = await editor.notes();
    await editor.clickNode('search', { clickCount: 2 });
    await editor.clickWire('sharpness.smooth');
    const patterns = page.getByRole('region', { name: 'Probe of search/smooth.patterns' });
    await patterns.getByText(/\d+ candidates, \d+ patterns/).waitFor();
    expect(await patterns.locator('figcaption').innerText()).toMatch(/before\s+after/);
    await patterns.getByLabel('Candidate', { exact: true }).selectOption('Candidate 2');
    await patterns.getByText(/^[A-G]#?\d, 2 of \d+/).waitFor();

    await editor.clickWire('choose.combinations');
    const ranking = page.getByRole('region', { name: 'Probe of search/rate.combinations' });
    expect(await ranking.locator('dt').first().innerText()).toMatch(/^1\. .*G3/);
    const best = await ranking.locator('dd').first().innerText();

    await editor.clickNode('smoothness');
    await page.getByRole('button', { name: 'Bypass' }).click();
    expect(await editor.notes()).not.toEqual(original);
    await editor.clickWire('choose.combinations');
    // Smoothness is below 1, so without it the winner is rated higher.
    await expect
      .poll(async () => Number(await ranking.locator('dd').first().innerText()), { timeout: 60_000 })
      .toBeGreaterThan(Number(best));
    await keyboard.press('Control+z');
    expect(await editor.notes()).toEqual(original);
  });

  test('Robertson’s on rule is replaced by an expression', async (context) => {
    const { editor, keyboard } = await openPaper(context, 'robertson-2009');
    const isHigh = ({ midi }) => midi >= 60;
    expect((await editor.notes()).some(isHigh)).toBe(true);
    await editor.clickNode('tracker', { clickCount: 2 });
    await editor.clickNode('each-note', { clickCount: 2 });
    await editor.clickNode('on');
    await keyboard.press('r');
    await editor.choose('expression');
    await editor.setParameter('formula', 'b > 0.5 && note < 59.5');
    const notes = await editor.notes();
    expect(await editor.read('[...state.place.plan.problems, ...state.failures]')).toEqual([]);
    expect(notes.map(({ midi }) => midi)).toEqual(expect.arrayContaining([48, 53]));
    expect(notes.filter(isHigh)).toEqual([]);
  });

  test('a feedback patch is built from an empty canvas', async (context) => {
    const audioFile = file('blip.wav', wavOf('0.1 0.2 C4; 1.8 0.2 G4'));
    const { editor, page, keyboard } = await openSmall(context, { audioFile });
    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name: 'New empty patch' }).click();
    await page.mouse.dblclick(30, 120);
    await editor.choose('audio-in');
    const chain = {
      frame: 'audio-in.audio',
      window: 'frame.frames',
      spectrum: 'window.frames',
      expression: 'spectrum.spectrum',
      delay: 'expression.out',
      'harmonic-sum': 'expression.out',
      threshold: 'harmonic-sum.candidates',
      'pitches-to-notes': 'threshold.pitches',
      'notes-out': 'pitches-to-notes.notes',
    };
    for (const [at, [type, from]] of Object.entries(chain).entries()) {
      await editor.drag(
        await editor.portAt(from, 'outputs'),
        at < 4 ? [200 + 180 * at, 160] : [60 + 180 * (at - 4), 330],
      );
      await editor.choose(type);
    }
    await editor.clickNode('threshold');
    await editor.setParameter('threshold', 0.02);
    await editor.setParameter('relativeThreshold', 0.95);
    const endOfC = async () =>
      Math.max(...(await editor.notes()).flatMap(({ midi, offset }) => (midi === 60 ? offset : [])));
    expect(await endOfC()).toBeCloseTo(0.35, 0.7);

    await editor.connect('expression.out', 'expression.b');
    await page.getByText(/go through a delay/).waitFor();
    await editor.connect('delay.out', 'expression.b');
    await editor.clickNode('expression');
    await editor.setParameter('formula', 'max(a, 0.99 * b)');
    await keyboard.press('Escape');
    expect(await endOfC()).toBeGreaterThan(1.5);
    expect(await editor.read('[...state.place.plan.problems, ...state.failures]')).toEqual([]);
  });

  test('a node is moved to a group of its own', async (context) => {
    const { editor } = await openPaper(context, 'degani-2014');
    await editor.clickNode('median');
    await editor.setParameter('Group', 'Mine');
    expect(await editor.read('scene.groups.filter(({ nodes }) => nodes.includes("median"))')).toEqual([
      { title: 'Mine', nodes: ['median'] },
    ]);
  });
});
