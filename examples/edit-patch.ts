import { checkPatch, edits, PatchHistory, preset, stringifyPatch, withSettings } from 'pitchpatch';

const history = new PatchHistory(withSettings(preset('kraft-2015'), { 'frames.hop': 512 }));
history.apply(edits.setBypass('reject', true));
history.apply(edits.disconnect('combine.b'));
console.error(checkPatch(history.patch)[0].message);
history.undo();
console.log(stringifyPatch(history.patch));
