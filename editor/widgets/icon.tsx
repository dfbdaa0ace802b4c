import type { JSX } from 'preact';
import probeIcon from 'lucide-static/icons/activity.svg?inline';
import audioIcon from 'lucide-static/icons/audio-lines.svg?inline';
import heatIcon from 'lucide-static/icons/chart-no-axes-gantt.svg?inline';
import sweepIcon from 'lucide-static/icons/chart-spline.svg?inline';
import checkIcon from 'lucide-static/icons/check.svg?inline';
import downIcon from 'lucide-static/icons/chevron-down.svg?inline';
import previousIcon from 'lucide-static/icons/chevron-left.svg?inline';
import nextIcon from 'lucide-static/icons/chevron-right.svg?inline';
import upIcon from 'lucide-static/icons/chevron-up.svg?inline';
import recordIcon from 'lucide-static/icons/circle-dot.svg?inline';
import doubtIcon from 'lucide-static/icons/circle-question-mark.svg?inline';
import exportIcon from 'lucide-static/icons/download.svg?inline';
import flatterIcon from 'lucide-static/icons/fold-vertical.svg?inline';
import helpIcon from 'lucide-static/icons/keyboard.svg?inline';
import galleryIcon from 'lucide-static/icons/layout-grid.svg?inline';
import enlargeIcon from 'lucide-static/icons/maximize-2.svg?inline';
import fitIcon from 'lucide-static/icons/maximize.svg?inline';
import joinIcon from 'lucide-static/icons/merge.svg?inline';
import microphoneIcon from 'lucide-static/icons/mic.svg?inline';
import pointerIcon from 'lucide-static/icons/mouse-pointer-2.svg?inline';
import wholeIcon from 'lucide-static/icons/move-horizontal.svg?inline';
import layoutIcon from 'lucide-static/icons/network.svg?inline';
import pauseIcon from 'lucide-static/icons/pause.svg?inline';
import pencilIcon from 'lucide-static/icons/pencil.svg?inline';
import midiIcon from 'lucide-static/icons/piano.svg?inline';
import pinIcon from 'lucide-static/icons/pin.svg?inline';
import playIcon from 'lucide-static/icons/play.svg?inline';
import plusIcon from 'lucide-static/icons/plus.svg?inline';
import redoIcon from 'lucide-static/icons/redo-2.svg?inline';
import loopIcon from 'lucide-static/icons/repeat.svg?inline';
import resetIcon from 'lucide-static/icons/rotate-ccw.svg?inline';
import saveIcon from 'lucide-static/icons/save.svg?inline';
import scissorsIcon from 'lucide-static/icons/scissors.svg?inline';
import rewindIcon from 'lucide-static/icons/skip-back.svg?inline';
import exposeIcon from 'lucide-static/icons/sliders-horizontal.svg?inline';
import stopIcon from 'lucide-static/icons/square.svg?inline';
import clockIcon from 'lucide-static/icons/timer.svg?inline';
import trashIcon from 'lucide-static/icons/trash-2.svg?inline';
import alertIcon from 'lucide-static/icons/triangle-alert.svg?inline';
import undoIcon from 'lucide-static/icons/undo-2.svg?inline';
import tallerIcon from 'lucide-static/icons/unfold-vertical.svg?inline';
import closeIcon from 'lucide-static/icons/x.svg?inline';
import zoomInIcon from 'lucide-static/icons/zoom-in.svg?inline';
import zoomOutIcon from 'lucide-static/icons/zoom-out.svg?inline';

const ICONS = {
  alert: alertIcon,
  audio: audioIcon,
  check: checkIcon,
  clock: clockIcon,
  close: closeIcon,
  doubt: doubtIcon,
  down: downIcon,
  enlarge: enlargeIcon,
  export: exportIcon,
  expose: exposeIcon,
  fit: fitIcon,
  flatter: flatterIcon,
  gallery: galleryIcon,
  heat: heatIcon,
  help: helpIcon,
  join: joinIcon,
  layout: layoutIcon,
  loop: loopIcon,
  microphone: microphoneIcon,
  midi: midiIcon,
  next: nextIcon,
  pause: pauseIcon,
  pencil: pencilIcon,
  pin: pinIcon,
  play: playIcon,
  plus: plusIcon,
  pointer: pointerIcon,
  previous: previousIcon,
  probe: probeIcon,
  record: recordIcon,
  redo: redoIcon,
  reset: resetIcon,
  rewind: rewindIcon,
  save: saveIcon,
  scissors: scissorsIcon,
  stop: stopIcon,
  sweep: sweepIcon,
  taller: tallerIcon,
  trash: trashIcon,
  undo: undoIcon,
  up: upIcon,
  whole: wholeIcon,
  zoomIn: zoomInIcon,
  zoomOut: zoomOutIcon,
} as const;

export type IconName = keyof typeof ICONS;

/** The picture is a mask, so it takes the colour of the text around it. */
export function Icon({ name }: { name: IconName }): JSX.Element {
  return <span class="icon" aria-hidden="true" style={{ maskImage: `url("${ICONS[name]}")` }} />;
}
