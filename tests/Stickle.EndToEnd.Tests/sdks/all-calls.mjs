// Sends all six types of call with each SDK.
import { clients } from './clients.mjs';

await Promise.all(clients(...process.argv.slice(2)).map(async ([sdk, call]) => {
  const [buyer, reader, anonymousId] = [`${sdk}-buyer`, `${sdk}-reader`, `${sdk}-visitor`];
  await Promise.all([
    call('identify', { userId: buyer, traits: { plan: 'pro', seats: 12 } }),
    call('identify', { userId: reader, traits: { plan: 'free' } }),
    call('track', { userId: buyer, event: 'purchase', properties: { revenue: 49.9 } }),
    call('track', { userId: buyer, event: 'purchase', properties: { value: 0.1 }, timestamp: new Date('2020-02-02T12:00:00Z') }),
    call('screen', { userId: buyer, name: 'Settings' }),
    call('group', { userId: buyer, groupId: `${sdk}-company`, traits: { industry: 'retail' } }),
    call('page', { anonymousId, name: 'Pricing', properties: { path: '/pricing' } }),
  ]);
  await call('alias', { previousId: anonymousId, userId: reader });
}));
