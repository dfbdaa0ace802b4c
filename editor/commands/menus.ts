/** The commands of each menu, by name. A dash is a rule between groups. */
export const MENUS = {
  file: [
    'new',
    'gallery',
    'open',
    'openAudio',
    'openTruth',
    'openFolder',
    'demo',
    'storage',
    '-',
    'save',
    'download',
    'link',
    '-',
    'export',
  ],
  experiment: ['openFolder', '-', 'keep', 'results', '-', 'nextError', 'previousError', '-', 'calibrate', 'explore'],
  canvas: ['add', 'comment', 'paste', '-', 'selectAll', 'tidy', 'fit'],
  node: ['enter', 'replace', 'bypass', 'group', '-', 'cut', 'copy', 'duplicate', 'delete'],
  wire: ['probe', 'heat', 'insert', '-', 'delete'],
} as const;
