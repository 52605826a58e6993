import type { Plugin } from 'vite'

export interface HybridlyOptions {
  /** The module that calls `initializeHybridly`, from Vite's root. By default, `main.ts`. */
  entry?: string
  /** The folder of `*.view.vue` and `*.layout.vue` files, from Vite's root. By default, the root. */
  views?: string
  /** More such folders. With `{ billing: 'modules/billing' }`, a view there is `billing::name`. */
  namespaces?: Record<string, string>
}

export default function hybridly(options?: HybridlyOptions): Plugin
