import { createApp, h, shallowReactive, type App } from 'vue';
import RefineBuilder from '../RefineBuilder.vue';
import type { Stabilized } from '../types.ts';
import { showResults } from './results.ts';

const script = document.currentScript ?? document.querySelector('script[src*="/builder.js"]');
const home = script instanceof HTMLScriptElement ? new URL('.', script.src).href : '/refine';
const properties = ['blueprint', 'datePicker', 'words', 'headers'];

// A style element would need 'unsafe-inline' in the page's Content-Security-Policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(`:host { display: block } :host([hidden]) { display: none } ${RefineBuilder.styles.join('')}`);

/** The builder for a page that has no Vue: it keeps the filter in the address, and tells the page through DOM events. */
class RefineBuilderElement extends HTMLElement {
  static observedAttributes = ['filter', 'endpoint', 'stable-id', 'hide-count', 'hide-stored', 'words'];

  static {
    for (const name of properties) {
      Object.defineProperty(this.prototype, name, {
        get(this: RefineBuilderElement) { return this.#props[name]; },
        set(this: RefineBuilderElement, value: unknown) { this.#props[name] = value; },
      });
    }
  }

  readonly #props = shallowReactive<Record<string, unknown>>({ endpoint: home });
  #app?: App;
  #loading?: AbortController;
  #inAddress: string | null = null;

  constructor() {
    super();
    this.attachShadow({ mode: 'open' }).adoptedStyleSheets = [sheet];
  }

  get #parameter() {
    return this.getAttribute('parameter') ?? 'filter';
  }

  attributeChangedCallback(name: string, _: string | null, value: string | null) {
    const prop = name.replace(/-(.)/, (_dash, letter: string) => letter.toUpperCase());
    if (name.startsWith('hide-')) this.#props[prop] = value !== null;
    else if (name === 'words') this.#props.words = JSON.parse(value ?? '{}');
    else this.#props[prop] = value ?? (name === 'endpoint' ? home : null);
  }

  connectedCallback() {
    // A page may have set these before this script ran, which hides the accessors.
    for (const name of properties.filter(property => Object.hasOwn(this, property))) {
      this.#props[name] = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
    }

    this.#inAddress = this.#readAddress();
    this.#props.stableId = this.#inAddress ?? this.getAttribute('stable-id');
    const tell = (name: string) => (detail: unknown) =>
      this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
    this.#app = createApp(() => this.#props.filter && h(RefineBuilder, {
      ...this.#props as { endpoint: string; filter: string },
      onBlueprintUpdated: tell('blueprint-updated'),
      onFilterUnstable: tell('filter-unstable'),
      onFilterInvalid: tell('filter-invalid'),
      onFilterStored: tell('filter-stored'),
      onFilterStabilized: (detail: Stabilized) => {
        if (detail.cause !== 'open') this.#writeAddress(detail);
        tell('filter-stabilized')(detail);
      },
    }));
    this.#app.mount(this.shadowRoot as unknown as Element);
    addEventListener('popstate', this.#travelled);
  }

  disconnectedCallback() {
    removeEventListener('popstate', this.#travelled);
    this.#loading?.abort();
    this.#app?.unmount();
  }

  #readAddress() {
    return (this.#parameter && new URLSearchParams(location.search).get(this.#parameter)) || null;
  }

  #writeAddress({ stableId, cause }: Stabilized) {
    if (!this.#parameter || stableId === this.#inAddress) return;

    const url = new URL(location.href);
    if (stableId) url.searchParams.set(this.#parameter, stableId);
    else url.searchParams.delete(this.#parameter);
    this.getAttribute('resets')?.split(/\s+/).forEach(name => url.searchParams.delete(name));
    history[cause === 'typing' ? 'replaceState' : 'pushState'](history.state, '', url);
    this.#follow();
  }

  readonly #travelled = () => {
    if (this.#readAddress() !== this.#inAddress) this.#follow();
  };

  #follow() {
    this.#props.stableId = this.#inAddress = this.#readAddress();
    this.#loading?.abort();
    const selector = this.getAttribute('results');
    if (selector) void showResults(selector, (this.#loading = new AbortController()).signal);
  }
}

if (!customElements.get('refine-builder')) customElements.define('refine-builder', RefineBuilderElement);
