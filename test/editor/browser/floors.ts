import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DEFAULT_PRESET, presetNames } from '../../../library/presets.ts';
import { pitchpatch } from '../../support/command.ts';
import { file, openEditor, openSmall, wavOf } from './setting.ts';

describe('the essentials', () => {
  test('it opens on the default preset, with the demo analysed and on screen', async (context) => {
    const { editor, page } = await openEditor(context, {});
    expect(await page.title()).toContain(DEFAULT_PRESET);
    const notes = await editor.notes();
    expect(notes.length).toBeGreaterThan(20);
    await page.getByRole('heading', { name: `${notes.length} notes` }).waitFor();
    const greenPixels = await page.getByRole('img', { name: 'Piano roll' }).evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((green, at) => at % 4 === 1 && green > 150 && green > 1.3 * data[at + 1]).length;
    });
    expect(greenPixels).toBeGreaterThan(2000);
  });

  test('the command line gives the editor’s notes from an edited and saved kraft-2015', async (context) => {
    const audioFile = file('piece.wav', wavOf('0.1 0.8 C3 G3 E4; 1 0.8 F3 A3 D5'));
    const { editor, page, keyboard } = await openEditor(context, { preset: 'kraft-2015', audioFile });
    const original = await editor.notes();

    await editor.clickNode('spectral-salience');
    await keyboard.press('r');
    await editor.choose('harmonic-sum');
    expect((await editor.patch()).wires).toContainEqual({ from: 'harmonic-sum.candidates', to: 'strong.in' });
    await editor.clickNode('threshold');
    const replaced = await editor.notes();
    expect(replaced).not.toEqual(original);
    await editor.setParameter('relativeThreshold', 0.6);
    const changed = await editor.notes();
    expect(changed).not.toEqual(replaced);

    await keyboard.press('Control+z');
    expect(await editor.notes()).toEqual(replaced);
    await keyboard.press('Control+z');
    expect(await editor.notes()).toEqual(original);
    await keyboard.press('Control+Shift+z');
    await keyboard.press('Control+y');
    expect(await editor.notes()).toEqual(changed);
    expect(changed.length).toBeGreaterThan(1);

    const saved = file('saved.json', await editor.saveAs('saved'));
    const endings = ['.mid', '.f0.txt', '.notes.txt', '.csv', '.json'];
    const outputs = endings.map((ending) => file(`by-command${ending}`, ''));
    const run = pitchpatch([
      'run',
      audioFile,
      '-p',
      saved,
      ...outputs.flatMap((path) => ['-o', path]),
      '--tempo',
      '90',
      '--bends',
    ]);
    expect(run.status, run.stderr).toBe(0);
    const written = readFileSync(outputs[2], 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split('\t').map(Number));
    expect(written).toEqual(
      changed.map(({ onset, offset, hz }) => [onset, offset, hz].map((value) => expect.closeTo(value, 2))),
    );

    for (const [at, ending] of endings.entries()) {
      await keyboard.press('Control+e');
      if (ending === '.mid') {
        await page.getByLabel('Tempo').fill('90');
        await page.getByLabel('Pitch bends').check();
      }
      const { name, bytes } = await editor.exportAs(ending);
      expect(name).toBe(`piece${ending}`);
      expect(bytes.equals(readFileSync(outputs[at])), ending).toBe(true);
    }
  });

  test('a working detector is built from an empty canvas', async (context) => {
    const audioFile = file('scale.wav', wavOf('0.1 0.4 C4; 0.7 0.4 E4; 1.3 0.4 G4'));
    const { editor, page, keyboard } = await openSmall(context, { audioFile });
    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name: 'New empty patch' }).click();
    await page.mouse.dblclick(30, 120);
    await editor.choose('audio-in');

    const chain = {
      frame: 'audio-in.audio',
      window: 'frame.frames',
      spectrum: 'window.frames',
      'harmonic-sum': 'spectrum.spectrum',
      threshold: 'harmonic-sum.candidates',
      'drop-short': 'threshold.pitches',
      'pitches-to-notes': 'drop-short.pitches',
      'notes-out': 'pitches-to-notes.notes',
    };
    for (const [at, [type, from]] of Object.entries(chain).entries()) {
      await editor.drag(await editor.portAt(from, 'outputs'), [200 + 200 * (at % 4), at < 4 ? 180 : 340]);
      await editor.choose(type);
    }
    await editor.clickNode('threshold');
    await editor.setParameter('threshold', 0.02);
    await editor.setParameter('relativeThreshold', 0.95);
    await keyboard.press('Escape');
    expect((await editor.notes()).map(({ midi }) => midi)).toEqual([60, 64, 67]);
  });

  test.for([
    { width: 1366, height: 768 },
    { width: 1920, height: 1080 },
  ])('every preset opens whole, readable and without overlaps at $width × $height', async (viewport, context) => {
    const audioFile = file('brief.wav', wavOf('0 0.3 A3'));
    const { editor } = await openSmall(context, { audioFile }, { viewport });
    for (const name of presetNames) {
      await editor.openPreset(name);
      const { scale, area, boxes, problems } = await editor.read<{ scale; area; boxes; problems }>(`({
        scale: canvas.ds.scale,
        area: canvas.canvas.getBoundingClientRect().toJSON(),
        boxes: [...scene.nodes.values()].map(({ id, x, y, width, height }) =>
          [id, ...canvas.screenOf([x, y]), ...canvas.screenOf([x + width, y + height])]),
        problems: [...state.place.plan.problems, ...state.failures],
      })`);
      expect(problems, name).toEqual([]);
      // Titles are drawn at 13 pixels and port labels at 11.
      expect(11 * scale, name).toBeGreaterThanOrEqual(8.5);
      for (const [id, left, top, right, bottom] of boxes) {
        const overlapping = boxes.filter(
          (b) => b[0] !== id && b[1] < right && b[3] > left && b[2] < bottom && b[4] > top,
        );
        expect(overlapping, `${name}: ${id}`).toEqual([]);
        expect(
          left >= area.left && right <= area.right && top >= area.top && bottom <= area.bottom,
          `${name}: ${id}`,
        ).toBe(true);
      }
    }
  });

  test.for([1, 1.5, 2])('at a pixel ratio of %s the canvas is sharp and ports can be hit', async (ratio, context) => {
    const { editor, page } = await openSmall(context, {}, { deviceScaleFactor: ratio });
    const shortfalls = await page.evaluate(() =>
      [...document.querySelectorAll('canvas')].map(({ width, clientWidth }) => width - clientWidth * devicePixelRatio),
    );
    for (const shortfall of shortfalls) expect(Math.abs(shortfall)).toBeLessThanOrEqual(ratio);

    // The port is drawn, in the colour of a spectrum, where the mouse finds it.
    const [x, y] = await editor.portAt('peaks.spectrum', 'inputs');
    const pixel = await editor.read(`(({ left, top }) => [...canvas.canvas.getContext('2d')
      .getImageData((${x} - left) * ${ratio}, (${y} - top) * ${ratio}, 1, 1).data])(canvas.canvas.getBoundingClientRect())`);
    expect(pixel).toEqual([0x22, 0xd3, 0xee, 255]);
    const wire = { from: 'spectrum.spectrum', to: 'peaks.spectrum' };
    await editor.drag([x, y], [600, 80]);
    expect((await editor.patch()).wires).not.toContainEqual(wire);
    await editor.connect(wire.from, wire.to);
    expect((await editor.patch()).wires).toContainEqual(wire);
  });

  test.for(['words.wav', 'words.txt'])(
    'dropping the text file %s gives a message and changes nothing',
    async (name, context) => {
      const { editor, page } = await openSmall(context);
      const [patch, notes] = [await editor.patch(), await editor.notes()];
      await editor.drop(file(name, 'Dear reader,\nthis is not music.\n'));
      expect(await page.getByRole('alert').innerText()).toMatch(new RegExp(`${name}.*not audio|not audio.*${name}`));
      expect(await editor.patch()).toEqual(patch);
      expect(await editor.notes()).toEqual(notes);
      expect(await editor.read('[state.recording.name, state.truth.name]')).toEqual(['Demo', 'Demo']);
    },
  );
});
