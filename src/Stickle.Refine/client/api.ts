import type { Blueprint, Condition, Configuration, Option, RefineError, StoredFilter } from './types.ts';
import type { Say } from './words.ts';

export type HeaderSource = () => Record<string, string> | Promise<Record<string, string>>;

/** Any request that fails. Its status is 0 where no answer came. */
export class Refusal extends Error {
  constructor(readonly status: number, readonly errors: RefineError[], readonly blueprint?: Blueprint) {
    super(errors.map(error => error.message).join(' '));
  }
}

/** The routes of one filter. */
export class Api {
  private token?: Promise<{ header: string; token: string }>;
  private readonly root: string;
  private readonly own: string;

  constructor(endpoint: string, readonly filter: string, private readonly say: Say, private readonly headers: HeaderSource) {
    this.root = endpoint.replace(/\/+$/, '');
    this.own = `${this.root}/filters/${encodeURIComponent(filter)}`;
  }

  configuration = () => this.send<Configuration>('GET', this.own);

  open = (id: string, signal: AbortSignal) => this.send<{ blueprint: Blueprint }>(
    'GET', `${this.root}/blueprints?${new URLSearchParams({ filter: this.filter, stable_id: id })}`, undefined, signal);

  stabilize = (blueprint: Blueprint, signal: AbortSignal) =>
    this.send<{ stable_id: string; text: string; depends_on_viewer: boolean }>(
      'POST', `${this.root}/blueprints`, { filter: this.filter, blueprint }, signal);

  count = (blueprint: Blueprint, signal: AbortSignal) =>
    this.send<{ count: number }>('POST', `${this.root}/count`, { filter: this.filter, blueprint }, signal);

  stored = async () => (await this.send<{ stored_filters: StoredFilter[] }>('GET', `${this.own}/stored`)).stored_filters;

  store = (name: string, blueprint: Blueprint, replace: boolean) =>
    this.send<StoredFilter>('POST', `${this.own}/stored`, { name, blueprint, replace });

  delete = (id: string) => this.send<unknown>('DELETE', `${this.own}/stored/${encodeURIComponent(id)}`);

  async options(condition: Condition, ask: [key: 'search' | 'find', value: string][], signal?: AbortSignal) {
    const url = new URL(condition.options_url ?? `${this.own}/options`, document.baseURI);
    url.searchParams.set('condition', condition.id);
    ask.forEach(([key, value]) => url.searchParams.append(key, value));
    const { options } = await this.send<{ options: Option[] }>('GET', url.href, undefined, signal);
    return options.map(option => ({ ...option, id: String(option.id) }));
  }

  private async send<T>(method: string, url: string, body?: object, signal?: AbortSignal): Promise<T> {
    if (method === 'GET') return this.request(url, { signal });

    const attempt = async () => {
      try {
        const { header, token } = await (this.token ??= this.request(`${this.root}/antiforgery`, {}));
        const headers = { 'Content-Type': 'application/json', [header]: token };
        return await this.request<T>(url, { method, body: JSON.stringify(body), signal }, headers);
      } catch (error) {
        if (error instanceof Refusal && error.status !== 422 && !signal?.aborted) this.token = undefined;
        throw error;
      }
    };

    // A token is for one user, and stops working when they sign in again in another tab.
    return attempt().catch((error: unknown) =>
      error instanceof Refusal && error.errors[0]?.field === 'antiforgery' ? attempt() : Promise.reject(error));
  }

  private async request<T>(url: string, init: RequestInit, extra: Record<string, string> = {}): Promise<T> {
    // X-Requested-With makes cookie authentication answer 401, where it would redirect to its sign-in page.
    // An unfinished criterion is no failure, and a browser logs every 422 as one.
    const usual = { 'Accept': 'application/json', 'X-Requested-With': 'XMLHttpRequest', 'Prefer': 'invalid-as-ok' };
    const headers = { ...usual, ...await this.headers(), ...extra };
    const response = await fetch(url, { ...init, headers }).catch(() => undefined);
    const json = response?.status === 204 ? {} : await response?.json().catch(() => undefined);
    if (response?.ok && json && !json.errors) return json;

    const status = response?.ok && json ? 422 : response?.status ?? 0;
    const message = this.say(status === 401 || status === 403 ? 'denied' : 'failed');
    const errors = Array.isArray(json?.errors) ? json.errors : [{ index: null, condition_id: null, field: null, message }];
    throw new Refusal(status, errors, json?.blueprint);
  }
}
