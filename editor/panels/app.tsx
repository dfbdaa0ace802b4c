import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { CanvasPanel } from '../canvas/canvas-panel.tsx';
import { LivePanel } from '../live/live-panel.tsx';
import { liveSource } from '../live/session.ts';
import { ProbeCard } from '../plots/probe-card.tsx';
import { recordingSource, type ProbeSource } from '../plots/probe-source.ts';
import { useStore } from '../state/store.ts';
import { StorageDialog } from '../storage/storage-dialog.tsx';
import { Timeline } from '../timeline/timeline.tsx';
import { Splitter } from '../widgets/splitter.tsx';
import { DropZone } from './drop-zone.tsx';
import { ExportDialog } from './export-dialog.tsx';
import { Gallery } from './gallery.tsx';
import { Inspector } from './inspector.tsx';
import { Menu } from './menu.tsx';
import { Messages } from './messages.tsx';
import { Palette } from './palette.tsx';
import { Results } from './results.tsx';
import { Shortcuts } from './shortcuts.tsx';
import { TopBar } from './top-bar.tsx';

function Probes({ source }: { source: ProbeSource }): JSX.Element {
  const { probes } = useStore(({ probes }) => ({ probes }));
  return (
    <div class="probes">
      {probes.map((probe) => (
        <ProbeCard key={probe.address} probe={probe} source={source} />
      ))}
    </div>
  );
}

function Overlay(): JSX.Element | null {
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
    case 'shortcuts':
      return <Shortcuts />;
    default:
      return null;
  }
}

export function App(): JSX.Element {
  const { title, hasHeat, live } = useStore(({ origin, edited, heat, live, theme }) => ({
    // Everything that takes a colour from theme.ts is drawn again.
    theme,
    live,
    title: `${edited ? '• ' : ''}${origin.name} – pitchpatch`,
    hasHeat: heat !== undefined,
  }));
  useEffect(() => void (document.title = title), [title]);
  return (
    <div class={hasHeat ? 'app with-heat' : 'app'}>
      <TopBar />
      <CanvasPanel />
      <Splitter of="timeline" label="Height of the timeline" />
      {live ? <LivePanel /> : <Timeline />}
      <Splitter of="sidebar" label="Width of the side panel" />
      <aside class="sidebar">
        <Probes source={live ? liveSource : recordingSource} />
        <Inspector />
        {!live && <Results />}
      </aside>
      <Messages />
      <Overlay />
      <DropZone />
    </div>
  );
}
