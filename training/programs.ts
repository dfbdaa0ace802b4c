// Runs the other programs that training needs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError } from '../graph-runtime/errors.ts';

const TRAINING = fileURLToPath(new URL('.', import.meta.url));
const PROCESSOR = '/proc/cpuinfo';
const ENVIRONMENT = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  PYTHONDONTWRITEBYTECODE: '1',
  // Without these, glibc hands every large array back to the system, and a third of the time goes on page faults.
  MALLOC_MMAP_THRESHOLD_: '1000000000',
  MALLOC_TRIM_THRESHOLD_: '2000000000',
};

/** OpenBLAS takes a processor that is newer than itself for a Pentium 4, and then multiplies at a third of the speed. */
function blasKernels(): { OPENBLAS_CORETYPE?: string } {
  const flags = new Set(existsSync(PROCESSOR) ? readFileSync(PROCESSOR, 'utf8').split(/\s+/) : []);
  const has = (...names: string[]): boolean => names.every((name) => flags.has(name));
  if (has('avx512f', 'avx512cd', 'avx512bw', 'avx512dq', 'avx512vl')) return { OPENBLAS_CORETYPE: 'SkylakeX' };
  return has('avx2', 'fma') ? { OPENBLAS_CORETYPE: 'Haswell' } : {};
}

export async function run(program: string, args: readonly (string | number)[], cwd: string): Promise<void> {
  const env = { ...blasKernels(), ...process.env, ...ENVIRONMENT };
  const child = spawn(program, args.map(String), { cwd, env, stdio: ['ignore', 2, 2] });
  const [status] = await once(child, 'close').catch((): unknown[] => []);
  if (status === 0) return;
  const fault = status === undefined ? `Cannot start ${program}` : `${program} ${args.slice(0, 2).join(' ')} failed`;
  throw new InputError(`${fault}. training/README.md lists what training needs.`);
}

export function python(...args: (string | number)[]): Promise<void> {
  return run(process.env.PYTHON ?? '/usr/bin/python3', ['-m', ...args], TRAINING);
}
