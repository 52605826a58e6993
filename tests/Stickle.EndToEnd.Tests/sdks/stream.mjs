// Tracks with both SDKs until its input closes, and prints the id of each event that an SDK reports as delivered.
import { clients } from './clients.mjs';

const [mostRounds, mostTime] = [2000, 180_000];
let isOpen = true;
process.stdin.on('end', () => (isOpen = false)).resume();
setTimeout(() => process.exit(1), mostTime).unref();

await Promise.all(clients(...process.argv.slice(2)).map(async ([sdk, call]) => {
  for (let round = 0; isOpen && round < mostRounds; round++) {
    await Promise.all(Array.from({ length: 30 }, async (_, index) => {
      const messageId = `${sdk}-${round}-${index}`;
      await call('track', { userId: `user-${index % 7}`, event: 'tick', messageId });
      console.log(messageId);
    }));
  }
}));
