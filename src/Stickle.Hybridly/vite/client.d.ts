declare module 'virtual:hybridly/setup' {
  import type { InitializeOptions } from '@hybridly/vue'
  import type { Component } from 'vue'

  export interface SetupOptions extends InitializeOptions {
    /** The persistent layout of views that name none. In a list, the first is outermost. */
    layout?: Component | Component[] | (() => Component | Component[])
  }

  /** Starts the client with the views that the Vite plugin found. */
  export function initializeHybridly(options?: SetupOptions): Promise<unknown>

  /** The address of a path within the group, whatever its prefix and the app's path base. */
  export function url(path?: string): string
}
