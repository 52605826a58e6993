import { onBeforeUnmount, ref, shallowRef } from 'vue'
import { url } from '../shell/links'

export interface Item {
  id: string
  at: string
  kind: 'event' | 'request' | 'entered' | 'exited'
  model: string
  /** Null for a visitor who has not signed in. */
  key: string | null
  name: string | null
  what: string
  segment: string | null
  value: number | null
}

const kept = 500

/** The latest items, newest first. Those that are `wanted` outlast the rest, so that a filter on rare ones keeps them. */
export function useFeed(wanted: (item: Item) => boolean) {
  const items = shallowRef<Item[]>([])
  const state = ref<'connecting' | 'open' | 'lost' | 'closed'>('connecting')
  let source: EventSource | undefined

  function receive({ data }: MessageEvent<string>) {
    state.value = 'open'

    // A new connection repeats the last few minutes.
    const known = new Set(items.value.map(item => item.id))
    const fresh = (JSON.parse(data) as Item[]).filter(item => !known.has(item.id)).reverse()
    let room = kept
    items.value = [...fresh, ...items.value]
      .sort((left, right) => Date.parse(right.at) - Date.parse(left.at))
      .filter((item, index) => (wanted(item) && room-- > 0) || index < kept)
  }

  function connect() {
    source?.close()
    source = undefined

    // A browser has only six connections to a host, so a tab that is out of sight gives its own up.
    if (!document.hidden) {
      source = new EventSource(url('live/stream'))
      source.onmessage = receive
      source.onerror = () => state.value = source?.readyState === EventSource.CLOSED ? 'closed' : 'lost'
    }
  }

  connect()
  document.addEventListener('visibilitychange', connect)
  onBeforeUnmount(() => {
    document.removeEventListener('visibilitychange', connect)
    source?.close()
  })
  return { items, state, connect }
}
