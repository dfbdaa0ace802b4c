import fc from 'fast-check';

fc.configureGlobal({ seed: 20140901, numRuns: 100 });
