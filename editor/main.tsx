import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import { currentCanvas } from './canvas/current.ts';
import { listenForCommands } from './commands/keys.ts';
import { App } from './panels/app.tsx';
import { start } from './start.ts';
import { tellError } from './state/messages.ts';
import { getState } from './state/store.ts';
import { followSystemTheme } from './state/theme.ts';
import './style/base.css';
import './style/experiment.css';
import './style/layout.css';
import './style/overlays.css';
import './style/sidebar.css';
import './style/small-screens.css';
import './style/notes.css';
import { FONT } from './theme.ts';
import { startPlayer } from './timeline/player.ts';

followSystemTheme();
// Nodes are sized by their labels, so the font must be there first.
await Promise.all([start().catch(tellError), document.fonts.load(`12px ${FONT}`).catch(() => {})]);
startPlayer();
listenForCommands();
render(<App />, document.body);

// A canvas has no elements, so the browser tests and the benchmark ask here where things are. It is not an API.
Object.assign(window, { editorInternals: { getState, currentCanvas } });
