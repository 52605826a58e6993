import { computed, ref, watchEffect } from 'vue'

const key = 'stickle-theme'
const system = matchMedia('(prefers-color-scheme: dark)')
const systemIsDark = ref(system.matches)
system.addEventListener('change', () => systemIsDark.value = system.matches)

// A browser may refuse storage, and the choice then lasts as long as the page.
function stored<T>(use: (storage: Storage) => T) {
  try {
    return use(localStorage)
  } catch {
    return undefined
  }
}

const chosen = ref(stored(storage => storage.getItem(key)))

export const isDark = computed(() => chosen.value ? chosen.value === 'dark' : systemIsDark.value)

/** Choosing the system's own theme goes back to following the system. */
export function toggleTheme() {
  const choice = chosen.value = isDark.value === systemIsDark.value ? (isDark.value ? 'light' : 'dark') : null
  stored(storage => choice ? storage.setItem(key, choice) : storage.removeItem(key))
}

watchEffect(() => document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light', { flush: 'sync' })
