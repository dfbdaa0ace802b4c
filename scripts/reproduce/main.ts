// `npm run reproduce -- BACH10_FOLDER`: one page with the papers' figures beside ours.
import { resolve } from 'node:path';
import { Command } from 'commander';
import { AtomicFile, commitAll } from '../../cli/atomic-file.ts';
import { EXIT, printable, reportError } from '../../cli/messages.ts';
import { findPieces } from './bach10.ts';
import { measure } from './measure.ts';
import { pageOf, scopeOf } from './page.ts';

/** npm runs a script in the package's folder, but paths are meant from where the user is. */
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);

async function reproduce(folder: string, { output }: { output: string }): Promise<void> {
  const pieces = findPieces(fromUser(folder));
  // Opened first, so that a path that cannot be written is refused before the work.
  const file = new AtomicFile(fromUser(output));
  try {
    const measured = await measure(pieces, ({ name }, at) =>
      console.error(`${at + 1} of ${pieces.length}: ${printable(name)}`),
    );
    file.write(pageOf(measured, pieces));
    commitAll([file]);
  } finally {
    file.discard();
  }
  console.error(`${scopeOf(pieces)}\nWrote ${printable(output)}`);
}

await new Command('npm run reproduce --')
  .description(
    'Scores the presets on Bach10 as the papers of Kraft and Zölzer do, and writes both sets of figures to a page.',
  )
  .argument('<folder>', 'the data set as published, or any of its pieces')
  .option('-o, --output <file>', 'the page to write', 'reproduction.html')
  .showHelpAfterError()
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.done : EXIT.wrongUsage))
  .action(reproduce)
  .parseAsync()
  .catch((error: unknown) => {
    reportError(error);
    process.exitCode = EXIT.failed;
  });
