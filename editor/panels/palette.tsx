import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Position } from '../../graph-runtime/document/patch.ts';
import { FAMILY_ORDER } from '../../library/catalogue.ts';
import { counted } from '../../library/wording.ts';
import { takeOffer } from '../commands/patching.ts';
import { offersFor, PRESET_FAMILY, rankOf, type Offer } from '../edits/offers.ts';
import { inputAt, outputAt, type Place } from '../edits/place.ts';
import { fittingPort, portsInWire, wiresAfterReplacing } from '../edits/rewire.ts';
import { attempt } from '../state/messages.ts';
import { getState, type PaletteIntent } from '../state/store.ts';
import { closeOverlay, Dialog } from '../widgets/floating.tsx';
import { Citation, PortDot, portTypeText } from './node-help.tsx';

/** These follow the built-in families and a user's own. */
const LAST_FAMILIES = ['parts', PRESET_FAMILY, 'structure'];

interface Entry {
  readonly offer: Offer;
  readonly heading: string;
  /** Entries are sorted by these, in turn. */
  readonly order: readonly number[];
}

function familyOrder(family: string): number {
  const known = [...FAMILY_ORDER, '', ...LAST_FAMILIES].indexOf(family);
  return known < 0 ? FAMILY_ORDER.length : known;
}

/** How many wires the offer would lose, or `undefined` if it does not fit at all. */
function lossOf(place: Place, intent: PaletteIntent, { name, family, declared }: Offer): number | undefined {
  switch (intent.kind) {
    case 'add':
      return 0;
    case 'insert':
      return declared.type === 'loop' && family === 'structure'
        ? undefined
        : portsInWire(place, intent.wire, declared) && 0;
    case 'connect': {
      const [ports, portAt] = intent.side === 'output' ? [declared.inputs, outputAt] : [declared.outputs, inputAt];
      return fittingPort(ports, portAt(place, intent.address)) === undefined ? undefined : 0;
    }
    case 'replace': {
      const { type, body } = place.graph.nodes[intent.id];
      if (name === (body ?? type) || family === 'structure') return undefined;
      const { kept, lost } = wiresAfterReplacing(place, intent.id, declared);
      const losesOutput = lost.some(({ from }) => from.startsWith(`${intent.id}.`));
      return kept.length === 0 && lost.length > 0 ? undefined : lost.length + (losesOutput ? 100 : 0);
    }
  }
}

function entriesFor(fitting: readonly { offer: Offer; loss: number }[], intent: PaletteIntent, query: string): Entry[] {
  const entries = fitting.flatMap(({ offer, loss }): Entry[] => {
    const rank = rankOf(offer, query);
    if (rank === undefined) return [];
    if (query.trim()) return [{ offer, heading: '', order: [rank, loss] }];
    if (intent.kind !== 'replace') return [{ offer, heading: offer.family, order: [familyOrder(offer.family)] }];
    const heading =
      loss >= 100 ? 'gives another type' : loss > 0 ? `loses ${counted(loss, 'wire')}` : 'keeps every wire';
    return [{ offer, heading, order: [Math.min(100, loss)] }];
  });
  const difference = (a: Entry, b: Entry): number => a.order.map((value, at) => value - b.order[at]).find(Boolean) ?? 0;
  return entries.sort(
    (a, b) => difference(a, b) || a.heading.localeCompare(b.heading) || a.offer.name.localeCompare(b.offer.name),
  );
}

function promptOf(intent: PaletteIntent): string {
  if (intent.kind === 'connect') return `Nodes that fit ${intent.address}`;
  if (intent.kind === 'insert') return `Insert after ${intent.wire.from}`;
  return intent.kind === 'replace' ? `Replace ${intent.id} with…` : 'Search nodes';
}

function Preview({ offer: { name, family, declared } }: { offer: Offer }): JSX.Element {
  return (
    <div class="preview">
      <h3>
        {name} <span class="tag">{family}</span>
      </h3>
      <p>{declared.purpose}</p>
      <Citation declared={declared} />
      {(['inputs', 'outputs'] as const).map((side) =>
        Object.entries(declared[side]).map(([portName, port]) => (
          <p key={side + portName} class="row">
            <span class="side">{side === 'inputs' ? 'in' : 'out'}</span>
            <PortDot port={port} /> {portName} <span class="muted">{portTypeText(port)}</span>
          </p>
        )),
      )}
    </div>
  );
}

export function Palette({
  intent,
  screen,
  spot,
}: {
  intent: PaletteIntent;
  screen: Position;
  spot: Position;
}): JSX.Element {
  const [{ query, chosen }, setSearch] = useState({ query: '', chosen: 0 });
  const list = useRef<HTMLDivElement>(null);
  const fitting = useMemo(() => {
    const { place } = getState();
    return offersFor(place).flatMap((offer) => {
      const loss = lossOf(place, intent, offer);
      return loss === undefined ? [] : { offer, loss };
    });
  }, [intent]);
  const entries = entriesFor(fitting, intent, query);
  useLayoutEffect(
    () => list.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' }),
    [chosen, query],
  );

  const take = (entry: Entry | undefined): void => {
    if (!entry) return;
    closeOverlay();
    attempt(() => takeOffer(entry.offer, intent, spot));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step) setSearch({ query, chosen: (chosen + step + entries.length) % entries.length || 0 });
    else if (event.key === 'Enter') take(entries.at(chosen));
    else return;
    event.preventDefault();
  };
  return (
    <Dialog title="Palette" class="palette" at={screen}>
      <input
        class="search"
        role="combobox"
        aria-expanded
        aria-controls="offers"
        aria-activedescendant={`offer-${chosen}`}
        aria-label={promptOf(intent)}
        placeholder={promptOf(intent)}
        spellcheck={false}
        autofocus
        value={query}
        onInput={({ currentTarget }) => setSearch({ query: currentTarget.value, chosen: 0 })}
        onKeyDown={onKeyDown}
      />
      <div class="offers" id="offers" role="listbox" aria-label="Nodes" ref={list}>
        {entries.length === 0 && <p class="muted">No node {intent.kind === 'add' ? '' : 'that fits here '}matches.</p>}
        {entries.map((entry, at) => {
          const { name, family, declared } = entry.offer;
          const port = Object.values(declared.outputs).at(0) ?? Object.values(declared.inputs).at(0);
          return [
            entry.heading !== (entries[at - 1]?.heading ?? '') && (
              <h4 key={entry.heading} role="presentation">
                {entry.heading}
              </h4>
            ),
            <div
              key={`${family} ${name}`}
              id={`offer-${at}`}
              role="option"
              aria-selected={at === chosen}
              onPointerMove={() => at !== chosen && setSearch({ query, chosen: at })}
              onClick={() => take(entry)}
            >
              {port ? <PortDot port={port} /> : <span class="dot" />}
              {name}
              {family === PRESET_FAMILY && entry.heading !== family && <span class="tag">preset</span>}
            </div>,
          ];
        })}
      </div>
      {entries[chosen] && <Preview offer={entries[chosen].offer} />}
    </Dialog>
  );
}
