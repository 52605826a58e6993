// Runs each test project of the built solution and adds up what their result files say. scripts/test calls it.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

/** @typedef {{ name: string, outcome: string, message?: string }} Result */

const extra = process.argv.slice(2).filter((argument) => argument !== '--no-build');
const filtered = extra.some((argument) => /^--filter($|[=:])/.test(argument));
const folder = resolve('artifacts/test-results');

function testProjects() {
  const lines = execFileSync('dotnet', ['sln', 'Stickle.sln', 'list'], { encoding: 'utf8' }).split(/\r?\n/);
  return lines.filter((line) => line.endsWith('Tests.csproj')).map((line) => line.replaceAll('\\', '/'));
}

/** @param {string} xml */
function decode(xml) {
  /** @type {Record<string, string>} */
  const named = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
  return xml.replace(/&(#?)(\w+);/g, (all, numeric, name) =>
    (numeric ? String.fromCodePoint(Number(`0${name}`)) : named[name] ?? all));
}

/**
 * A TRX file's own counters leave skipped tests out, so the results are counted one by one.
 * @param {string} file
 * @returns {Result[]}
 */
function readResults(file) {
  const xml = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const elements = xml.matchAll(/<UnitTestResult((?:\s+\w+="[^"]*")*)\s*(?:\/>|>(.*?)<\/UnitTestResult>)/gs);
  return [...elements].map(([, attributes = '', body]) => ({
    name: decode(/ testName="([^"]*)"/.exec(attributes)?.[1] ?? 'A test with no name'),
    outcome: { Passed: 'passed', NotExecuted: 'skipped' }[/ outcome="([^"]*)"/.exec(attributes)?.[1] ?? ''] ?? 'failed',
    message: decode(/<Message>(.*?)<\/Message>/s.exec(body ?? '')?.[1] ?? 'no reason given'),
  }));
}

/**
 * Its output is held back until it ends, so that two runs do not mix.
 * @param {string[]} command
 * @returns {Promise<string | undefined>} Why it failed, if it did.
 */
function dotnet(command) {
  const child = spawn('dotnet', command, { stdio: ['ignore', 'pipe', 'pipe'] });
  /** @type {Buffer[]} */
  const output = [];
  [child.stdout, child.stderr].forEach((stream) => stream.on('data', (chunk) => output.push(chunk)));
  return new Promise((done) => {
    child.on('error', (error) => done(error.message));
    child.on('close', (status, signal) => {
      process.stdout.write(Buffer.concat(output));
      done(status === 0 ? undefined : signal ?? `exit code ${status}`);
    });
  });
}

/** @param {string} project */
async function run(project) {
  const name = basename(project, '.csproj');
  const file = join(folder, `${name}.trx`);
  console.log(`Running ${name}`);
  const cause = await dotnet(['test', project, '--no-build', '--logger', `trx;LogFileName=${file}`, ...extra]);
  const found = readResults(file);
  if (cause !== undefined && !found.some((result) => result.outcome === 'failed')) {
    found.push({ name: `${name} crashed or could not start (${cause})`, outcome: 'failed' });
  } else if (!filtered && found.every((result) => result.outcome === 'skipped')) {
    found.push({ name: `${name} ran no test`, outcome: 'failed' });
  }
  return found;
}

rmSync(folder, { recursive: true, force: true });

// Two projects at a time, because much of each is spent waiting for a server or a browser.
const waiting = testProjects().values();
/** @type {Result[]} */
const results = [];
await Promise.all([1, 2].map(async () => {
  for (const project of waiting) {
    results.push(...await run(project));
  }
}));
if (results.every((result) => result.outcome === 'skipped')) {
  results.push({ name: filtered ? 'No test that matches the filter ran' : 'No test project ran', outcome: 'failed' });
}

const [passed = [], failed = [], skipped = []] = ['passed', 'failed', 'skipped']
  .map((outcome) => results.filter((result) => result.outcome === outcome));
console.log();
skipped.forEach((test) => console.log(`Skipped: ${test.name}\n  ${test.message}`));
failed.forEach((test) => console.log(`Failed: ${test.name}`));
console.log(`${passed.length} passed, ${failed.length} failed${skipped.length > 0 ? `, ${skipped.length} skipped` : ''}`);
process.exitCode = failed.length > 0 ? 1 : 0;
