import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { CanvasPanel } from '../canvas/canvas-panel.tsx';
import { ExploreDialog } from '../experiment/explore-dialog.tsx';
import { KeptDialog } from '../experiment/kept-dialog.tsx';
import { RecordingList } from '../experiment/recording-list.tsx';
import { LivePanel } from '../live/live-panel.tsx';
import { liveSource } from '../live/session.ts';
import { NotesView } from '../notes/notes-view.tsx';
import { isNotesView } from '../notes/shown.ts';
import { ProbeCard } from '../plots/probe-card.tsx';
import { recordingSource, type ProbeSource } from '../plots/probe-source.ts';
import { useStore } from '../state/store.ts';
import { StorageDialog } from '../storage/storage-dialog.tsx';
import { Timeline } from '../timeline/timeline.tsx';
import { Dialog } from '../widgets/floating.tsx';
import { Splitter } from '../widgets/splitter.tsx';
import { DropZone } from './drop-zone.tsx';
import { ExportDialog } from './export-dialog.tsx';
import { Gallery } from './gallery.tsx';
import { Inspector } from './inspector.tsx';
import { Menu } from './menu.tsx';
import { Messages } from './messages.tsx';
import { NameDialog } from './name-dialog.tsx';
import { Palette } from './palette.tsx';
import { Results } from './results.tsx';
import { Shortcuts } from './shortcuts.tsx';
import { TopBar } from './top-bar.tsx';

/** One probe stands under the inspector. Several get a column of their own, so that they take no room from it. */
function Probes({ source, at }: { source: ProbeSource; at: 'sidebar' | 'column' }): JSX.Element | null {
  const { probes } = useStore(({ probes }) => ({ probes }));
  if (probes.length === 0 || probes.length > 1 !== (at === 'column')) return null;
  return (
    <div class={`probes in-${at}`}>
      {probes.map((probe) => (
        <ProbeCard key={probe.address} probe={probe} source={source} />
      ))}
    </div>
  );
}

function DataSetList(): JSX.Element | null {
  const { dataSet } = useStore(({ dataSet, listHidden, live }) => ({ dataSet: !listHidden && !live && dataSet }));
  return dataSet ? <RecordingList dataSet={dataSet} /> : null;
}

function Overlay({ source }: { source: ProbeSource }): JSX.Element | null {
  const { overlay } = useStore(({ overlay }) => ({ overlay }));
  switch (overlay?.kind) {
    case 'palette':
      return <Palette {...overlay} />;
    case 'menu':
      return <Menu {...overlay} />;
    case 'gallery':
      return <Gallery />;
    case 'export':
      return <ExportDialog />;
    case 'storage':
      return <StorageDialog />;
    case 'results':
      return <KeptDialog />;
    case 'explore':
      return <ExploreDialog />;
    case 'probe':
      return (
        <Dialog title="Probe" class="large-probe">
          <ProbeCard probe={{ address: overlay.address, pinned: false }} source={source} large={overlay} />
        </Dialog>
      );
    case 'name':
      return <NameDialog />;
    case 'shortcuts':
      return <Shortcuts />;
    default:
      return null;
  }
}

function PatchPanels({ live, source }: { live: boolean; source: ProbeSource }): JSX.Element {
  return (
    <>
      <Probes source={source} at="column" />
      <DataSetList />
      <Splitter of="timeline" label="Height of the timeline" />
      {live ? <LivePanel /> : <Timeline />}
      <Splitter of="sidebar" label="Width of the side panel" />
      <aside class="sidebar">
        <Inspector />
        <Probes source={source} at="sidebar" />
        {!live && <Results />}
      </aside>
    </>
  );
}

export function App(): JSX.Element {
  const { title, hasHeat, live } = useStore(({ origin, edited, heat, live, theme }) => ({
    // Everything that takes a colour from theme.ts is drawn again.
    theme,
    live,
    title: `${edited ? '• ' : ''}${origin.name} – pitchpatch`,
    hasHeat: heat !== undefined,
  }));
  const { onNotes } = useStore((state) => ({ onNotes: isNotesView(state) }));
  useEffect(() => void (document.title = title), [title]);
  const source = live ? liveSource : recordingSource;
  return (
    <div class={onNotes ? 'app on-notes' : hasHeat ? 'app with-heat' : 'app'}>
      <TopBar />
      <CanvasPanel />
      {onNotes ? <NotesView /> : <PatchPanels live={live} source={source} />}
      <Messages overCanvas={!onNotes} />
      <Overlay source={source} />
      <DropZone />
    </div>
  );
}
