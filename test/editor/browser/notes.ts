import { describe, expect, test } from 'vitest';
import { editPatch, edits } from '../../../graph-runtime/document/edits.ts';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { applyCorrections } from '../../../music/corrections.ts';
import { playMidi } from '../../support/midi-player.ts';
import { SMALL_PATCH } from '../small-patch.ts';
import { file, newTab, openEditor, openSmall, wavOf } from './setting.ts';

const TUNE = '0.3 0.6 C4; 1.3 0.6 E4; 2.3 0.6 G4; 3.3 0.6 D4; 4.3 0.6 A4';
const tune = () => file('tune.wav', wavOf(TUNE));

async function corrected(editor) {
  return applyCorrections(await editor.notes(), await editor.read('state.corrections'));
}
const pitches = async (editor) => (await corrected(editor)).map(({ midi }) => midi);
const near = (...times: number[]) => times.map((time) => expect.closeTo(time, 1));
const endsOf = async (editor, pitch: number) =>
  (await corrected(editor)).filter(({ midi }) => midi === pitch).flatMap(({ onset, offset }) => [onset, offset]);

/** Notes the frequency of every tone that starts. */
const listenForTones = (page) =>
  page.evaluate(() => {
    const { start } = OscillatorNode.prototype;
    window.tones = [];
    OscillatorNode.prototype.start = function (...times) {
      window.tones.push(Math.round(69 + 12 * Math.log2(this.frequency.value / 440)));
      start.apply(this, times);
    };
  });

describe('the notes view', () => {
  test('a musician deletes a note, adds one, changes the sensitivity, reloads and exports a region', async (context) => {
    const { editor, page, keyboard } = await openEditor(context, {});
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByText('Open your audio').click()]);
    await chooser.setFiles(tune());
    await editor.until('state.recording.file && state.current.result');
    expect(await pitches(editor)).toEqual([60, 64, 67, 62, 69]);
    expect(
      await page
        .getByText(/^Latency|Note F|Share of the time/)
        .filter({ visible: true })
        .count(),
    ).toBe(0);

    await page.mouse.click(...(await editor.rollAt(2.6, 67)));
    await keyboard.press('Delete');
    await page.mouse.dblclick(...(await editor.rollAt(2.1, 65)));
    await editor.setParameter('sensitivity', 0.6);
    await editor.setParameter('lowestNote', 'C3');
    await editor.reload();
    await editor.until('state.corrections.added.length === 1');
    expect((await editor.patch()).nodes).toMatchObject({
      sounding: { params: { sensitivity: 0.6 } },
      track: { params: { lowestNote: 48 } },
    });

    const { y } = (await page.locator('.ruler .track').boundingBox())!;
    await editor.drag([(await editor.rollAt(1.1, 60))[0], y + 8], [(await editor.rollAt(3.6, 60))[0], y + 8]);
    await page.getByRole('button', { name: 'Export' }).click();
    const { notes } = playMidi((await editor.exportAs('.mid')).bytes);
    expect(notes.map(({ midi }) => midi)).toEqual([64, 65, 62]);
    expect([...notes.map(({ onset }) => onset), notes[2].offset]).toEqual(near(1.3, 2.1, 3.3, 3.6));

    await page.getByRole('button', { name: 'A single melody' }).click();
    expect(await pitches(editor)).toEqual([60, 64, 65, 62, 69]);
    expect(await editor.patch()).toMatchObject({ title: 'Melody', nodes: { track: { params: { lowestNote: 48 } } } });

    const saved = await editor.download(() => keyboard.press('Control+s'));
    expect(saved.name).toBe('tune.corrections.json');
    const elsewhere = await openEditor(context, {});
    await elsewhere.editor.drop(file(saved.name, saved.bytes), tune());
    await elsewhere.editor.until('state.corrections.added.length === 1 && state.current.result');
    expect(await pitches(elsewhere.editor)).toEqual([60, 64, 65, 62, 69]);

    await page.getByRole('button', { name: 'Use as truth' }).click();
    // Four of five notes are right, on either side.
    await page.getByText('the notes score 80.0').waitFor();
  });

  test('the mouse and the keys move, resize, split, join and undo, and a note sounds when touched', async (context) => {
    const { editor, page, keyboard } = await openEditor(context, { audioFile: tune() });
    const drag = async (from: [number, number], to: [number, number]) =>
      editor.drag(await editor.rollAt(...from), await editor.rollAt(...to));
    await listenForTones(page);
    await drag([0.6, 60], [0.8, 62]);
    expect((await endsOf(editor, 62)).slice(0, 2)).toEqual(near(0.5, 1.1));
    expect(await editor.read('[tones[0], tones.at(-1)]')).toEqual([60, 62]);
    await drag([(await endsOf(editor, 64))[1] - 0.01, 64], [2.2, 64]);
    await page.getByRole('button', { name: 'Split' }).click();
    await page.mouse.click(...(await editor.rollAt(1.7, 64)));
    expect(await endsOf(editor, 64)).toEqual(near(1.3, 1.7, 1.7, 2.2));
    await keyboard.press('Escape');
    await keyboard.press('Escape');
    await drag([1.2, 65], [2, 63]);
    await keyboard.press('j');
    expect(await endsOf(editor, 64)).toEqual(near(1.3, 2.2));

    const before = await corrected(editor);
    for (const key of ['.', 'Shift+ArrowDown', 'ArrowUp', ']', 'ArrowRight', 'Shift+ArrowLeft'])
      await keyboard.press(key);
    const { onset, offset, velocity } = before[2];
    expect((await corrected(editor))[2]).toMatchObject({
      midi: 56,
      velocity: Math.round(velocity) + 8,
      onset: expect.closeTo(onset + 0.01, 5),
      offset: expect.closeTo(offset, 5),
    });
    await editor.setParameter('sensitivity', 0.55);
    for (let step = 0; step < 6; step++) await keyboard.press('Control+z');
    expect([await editor.read('state.edited'), await corrected(editor)]).toEqual([false, before]);
    await keyboard.press('Control+Shift+z');
    expect((await pitches(editor))[2]).toBe(55);
  });

  test('a pitch that is typed goes to its own note when another is clicked', async (context) => {
    const { editor, page, keyboard } = await openEditor(context, { audioFile: tune() });
    await page.mouse.click(...(await editor.rollAt(0.6, 60)));
    await editor.field('note-pitch').click({ clickCount: 3 });
    await keyboard.type('F4');
    await page.mouse.click(...(await editor.rollAt(1.6, 64)));
    expect(await pitches(editor)).toEqual([65, 64, 67, 62, 69]);
  });

  test('two tabs with one recording keep each other’s corrections', async (test) => {
    const { editor, context, url } = await openEditor(test, { audioFile: tune() });
    const other = await newTab(context, url);
    for (const [at, tab] of [other, editor].entries()) {
      await tab.page.bringToFront();
      await tab.until(`state.corrections.removed.length === ${at}`);
      await tab.page.keyboard.press('.');
      await tab.page.keyboard.press('Delete');
    }
    await editor.reload();
    await editor.until('state.corrections.removed.length > 0');
    expect(await pitches(editor)).toEqual([67, 62, 69]);
  });

  test('beside the patch, Delete and undo act on the panel that has the focus, and the view is remembered', async (context) => {
    const { editor, page, keyboard, url } = await openSmall(context, { audioFile: tune() });
    const count = (await pitches(editor)).length;
    await editor.clickNode('threshold');
    await page.mouse.click(...(await editor.rollAt(1.6, 64)));
    await keyboard.press('Delete');
    expect([await editor.read('state.edited'), (await pitches(editor)).length]).toEqual([false, count - 1]);
    await editor.clickNode('threshold');
    await keyboard.press('Delete');
    expect((await editor.patch()).nodes.threshold).toBeUndefined();
    await keyboard.press('Control+z');
    await keyboard.press('Control+z');
    expect((await pitches(editor)).length).toBe(count - 1);

    await keyboard.press('q');
    await page.locator('.notes-view').waitFor();
    await page.route('**/session.json', (route) => route.fulfill({ json: {} }));
    await page.evaluate(() => sessionStorage.clear());
    await editor.open(url);
    expect(await editor.read('state.screen')).toBe('notes');
  });

  test('D steps through the doubtful notes, and a click accepts a near miss', async (context) => {
    // Its "sensitivity" is the highest note that passes, so the near misses are known: the notes above that.
    const patch = editPatch(
      SMALL_PATCH,
      edits.addNode('filter', 'filter-notes', { highest: 70 }),
      edits.connect('notes.notes', 'filter.notes'),
      edits.connect('filter.notes', 'notes-out.notes'),
      edits.setParam('notes', 'typicalSalience', 1e5),
      edits.setControl('sensitivity', ['filter.highest']),
    );
    const { editor, page, keyboard } = await openEditor(context, {
      patchFile: file('doubts.json', stringifyPatch(patch)),
    });
    await keyboard.press('q');
    const found = await editor.notes();
    await editor.until('state.eagerNotes');
    const miss = (await editor.read('state.eagerNotes')).find(
      ({ midi, onset, offset }) => midi === 71 && offset - onset > 0.2,
    );
    await page.mouse.click(...(await editor.rollAt((miss.onset + miss.offset) / 2, miss.midi)));
    expect(await editor.read('state.corrections.added')).toMatchObject([{ midi: 71, onset: miss.onset }]);

    const doubts = parseInt(await page.locator('.doubts').innerText());
    expect(doubts).toBe(Math.ceil(found.length / 5));
    const visited = new Set();
    for (let step = 0; step <= doubts; step++) {
      await keyboard.press('d');
      visited.add(await editor.read('[...state.chosen][0].confidence'));
    }
    expect([...visited].sort()).toEqual(
      found
        .map(({ confidence }) => confidence)
        .sort()
        .slice(0, doubts),
    );
    await keyboard.press('Enter');
    await page.getByText(`${doubts - 1} doubtful`).waitFor();
  });

  test('the beat is found, doubled, dragged, tapped and typed, and the export is quantised to it', async (context) => {
    const score = Array.from({ length: 12 }, (_, at) => `${0.4 + 0.6 * at + (at % 3) / 100} 0.4 ${'CDEG'[at % 4]}4`);
    const { editor, page, keyboard } = await openEditor(context, {
      audioFile: file('steady.wav', wavOf(score.join(';'))),
    });
    const beat = () => editor.read('state.beat');
    await page.getByRole('button', { name: 'Find the beat' }).click();
    await editor.until('state.beat');
    const found = await beat();
    expect(found).toEqual({ tempo: expect.closeTo(100, 0), firstBeat: expect.closeTo(0.41, 1) });
    await page.getByRole('button', { name: '×2' }).click();
    expect((await beat()).tempo).toBe(2 * found.tempo);
    await page.getByRole('button', { name: '÷2' }).click();
    const { y } = (await page.locator('.bars .track').boundingBox())!;
    const inLane = async (time: number): Promise<[number, number]> => [(await editor.rollAt(time, 60))[0], y + 8];
    await editor.drag(await inLane(0.5), await inLane(0.7));
    await editor.drag(await inLane(4.6), await inLane(5.6));
    expect(await beat()).toEqual({ tempo: expect.closeTo(80, 0), firstBeat: expect.closeTo(0.61, 1) });

    // The page's clock is set, since taps on a busy machine would not be even.
    for (const time of [0, 590, 1220, 1810]) {
      await page.evaluate((now) => void (performance.now = () => 1e7 + now), time);
      await keyboard.press('t');
    }
    await editor.until('Math.abs(state.beat.tempo - 100) < 2');
    await page.evaluate(() => delete performance.now);
    await editor.setParameter('beat-tempo', 100);
    await editor.setParameter('beat-start', 0.4);

    await keyboard.press('Control+e');
    await page.getByLabel('Quantise').selectOption('1/8');
    const { notes, beatsPerMinute } = playMidi((await editor.exportAs('.mid')).bytes);
    expect(beatsPerMinute).toBe(100);
    expect(notes.map(({ onset }) => onset)).toEqual(score.map((_, at) => expect.closeTo(0.4 + 0.6 * at, 3)));
  });

  test('slower playback keeps the pitch, and follows the volume', async (context) => {
    const { editor, page, keyboard } = await openSmall(context, { audioFile: file('held.wav', wavOf('0 2 A4')) });
    await page.evaluate(() => {
      const { connect } = AudioNode.prototype;
      AudioNode.prototype.connect = function (target) {
        if (target instanceof AudioDestinationNode)
          connect.call(
            this,
            (window.meter ??= new AnalyserNode(this.context, { fftSize: 8192, smoothingTimeConstant: 0 })),
          );
        return connect.call(this, target);
      };
      window.strongest = () => {
        const levels = new Float32Array(4096);
        window.meter?.getFloatFrequencyData(levels);
        const level = Math.max(...levels);
        return { level: window.meter ? level : -Infinity, hz: (levels.indexOf(level) * 44100) / 8192 };
      };
    });
    await keyboard.press('q');
    await keyboard.press('o');
    await page.getByLabel('Speed').selectOption('0.5');
    await keyboard.press('Space');
    await editor.until('state.playhead > 0.6 && state.playhead < 1.6 && (window.heard = strongest()).level > -60');
    expect(Math.abs((await editor.read('heard.hz')) - 440)).toBeLessThan(12);
    await page.getByRole('slider', { name: 'Source' }).fill('0');
    await editor.until('state.playhead > 0.6 && state.playhead < 1.6 && strongest().level < -100');
  });

  test('on a phone, a finger selects, moves, draws and deletes, and every control is on the screen', async (context) => {
    const phone = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };
    const { editor, page } = await openEditor(context, { audioFile: tune() }, phone);
    const session = await page.context().newCDPSession(page);
    async function swipe(from: [number, number], to: [number, number], holdSeconds = 0) {
      const [start, end] = [await editor.rollAt(...from), await editor.rollAt(...to)];
      const now = Date.now() / 1000;
      const touch = (type, after: number, ...points) =>
        session.send('Input.dispatchTouchEvent', {
          type,
          timestamp: now + after,
          touchPoints: points.map(([x, y]) => ({ x, y })),
        });
      await touch('touchStart', 0, start);
      await touch('touchMove', holdSeconds + 0.05, end);
      await touch('touchEnd', holdSeconds + 0.1);
    }
    await swipe([0.6, 60], [0.6, 57]);
    await swipe([2.05, 70], [3.6, 61], 0.6);
    await page.getByRole('button', { name: 'Delete' }).tap();
    await page.getByRole('button', { name: 'Draw' }).tap();
    await page.touchscreen.tap(...(await editor.rollAt(3, 65)));
    await page.getByRole('button', { name: 'A semitone up' }).tap();
    expect(await pitches(editor)).toEqual([57, 64, 66, 69]);

    const beyondTheEdge = () =>
      page
        .locator('button, input, select')
        .evaluateAll((all) =>
          all
            .filter(
              (control) =>
                control.checkVisibility({ visibilityProperty: true }) &&
                control.getBoundingClientRect().right > innerWidth,
            )
            .map((control) => control.outerHTML.slice(0, 120)),
        );
    expect(await beyondTheEdge()).toEqual([]);
    await page.getByRole('button', { name: 'Settings' }).tap();
    await page.getByRole('button', { name: 'A single melody' }).tap();
    expect(await beyondTheEdge()).toEqual([]);
  });
});
