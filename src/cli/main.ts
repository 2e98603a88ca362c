#!/usr/bin/env node
import { runCommand } from './program';

const { argv, stdout, stderr } = process;

// A reader that stops early, as `head` does, is no failure.
for (const stream of [stdout, stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

process.exitCode = await runCommand(argv.slice(2), {
  out: (text) => stdout.write(text),
  error: (text) => stderr.write(text),
  columns: stderr.isTTY && process.env.TERM !== 'dumb' ? stderr.columns : undefined,
});
