import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { file, newTab, openSmall, wavOf } from './setting.ts';

const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8').trim();

/** Puts records where version 1 keeps them. */
function store(page: Page, database: string, name: string, records: Record<string, unknown>) {
  return page.evaluate(
    ([database, name, entries]) =>
      new Promise((resolve) => {
        const request = indexedDB.open(database);
        request.onsuccess = () => {
          const transaction = request.result.transaction(name, 'readwrite');
          for (const [key, value] of entries) transaction.objectStore(name).put(value, key);
          transaction.oncomplete = () => resolve(undefined);
        };
      }),
    [database, name, Object.entries(records)] as const,
  );
}

describe('autosave and links', () => {
  test('an edit survives a reload, and stays as a draft when another patch is opened', async (context) => {
    const { editor, page, keyboard } = await openSmall(context);
    await editor.clickNode('frames');
    await editor.setParameter('hop', 4000);
    const edited = await editor.patch();
    await page.reload();
    await editor.ready();
    expect(await editor.patch()).toEqual(edited);

    await editor.openPreset('kraft-2014');
    await keyboard.press('g');
    await page.getByRole('region', { name: 'Drafts' }).getByRole('button', { name: 'Open' }).click();
    expect(await editor.patch()).toEqual(edited);
    await keyboard.press('Control+s');
    await page.getByText('Saved small.json').waitFor();
  });

  test('a version 1 draft opens, and one that cannot be read is kept', async (context) => {
    const { editor, page, keyboard } = await openSmall(context);
    const future = '{"format":"pitchpatch-draft","version":99}';
    await store(page, 'pitchpatch', 'drafts', { old: fixture('draft-1.json'), future });
    await page.evaluate(() => sessionStorage.setItem('pitchpatch.draft', '{"format":"pitchpatch-dra'));
    await page.reload();
    await page.getByText('The autosave cannot be opened').waitFor();
    await editor.ready();

    await keyboard.press('g');
    const kept = (fault: string) =>
      editor.download(() =>
        page.getByRole('listitem').filter({ hasText: fault }).getByRole('button', { name: 'Download' }).click(),
      );
    expect((await kept('A newer pitchpatch')).bytes.toString()).toBe(future);
    expect((await kept('It is damaged')).bytes.toString()).toBe('{"format":"pitchpatch-dra');
    await page.getByRole('region', { name: 'Drafts' }).getByRole('button', { name: 'Open' }).click();
    expect((await editor.patch()).title).toBe('Stored for ever ♪');
  });

  test('a link carries the patch, and a damaged one stays in the address bar', async (context) => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const { editor, page, url, context: browser } = await openSmall(context, {}, { permissions });
    await editor.setParameter('Title', 'Linked');
    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Copy a link' }).click();
    await page.getByText('Copied a link').waitFor();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    const other = await newTab(browser, link);
    expect(await other.patch()).toEqual(await editor.patch());

    await other.page.goto(url + fixture('link-1.txt'));
    await other.page.getByRole('navigation').getByText('Stored for ever ♪').waitFor();
    await other.page.goto(link.slice(0, -40));
    await other.page.getByText('may have been cut short').waitFor();
    expect(other.page.url()).toBe(link.slice(0, -40));
  });
});

describe('the browser’s storage', () => {
  test('a recording and its truth come back in their own tab, until they are cleared', async (context) => {
    const { editor, page, url, context: browser } = await openSmall(context);
    await editor.drop(file('mine.wav', wavOf('0.1 0.6 A3')), file('mine.notes.txt', '0.1\t0.7\t220\n'));
    await editor.until('state.truth?.files');
    const notes = await editor.notes();
    const other = await newTab(browser, url);
    expect(await other.read('state.recording.name')).toBe('Demo');
    await other.page.close();

    await editor.reload();
    await page.getByText('Truth: mine.notes.txt').waitFor();
    expect(await editor.read('state.recording.name')).toBe('mine.wav');
    expect(await editor.notes()).toEqual(notes);

    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Stored in this browser' }).click();
    const size = await page
      .getByRole('listitem')
      .filter({ hasText: /^recording/ })
      .locator('.figure')
      .innerText();
    expect(parseFloat(size)).toBeCloseTo(wavOf('0.1 0.6 A3').length / 1000, 0);
    await page.getByRole('button', { name: 'Clear all' }).click();
    await page.getByRole('button', { name: 'Delete all for good' }).click();
    await page.getByText('Nothing is stored').waitFor();
    await editor.reload();
    expect(await editor.read('state.recording.name')).toBe('Demo');
  });

  test('a reload leaves a stored truth alone, and closing the truth removes it', async (context) => {
    const { editor, page } = await openSmall(context);
    await editor.drop(file('mine.notes.txt', '0.1\t0.7\t220\n'));
    await editor.until('state.truth?.files');
    await page.addInitScript(`window.changes = [];
      for (const name of ['put', 'delete']) {
        const change = IDBObjectStore.prototype[name];
        IDBObjectStore.prototype[name] = function (...given) {
          if (given.at(-1) === 'truth/demo') changes.push(name);
          return change.apply(this, given);
        };
      }`);
    await editor.reload();
    await editor.until('state.truth?.files && state.storing === 0');
    expect(await page.evaluate('changes')).toEqual([]);
    await page.getByRole('button', { name: 'Close the truth' }).click();
    await expect.poll(() => page.evaluate('changes'), { timeout: 30_000 }).toEqual(['delete']);
  });

  test('a version 1 result opens, and one from a later version is left alone', async (context) => {
    const { editor, page } = await openSmall(context);
    const future = { format: 'pitchpatch-result', version: 99, label: 'Later' };
    await store(page, 'pitchpatch-work', 'records', {
      'result/old': JSON.parse(fixture('result-1.json')),
      'result/new': future,
    });
    await editor.reload();
    await page.getByText('Later cannot be opened from the browser’s storage, where it stays. A newer').waitFor();
    expect(
      await editor.read('state.results.map(({ name, patch, outcomes }) => [name, patch.title, [...outcomes.keys()]])'),
    ).toEqual([['Old', 'Stored for ever ♪', ['0123456789abcdef']]]);
  });

  test('a damaged record stays, also when another takes its place', async (context) => {
    const { editor, page } = await openSmall(context);
    const damaged = { format: 'pitchpatch-truth', version: 1, label: 'Torn', value: { files: 'x'.repeat(5000) } };
    await store(page, 'pitchpatch-work', 'records', { 'truth/demo': damaged });
    await editor.reload();
    await page.getByText('Torn cannot be opened from the browser’s storage, where it stays. It is damaged').waitFor();
    await editor.drop(file('mine.notes.txt', '0.1\t0.7\t220\n'));
    await editor.until('state.truth?.files');
    await editor.reload();
    await page.getByText('Truth: mine.notes.txt').waitFor();
    await page.getByRole('button', { name: 'File', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Stored in this browser' }).click();
    const row = page.getByRole('listitem').filter({ hasText: 'Torn (damaged)' });
    expect(parseFloat(await row.locator('.figure').innerText())).toBe(5);
  });

  test('when it is full, the page says so and asks before it is left', async (context) => {
    const { editor, page } = await openSmall(context);
    await page.evaluate(() => {
      IDBObjectStore.prototype.put = () => {
        throw new DOMException('Full', 'QuotaExceededError');
      };
    });
    await editor.drop(file('mine.wav', wavOf('0.1 0.6 A3')));
    await page.getByText('mine.wav will not come back after a reload. The browser’s storage is full.').click();
    const [dialog] = await Promise.all([page.waitForEvent('dialog'), page.close({ runBeforeUnload: true })]);
    expect(dialog.type()).toBe('beforeunload');
    await dialog.accept();
  });
});
