import { describe, expect, test } from 'vitest';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { SMALL_PATCH } from '../small-patch.ts';
import { file, newTab, openEditor, openSmall } from './setting.ts';

describe('patching', () => {
  test('a refused wire says why, and the palette offers only what fits', async (context) => {
    const { editor, page } = await openSmall(context);
    await editor.connect('frames.frames', 'peaks.spectrum');
    expect(await page.locator('.message').innerText()).toContain('takes spectrum, but "frames.frames" gives frames');
    await editor.connect('window.frames', 'window.frames');
    await page.getByText('A node cannot feed itself').waitFor();
    expect(await editor.patch()).toEqual(SMALL_PATCH);

    await editor.drag(await editor.portAt('notes.notes', 'outputs'), [500, 90]);
    await page.locator('.palette').waitFor();
    const offered = await page.locator('.palette').getByRole('option').allInnerTexts();
    expect(offered).toContain('score-notes');
    expect(offered).not.toContain('threshold');
  });

  test('a half-wired patch runs as far as it can, and an error clears when it is mended', async (context) => {
    const { editor, page, keyboard } = await openSmall(context);
    const notes = await editor.notes();
    await editor.clickWire('notes.pitches');
    await keyboard.press('Delete');
    await page.getByRole('button', { name: '1 loose end' }).waitFor();
    expect(await editor.notes()).toEqual([]);
    expect(await editor.read<number>('state.current.result.points.times.length')).toBeGreaterThan(100);
    await editor.clickNode('notes');
    await page.getByLabel('Source of notes.pitches').selectOption('threshold.pitches');
    expect(await editor.notes()).toEqual(notes);

    await editor.clickNode('peaks');
    await editor.setParameter('maxHz', 'high');
    expect(await page.getByRole('alert').innerText()).toContain('must be a number');
    await editor.setParameter('maxHz', 500);
    await editor.setParameter('minHz', 900);
    await page.getByRole('button', { name: '1 error' }).waitFor();
    expect(await page.locator('.problem').innerText()).toContain('must not be above');
    for (const name of ['minHz', 'maxHz']) await page.getByRole('button', { name: `Reset ${name}` }).click();
    expect(await editor.notes()).toEqual(notes);
    expect(await page.locator('.problem').count()).toBe(0);
  });

  test('each gesture is one step to undo', async (context) => {
    const { editor, page, keyboard } = await openSmall(context);
    const states = [await editor.patch()];
    const step = async (gesture: () => Promise<unknown>) => {
      await gesture();
      states.push(await editor.patch());
      expect(states.at(-1)).not.toEqual(states.at(-2));
    };
    await step(async () => {
      await editor.clickWire('notes.pitches');
      await keyboard.press('i');
      await editor.choose('fill-gaps');
    });
    expect(states[1].wires).toContainEqual({ from: 'fill-gaps.pitches', to: 'notes.pitches' });
    await step(() => keyboard.press('b'));
    await step(async () => {
      const { x, y } = (await page.getByRole('slider').first().boundingBox())!;
      await editor.drag([x + 20, y + 8], [x + 90, y + 8]);
    });
    await step(async () => {
      const [x, y] = await editor.nodeAt('window');
      await editor.drag([x, y], [x + 10, y - 70]);
    });
    await step(() => keyboard.press('Control+d'));
    await step(async () => {
      const wire = await editor.wireAt('spectrum.frames');
      await editor.drag(await editor.nodeAt('window-2'), wire);
    });
    expect(states.at(-1)!.wires).toContainEqual({ from: 'window-2.frames', to: 'spectrum.frames' });
    await step(async () => {
      await keyboard.press('F2');
      await page.locator('[name=node-id]:focus').waitFor();
      await keyboard.type('again\n');
    });
    await step(() => keyboard.press('Delete'));
    await step(() => keyboard.press('c'));
    await step(async () => {
      await page.locator('[name=text]:focus').waitFor();
      await keyboard.type('A remark\n');
    });
    expect(states.at(-1)!.nodes.comment.params).toEqual({ text: 'A remark' });
    await step(() => keyboard.press('l'));

    for (const expected of states.toReversed().slice(1)) {
      await keyboard.press('Control+z');
      expect(await editor.patch()).toEqual(expected);
    }
    expect(await editor.read('[state.edited, state.undoLabel]')).toEqual([false, undefined]);
    for (const expected of states.slice(1)) {
      await keyboard.press('Control+y');
      expect(await editor.patch()).toEqual(expected);
    }
  });

  test('a selection becomes a subpatch, which can be entered, and pasted in another tab', async (context) => {
    const { editor, page, keyboard, url, context: browser } = await openSmall(context);
    const notes = await editor.notes();
    const [[left, top], [right]] = [await editor.nodeAt('frames'), await editor.nodeAt('window')];
    await keyboard.down('Shift');
    await editor.drag([left, top - 40], [right, top + 10]);
    await editor.clickNode('spectrum');
    await keyboard.up('Shift');
    expect(await editor.read('state.selection.toSorted()')).toEqual(['frames', 'spectrum', 'window']);
    await keyboard.press('Control+g');
    expect(await editor.notes()).toEqual(notes);

    await editor.clickNode('group', { clickCount: 2 });
    await page.getByRole('navigation').getByRole('button', { name: 'group' }).waitFor();
    await editor.clickNode('frames');
    await editor.setParameter('hop', 1024);
    expect((await editor.patch()).subpatches!.group.nodes.frames.params).toEqual({ hop: 1024 });
    await page.getByRole('navigation').getByRole('button', { name: 'small.json' }).click();
    await editor.clickNode('group');
    await keyboard.press('Control+c');

    const other = await newTab(browser, url);
    await other.page.mouse.click(500, 90);
    await other.page.keyboard.press('Control+v');
    await other.until('scene.nodes.has("group")');
    expect((await other.patch()).subpatches).toEqual((await editor.patch()).subpatches);
  });

  test('a control sets its parameters, and the inspector leads to a preset that uses a node', async (context) => {
    const patchFile = file(
      'controlled.json',
      stringifyPatch({ ...SMALL_PATCH, controls: { strictness: ['threshold.relativeThreshold'] } }),
    );
    const { editor, page } = await openEditor(context, { patchFile });
    await editor.setParameter('strictness', '0,9');
    expect((await editor.patch()).nodes.threshold.params!.relativeThreshold).toBe(0.9);
    expect(await page.locator('#latency').innerText()).toMatch(/46 ms\s+frames\s+46 ms/);

    await editor.clickNode('peaks');
    await page.getByText('See it at work in').getByRole('button').first().click();
    await page.locator('.plot').waitFor();
    expect(await editor.read('state.origin.preset && state.place.graph.nodes[state.selection[0]].type')).toBe(
      'spectral-peaks',
    );
  });

  test('the tutorial’s hybrid can be built as it says, and the scores move as it says', async (context) => {
    const { editor, page, keyboard } = await openEditor(context, { preset: 'kraft-2015' });
    const noteScore = async () => {
      await editor.until(
        '!state.running && state.current.judgement?.scores.notes.Precision_no_offset !== window.lastPrecision',
      );
      await editor.read('window.lastPrecision = state.current.judgement.scores.notes.Precision_no_offset');
      return Number(await page.getByRole('group', { name: 'Note F' }).locator('b').innerText());
    };
    const original = await noteScore();
    await keyboard.press('a');

    await editor.clickWire('notes.pitches');
    await keyboard.press('i');
    await editor.choose('post-filter');
    const filtered = await noteScore();
    expect(filtered).toBeGreaterThan(original);
    await editor.until('state.messages.length === 0');
    await editor.connect('post-filter.pitches', 'pitches-out.pitches');
    expect((await editor.patch()).wires).toContainEqual({ from: 'post-filter.pitches', to: 'pitches-out.pitches' });

    await editor.clickNode('spectral-salience');
    await keyboard.press('r');
    await editor.choose('deviation');
    expect(await noteScore()).toBeLessThan(filtered);

    await editor.clickNode('strong');
    await editor.setParameter('relativeThreshold', 0.1);
    expect(await noteScore()).toBeGreaterThan(filtered);
    expect(await editor.read('state.place.plan.problems')).toEqual([]);
  });

  test('back from a subpatch, the whole patch shows beside the probes', async (context) => {
    const { editor, keyboard } = await openEditor(context, { preset: 'kraft-2015' });
    for (const id of ['combine', 'acf']) {
      await editor.clickNode(id);
      await keyboard.type('vp');
    }
    const spare = 'canvas.canvas.clientWidth - scene.bounds.width * canvas.ds.scale';
    await editor.until(`canvas.canvas.clientWidth < 800 && ${spare} > 0`);
    await editor.clickNode('prepare', { clickCount: 2 });
    await editor.until('scene.nodes.has("resample")');
    await keyboard.press('Escape');
    await editor.until('scene.nodes.has("combine")');
    expect(await editor.read(spare)).toBeGreaterThan(0);
  });

  test('text from a patch or a file name stays text, and unknown nodes are kept', async (context) => {
    const markup = '<img src=x onerror=alert(1)>';
    const nodes = { ...SMALL_PATCH.nodes, toString: { type: markup, params: { a: markup }, note: markup } };
    const patch = {
      ...SMALL_PATCH,
      title: markup,
      description: markup,
      nodes,
      wires: [...SMALL_PATCH.wires, { from: 'peaks.peaks', to: 'toString.valueOf' }],
    };
    const { editor, page, keyboard } = await openSmall(context);
    await editor.drop(file(`${markup}.json`, stringifyPatch(patch)));
    await page.getByRole('navigation').getByText(markup).waitFor();
    await editor.clickNode('toString');
    await page.locator('.inspector .tag').getByText(markup).waitFor();
    await editor.clickNode('toString', { button: 'right' });
    await keyboard.press('Escape');
    expect(await page.locator('img[src=x]').count()).toBe(0);
    expect((await editor.notes()).length).toBeGreaterThan(10);
    const { bytes } = await editor.download(() => keyboard.press('Control+Shift+s'));
    expect(bytes.toString()).toBe(stringifyPatch(patch));
  });
});
