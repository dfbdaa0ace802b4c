import { defineNode, port } from '../../graph-runtime/declare/index.ts';
import { candidates, peaks } from '../ports.ts';

export default defineNode({
  type: 'peak-salience',
  family: 'salience',
  purpose: 'Takes every spectral peak for a pitch, with its amplitude as its salience.',
  paper: 'Degani et al. 2014, Table 1; Robertson and Plumbley 2009, section 2.2',
  inputs: { peaks: port(peaks, 'Fundamentals and harmonics alike.') },
  outputs: { candidates: port(candidates, 'One for each peak.') },
  params: {},
  perFrame: () => (inputs) => ({ candidates: inputs.peaks.map(({ hz, amplitude }) => ({ hz, salience: amplitude })) }),
});
