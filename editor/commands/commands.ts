// Every command, once. Keys, menus, buttons and the list of shortcuts all come from here.
import { emptyPatch, type Wire } from '../../graph-runtime/document/patch.ts';
import { holdsBody } from '../../graph-runtime/plan/describe-node.ts';
import { resultTap } from '../../library/results.ts';
import { currentCanvas } from '../canvas/current.ts';
import { GRID } from '../canvas/geometry.ts';
import { offersFor } from '../edits/offers.ts';
import { keepAndTell } from '../experiment/kept.ts';
import { calibratePatch } from '../experiment/search.ts';
import { chooseFiles, chooseFolder } from '../files/open-files.ts';
import { copyLink, downloadPatch, savePatch } from '../files/save.ts';
import { setLive } from '../live/toggle.ts';
import { NOTE_COMMANDS } from '../notes/commands.ts';
import { labelOfStep, takeStep } from '../notes/history.ts';
import { chooseScreen } from '../notes/screen.ts';
import { canEditNotes } from '../notes/shown.ts';
import { clearCorrections, hasCorrections, hasWork, saveCorrections, useAsTruth } from '../notes/work-file.ts';
import { goTo, openPatch } from '../state/document.ts';
import { probe, stepIteration, toggleHeat, togglePin } from '../state/probes.ts';
import { openDemo } from '../state/recording.ts';
import { getState, update, type State } from '../state/store.ts';
import { duration, seek, setView, zoomTime } from '../state/view.ts';
import { jumpToError } from '../timeline/differences.ts';
import * as patching from './patching.ts';

export interface Command {
  readonly title: string;
  /** Ctrl stands for ⌘ on a Mac. */
  readonly keys?: readonly string[];
  /** Whether it can be used now. */
  readonly when?: (state: State) => unknown;
  readonly run: (state: State) => unknown;
}

const hasNodes = ({ selection }: State): boolean => selection.length > 0;
const isOnRecording = ({ live }: State): boolean => !live;
const hasErrors = ({ live, truth, layer }: State): boolean => !live && (!!truth || layer === 'differences');
const hasOneNode = ({ selection }: State): boolean => selection.length === 1;
const selectedWire = ({ place, wire }: State): Wire | undefined => place.graph.wires.find(({ to }) => to === wire);
const show = (kind: 'gallery' | 'shortcuts' | 'export' | 'storage' | 'results' | 'explore') => (): void =>
  update({ overlay: { kind } });

/** The selected wire's stream, or else the first output of the selected node. */
function selectedOutput(state: State): string | undefined {
  const { place, selection } = state;
  const output = Object.keys(place.declarations.get(selection[0])?.outputs ?? {}).at(0);
  const address = selectedWire(state)?.from ?? (output && `${selection[0]}.${output}`);
  return address && place.prefix + address;
}

function addComment({ place }: State): void {
  const offer = offersFor(place).find(({ name }) => name === 'comment');
  if (offer) patching.takeOffer(offer, { kind: 'add' }, currentCanvas().spot);
}

function stepBack({ place, selection, wire, region }: State): void {
  if (selection.length > 0 || wire !== undefined) update({ selection: [], wire: undefined });
  else if (place.path.length > 0) goTo(place.path.slice(0, -1), place.path.slice(-1));
  else if (region) update({ region: undefined });
}

function stepSideways(direction: number): Command['run'] {
  return (state) => {
    if (hasNodes(state)) return patching.nudge(direction * GRID, 0);
    const format = resultTap(state.place.plan, 'pitches')?.format;
    seek(state.playhead + direction * (format ? format.hop / format.sampleRate : 0.01));
  };
}

function zoomCanvas(factor: number): Command['run'] {
  return () => {
    currentCanvas().isFitted = false;
    currentCanvas().view.zoom(factor);
  };
}

async function copySelection(): Promise<void> {
  await navigator.clipboard.writeText(patching.selectionText());
}

export const COMMAND_GROUPS = {
  Files: {
    new: { title: 'New empty patch', run: () => openPatch(emptyPatch(), { name: 'patch.json' }) },
    gallery: { title: 'Presets and drafts…', keys: ['G'], run: show('gallery') },
    open: { title: 'Open a patch, audio, truth or corrections…', keys: ['Ctrl+O'], run: () => chooseFiles() },
    openAudio: { title: 'Open audio…', run: () => chooseFiles('audio') },
    openTruth: { title: 'Open truth…', run: () => chooseFiles('truth') },
    openFolder: { title: 'Open a folder of recordings…', run: chooseFolder },
    demo: { title: 'Open the demo audio', run: openDemo },
    save: { title: 'Save the patch', keys: ['Ctrl+S'], run: savePatch },
    download: { title: 'Download a copy', keys: ['Ctrl+Shift+S'], run: downloadPatch },
    link: { title: 'Copy a link to the patch', run: copyLink },
    export: { title: 'Export notes or pitches…', keys: ['Ctrl+E'], when: isOnRecording, run: show('export') },
    saveCorrections: { title: 'Save the corrections', when: hasWork, run: saveCorrections },
    clearCorrections: { title: 'Clear the corrections', when: hasCorrections, run: clearCorrections },
    useAsTruth: { title: 'Use the corrected notes as the truth', when: canEditNotes, run: useAsTruth },
    storage: { title: 'Stored in this browser…', run: show('storage') },
    shortcuts: { title: 'Keyboard shortcuts', keys: ['?'], run: show('shortcuts') },
  },
  Patching: {
    add: { title: 'Add a node…', keys: ['N'], run: () => patching.openPalette({ kind: 'add' }) },
    comment: { title: 'Add a comment', keys: ['C'], run: addComment },
    insert: {
      title: 'Insert a node into the wire…',
      keys: ['I'],
      when: selectedWire,
      run: (state) => {
        const wire = selectedWire(state);
        if (wire) patching.openPalette({ kind: 'insert', wire });
      },
    },
    replace: {
      title: 'Replace, keeping the wires…',
      keys: ['R'],
      when: hasOneNode,
      run: ({ selection }) => patching.openPalette({ kind: 'replace', id: selection[0] }),
    },
    bypass: { title: 'Bypass', keys: ['B'], when: hasNodes, run: patching.toggleBypass },
    group: { title: 'Make a subpatch', keys: ['Ctrl+G'], when: hasNodes, run: patching.groupSelection },
    rename: { title: 'Rename', keys: ['F2'], when: hasOneNode, run: () => patching.focusField('node-id') },
    undo: { title: 'Undo', keys: ['Ctrl+Z'], when: (state) => labelOfStep('undo', state), run: () => takeStep('undo') },
    redo: {
      title: 'Redo',
      keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
      when: (state) => labelOfStep('redo', state),
      run: () => takeStep('redo'),
    },
    cut: { title: 'Cut', keys: ['Ctrl+X'], when: hasNodes, run: () => copySelection().then(patching.deleteSelection) },
    copy: { title: 'Copy', keys: ['Ctrl+C'], when: hasNodes, run: copySelection },
    paste: { title: 'Paste', keys: ['Ctrl+V'], run: () => navigator.clipboard.readText().then(patching.pasteText) },
    duplicate: { title: 'Duplicate', keys: ['Ctrl+D'], when: hasNodes, run: patching.duplicateSelection },
    delete: {
      title: 'Delete',
      keys: ['Delete', 'Backspace'],
      when: (state) => hasNodes(state) || selectedWire(state),
      run: patching.deleteSelection,
    },
  },
  Canvas: {
    selectAll: {
      title: 'Select all',
      keys: ['Ctrl+A'],
      run: ({ place }) => update({ selection: Object.keys(place.graph.nodes), wire: undefined }),
    },
    nextNode: { title: 'Choose the next node', keys: ['.'], run: () => patching.stepThroughNodes(1) },
    previousNode: { title: 'Choose the node before', keys: [','], run: () => patching.stepThroughNodes(-1) },
    enter: {
      title: 'Enter the subpatch or loop',
      keys: ['Enter'],
      when: (state) => hasOneNode(state) && holdsBody(state.place.graph.nodes[state.selection[0]]),
      run: ({ selection }) => patching.openNode(selection[0]),
    },
    back: { title: 'Deselect, or leave the subpatch', keys: ['Escape'], run: stepBack },
    tidy: { title: 'Tidy the layout', keys: ['L'], run: patching.tidy },
    fit: { title: 'Zoom to fit', keys: ['F'], run: () => currentCanvas().fit() },
    closer: { title: 'Zoom the canvas in', keys: ['Z'], run: zoomCanvas(1.25) },
    further: { title: 'Zoom the canvas out', keys: ['X'], run: zoomCanvas(0.8) },
    left: { title: 'Nudge left, or one frame back', keys: ['ArrowLeft'], run: stepSideways(-1) },
    right: { title: 'Nudge right, or one frame on', keys: ['ArrowRight'], run: stepSideways(1) },
    up: { title: 'Nudge up', keys: ['ArrowUp'], when: hasNodes, run: () => patching.nudge(0, -GRID) },
    down: { title: 'Nudge down', keys: ['ArrowDown'], when: hasNodes, run: () => patching.nudge(0, GRID) },
  },
  'Notes, when the roll has the focus': NOTE_COMMANDS,
  'Seeing and hearing': {
    screen: {
      title: 'Switch between the notes and the patch',
      keys: ['Q'],
      when: isOnRecording,
      run: ({ screen }) => chooseScreen(screen === 'notes' ? 'patch' : 'notes'),
    },
    live: { title: 'Listen to a microphone, or stop', keys: ['M'], run: ({ live }) => setLive(!live) },
    play: {
      title: 'Play or pause',
      keys: ['Space'],
      when: isOnRecording,
      run: () => update({ playing: !getState().playing }),
    },
    rewind: { title: 'Back to the start', keys: ['Home'], run: ({ region }) => seek(region?.from ?? 0) },
    loop: {
      title: 'Loop the visible part, or stop looping',
      keys: ['O'],
      run: ({ region, view }) => update({ region: region ? undefined : view }),
    },
    zoomIn: { title: 'Zoom the timeline in', keys: ['+', '='], run: () => zoomTime(0.5) },
    zoomOut: { title: 'Zoom the timeline out', keys: ['-'], run: () => zoomTime(2) },
    zoomAll: {
      title: 'Show the whole recording',
      keys: ['0'],
      run: () => (setView(0, duration()), update({ pitchView: undefined })),
    },
    probe: { title: 'Probe', keys: ['V'], when: selectedOutput, run: (state) => probe(selectedOutput(state) ?? '') },
    heat: {
      title: 'Draw over time',
      keys: ['H'],
      when: (state) => isOnRecording(state) && selectedOutput(state),
      run: (state) => toggleHeat(selectedOutput(state) ?? ''),
    },
    pin: {
      title: 'Pin the probe',
      keys: ['P'],
      when: ({ probes }) => probes[0],
      run: ({ probes }) => togglePin(probes[0].address),
    },
    earlier: { title: 'Previous iteration', keys: ['['], run: () => stepIteration(-1) },
    later: { title: 'Next iteration', keys: [']'], run: () => stepIteration(1) },
  },
  Experiment: {
    keep: { title: 'Keep this result', keys: ['A'], when: isOnRecording, run: keepAndTell },
    results: { title: 'Kept results…', keys: ['K'], when: isOnRecording, run: show('results') },
    nextError: { title: 'Go to the next error', keys: ['E'], when: hasErrors, run: () => jumpToError(1) },
    previousError: { title: 'Go to the error before', keys: ['W'], when: hasErrors, run: () => jumpToError(-1) },
    calibrate: { title: 'Calibrate the thresholds', when: ({ live, search }) => !live && !search, run: calibratePatch },
    explore: { title: 'Explore other wirings…', when: isOnRecording, run: show('explore') },
  },
} as const satisfies Record<string, Record<string, Command>>;

export const COMMANDS: Readonly<Record<string, Command>> = Object.fromEntries(
  Object.values(COMMAND_GROUPS).flatMap((group) => Object.entries<Command>(group)),
);
