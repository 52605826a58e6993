// Installs the locked npm packages, unless they are already there. Projects that build in parallel all call it.
import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const installed = 'node_modules/.installed';
const lock = 'artifacts/npm-install.lock';
const abandonedAfter = 5 * 60_000;

function isCurrent() {
  return existsSync(installed) && readFileSync(installed).equals(readFileSync('package-lock.json'));
}

function takeLock() {
  if (Date.now() - (statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) > abandonedAfter) {
    rmSync(lock, { recursive: true, force: true });
  }
  mkdirSync('artifacts', { recursive: true });
  return mkdirSync(lock, { recursive: true }) !== undefined;
}

// With a handler, Ctrl+C ends npm alone, and the lock is given back below.
process.on('SIGINT', () => process.exit(130));

while (!isCurrent()) {
  if (!takeLock()) {
    await setTimeout(250);
    continue;
  }
  try {
    if (!isCurrent()) {
      execSync('npm ci --include=dev --prefer-offline --loglevel=error', { stdio: 'inherit' });
      copyFileSync('package-lock.json', installed);
    }
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
