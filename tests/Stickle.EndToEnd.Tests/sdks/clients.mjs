import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { Analytics } from '@segment/analytics-node';

const Rudder = createRequire(import.meta.url)('@rudderstack/rudder-sdk-node');

/** Each SDK's name, and a function that makes a call and resolves when the SDK reports it as delivered. */
export function clients(host, writeKey) {
  const batching = { flushAt: 10, flushInterval: 20 };
  return Object.entries({
    segment: new Analytics({ writeKey, host, maxRetries: 20, ...batching }),
    rudder: new Rudder(writeKey, { dataPlaneUrl: host, retryCount: 20, ...batching }),
  }).map(([name, sdk]) => [name, (type, message) => promisify((done) => void sdk[type](message, done))()]);
}
