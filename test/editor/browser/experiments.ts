import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { findDataSet } from '../../../cli/commands/edit/data-set.ts';
import { editPatch, edits } from '../../../graph-runtime/document/edits.ts';
import { stringifyPatch } from '../../../graph-runtime/document/save.ts';
import { pitchpatch } from '../../support/command.ts';
import { needSharedData, sharedData } from '../../support/needs.ts';
import { SMALL_PATCH } from '../small-patch.ts';
import { file, openEditor, openSmall, SCORES, smallSet, wavOf } from './setting.ts';

/** Each row's name, note F and frame F, once all are there. The last row is the mean. */
async function listed(page: Page) {
  await page.locator('.recording-list[aria-busy=false]').waitFor({ timeout: 300_000 });
  const rows = await page
    .locator('.recording-list :is(tbody, tfoot) tr')
    .evaluateAll((all) => all.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));
  return rows.map((cells) => (cells.length > 3 ? [cells[0], cells[1], cells[3]] : cells));
}

function evaluated(folder: string, ...patches: string[]) {
  const run = pitchpatch(['eval', folder, ...patches.flatMap((patch) => ['-p', patch]), '--json', '--jobs', '1']);
  expect(run.status, run.stderr).toBe(0);
  const evaluation = JSON.parse(run.stdout);
  const { tracks, mean } = evaluation.patches.at(-1);
  const rows = [...tracks, { name: 'Mean', ...mean }].map(({ name, notes, frames }) => [
    name,
    ...[notes['F-measure_no_offset'], frames['F-measure']].map((score) => (100 * score).toFixed(1)),
  ]);
  return { rows, evaluation };
}

describe('experiments', () => {
  test(
    'Bach10 is dropped, a salience swapped, calibrated and swept, and after a reload every score is that of eval',
    { timeout: 1_200_000 },
    async (context) => {
      needSharedData(context);
      const folder = sharedData('recordings', 'bach10');
      const { editor, page, keyboard } = await openEditor(context, { preset: 'kraft-2015' });
      await editor.drop(folder);
      await editor.until('state.recording.track');
      await editor.clickNode('spectral-salience');
      await keyboard.press('r');
      await editor.choose('deviation');
      const swapped = await listed(page);
      expect(swapped).toHaveLength(6);

      await page.locator('.message').getByRole('button', { name: 'Calibrate' }).click();
      await page.getByText('Calibrated. On 5 recordings').waitFor({ timeout: 900_000 });
      const calibrated = await listed(page);
      expect(Number(calibrated[5][2])).toBeGreaterThan(Number(swapped[5][2]));

      await editor.clickNode('threshold');
      await page.getByRole('button', { name: 'Sweep Threshold' }).click();
      const point = page.locator('.sweep[aria-busy=false] .sweep-plot button').nth(3);
      const [, value, ...promised] = /^(.+): Note F (.+), Frame F (.+)$/.exec(
        (await point.getAttribute('aria-label', { timeout: 300_000 }))!,
      )!;
      await point.click();
      expect((await editor.patch()).nodes.threshold.params!.threshold).toBe(Number(value));
      await keyboard.press('a');
      const swept = await listed(page);
      expect(swept[5]).toEqual(['Mean', ...promised]);

      await editor.reload();
      expect(await listed(page)).toEqual(swept);
      await keyboard.press('k');
      expect(await page.locator('.kept tbody tr').first().locator('b').allInnerTexts()).toEqual(promised);
      await keyboard.press('Escape');
      expect(evaluated(folder, file('hybrid.json', await editor.saveAs('hybrid'))).rows).toEqual(swept);
    },
  );

  test('a served folder is listed and sorted, and kept results are compared as eval compares them', async (context) => {
    const folder = smallSet();
    const { editor, page, keyboard, patchFile } = await openSmall(context, { dataSet: findDataSet([folder]) });
    const before = await listed(page);
    await page.getByText('1 file left out').waitFor();
    await keyboard.press('a');
    await editor.clickNode('threshold');
    await editor.setParameter('relativeThreshold', 0.2);
    const loose = file('loose.json', stringifyPatch(await editor.patch()));
    const { rows, evaluation } = evaluated(folder, patchFile, loose);
    expect(await listed(page)).toEqual(rows);
    expect(rows).not.toEqual(before);

    await page.getByTitle('Sort by change of Frame F').click();
    const changes = rows.slice(0, 3).map(([name, , frameF], at) => ({ name, change: frameF - Number(before[at][2]) }));
    const order = changes.sort((a, b) => a.change - b.change).map(({ name }) => name);
    expect((await listed(page)).map(([name]) => name)).toEqual([...order, 'Mean']);
    await page.getByRole('button', { name: 'high', exact: true }).click();
    await editor.until('state.recording.name === "high.wav" && state.current.judgement');
    await keyboard.press('e');
    await page.getByText(/^(False alarm|Missed): .* 1 of \d+/).waitFor();

    await keyboard.press('a');
    await keyboard.press('k');
    await editor.setParameter('Name of B', 'Loose, =really');
    await editor.reload();
    expect(await editor.read('state.recording.name')).toBe('high.wav');
    await keyboard.press('k');
    const row = page.locator('.kept [aria-busy=false] tbody tr').nth(1);
    await row.getByText('Set threshold.relativeThreshold from 0.7 to 0.2').waitFor();
    const csv = (await editor.download(() => page.getByRole('button', { name: 'CSV' }).click())).bytes.toString();
    const lowest = Number((100 * evaluation.differences[0].frameF.interval[0]).toFixed(3));
    expect(csv).toContain(`"Loose, =really",frame F,95 % from,${lowest}`);
    await row.getByRole('button', { name: 'Compare' }).click();
    await page.getByText(/[1-9]\d* only in Loose/).waitFor();
    expect(await editor.read('state.layer')).toBe('differences');
  });

  test('two recordings with their truths are scored apart, and an old error goes with the next edit', async (context) => {
    const { editor, page } = await openSmall(context);
    const folder = smallSet();
    await editor.drop(...['high', 'low'].flatMap((name) => [`${folder}/${name}.wav`, `${folder}/${name}.notes.txt`]));
    expect((await listed(page)).map(([name]) => name)).toEqual(['high', 'low', 'Mean']);
    await editor.until('state.recording.track === "high"');
    expect(await editor.read('state.truth.annotation.notes.length')).toBe(2);

    await editor.drop(file('words.wav', 'Not music'));
    await page.getByRole('alert').waitFor();
    await editor.until('performance.now() - state.messages[0].time > 1000');
    await editor.setParameter('Title', 'Moving on');
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('the node that loses a result says so, and one click mends it', async (context) => {
    const strict = editPatch(SMALL_PATCH, edits.setParam('threshold', 'threshold', 5000));
    const audioFile = file('chord.wav', wavOf(SCORES.chord));
    const { editor, page } = await openEditor(context, {
      patchFile: file('strict.json', stringifyPatch(strict)),
      audioFile,
    });
    const note = page.getByRole('status', { name: 'Where the result is lost' });
    await note.getByText('Node "threshold" (threshold) passes nothing').waitFor();
    await note.getByRole('button', { name: 'Calibrate' }).click();
    await page.getByText('Calibrated.').waitFor();
    expect((await editor.notes()).map(({ midi }) => midi)).toContain(48);
    expect(await note.count()).toBe(0);
  });

  test('on a small screen a message leaves a new node free, and a swap offers to calibrate once', async (context) => {
    const viewport = { width: 1366, height: 768 };
    const { editor, page, keyboard } = await openEditor(context, { preset: 'kraft-2015' }, { viewport });
    await editor.clickWire('notes.pitches');
    await keyboard.press('i');
    await editor.choose('post-filter');
    await keyboard.press('a');
    const message = await page.locator('.message', { hasText: 'Kept as A' }).boundingBox();
    expect((await editor.portAt('post-filter.pitches', 'outputs'))[1]).toBeGreaterThan(message.y + message.height);

    await editor.clickNode('threshold');
    await keyboard.press('r');
    await editor.choose('hmm-tracking');
    await page.getByRole('status', { name: 'Where the result is lost' }).waitFor();
    expect(await page.getByRole('button', { name: 'Calibrate' }).count()).toBe(1);
  });

  test('explore shows its progress, can be stopped, and its hybrids open', async (context) => {
    const strict = editPatch(SMALL_PATCH, edits.setParam('threshold', 'threshold', 5000));
    const served = { patchFile: file('strict.json', stringifyPatch(strict)), dataSet: findDataSet([smallSet()]) };
    const { editor, page } = await openEditor(context, served);
    await page.getByRole('button', { name: 'Experiment' }).click();
    await page.getByRole('menuitem', { name: 'Explore' }).click();
    await page.getByRole('button', { name: 'Start', exact: true }).click();
    await page
      .getByRole('dialog')
      .getByText(/^round 1/)
      .waitFor();
    await page.getByRole('dialog').getByRole('button', { name: 'Stop' }).click();
    await page.getByRole('table', { name: 'Hybrids' }).getByRole('button', { name: 'Open' }).first().click();
    expect((await editor.patch()).description).toContain('Found by explore');
    expect(Number((await listed(page))[3][2])).toBeGreaterThan(30);
  });

  test('a preset is added as one node, and a click aligns it with the rest', async (context) => {
    const { editor, page, keyboard } = await openSmall(context, { audioFile: file('chord.wav', wavOf(SCORES.chord)) });
    await page.mouse.dblclick(60, 90);
    await editor.choose('kraft-2015');
    await editor.clickWire('threshold.salience');
    await keyboard.press('i');
    await editor.choose('combine');
    await editor.field('rule').selectOption('sum');
    await page.getByLabel('Source of combine.b').selectOption('kraft-2015.pitches');
    await page.getByRole('button', { name: 'Align them with retime' }).click();
    expect((await editor.notes()).map(({ midi }) => midi)).toContain(48);
    expect(await editor.read('state.place.plan.problems')).toEqual([]);
  });

  test('a node module reloads when it is saved, and its errors give file and line', async (context) => {
    const source = (body: string) =>
      `export default ({ defineNode, port, portTypes: { pitches } }) => defineNode({
         type: 'shift', family: 'mine', purpose: 'Shifts.', params: {},
         inputs: { pitches: port(pitches, 'In.') }, outputs: { pitches: port(pitches, 'Out.') },
         perFrame: () => (inputs) => { ${body} },
       });`;
    const by = (steps: number) =>
      source(`return { pitches: inputs.pitches.map((each) => ({ ...each, midi: each.midi + ${steps} })) };`);
    const audioFile = file('one.wav', wavOf('0 1 A3'));
    const { editor, page, keyboard } = await openSmall(context, { nodeFiles: [file('shift.js', by(0))], audioFile });
    await editor.clickWire('notes.pitches');
    await keyboard.press('i');
    await editor.choose('shift');
    await keyboard.press('a');
    const has = (midi: number) => editor.until(`state.current.result?.notes.some(({ midi }) => midi === ${midi})`);
    await has(57);
    file('shift.js', by(5));
    await has(62);
    expect(await editor.read('[state.recording.name, state.probes.length, state.kept.name]')).toEqual([
      'one.wav',
      1,
      'A',
    ]);

    file('shift.js', source('return (;'));
    await page.getByText('Cannot load nodes from shift.js, line 4').waitFor();
    await has(62);
    file('shift.js', source('throw new Error("worn out");'));
    await page.locator('.problem').getByText('worn out (shift.js, line 4)').waitFor();
    expect(await page.getByText('Cannot load nodes').count()).toBe(0);
  });
});
