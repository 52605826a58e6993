<script setup lang="ts">
import { registerHook, router } from '@hybridly/vue'
import { ref, watch } from 'vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import icon from './icon.svg'
import { url } from './links'
import Navigation from './Navigation.vue'
import { failure, loading, message, tell } from './requests'
import { shell } from './shell'

defineOptions({ inheritAttrs: false })
const props = defineProps<{ flash?: { success?: string, error?: string } }>()

const main = ref<HTMLElement>()
const path = ref(location.pathname)
const menuOpen = ref(false)

registerHook('navigated', () => {
  menuOpen.value = false
  path.value = location.pathname
})

// As a page load would, so that the keyboard and a screen reader start at the new page.
watch(path, () => main.value?.focus({ preventScroll: true }), { flush: 'post' })

watch(() => props.flash, (flash) => {
  if (flash?.error) {
    failure.value = { message: flash.error }
  }
  if (flash?.success) {
    tell(flash.success)
  }
}, { immediate: true })
</script>

<template>
  <div class="shell">
    <header class="side" :class="{ open: menuOpen }" @keydown.esc="menuOpen = false">
      <button class="skip button" @click="main?.focus()">Skip to the page</button>
      <div class="top">
        <Link class="brand" :href="url()"><img :src="icon" alt="" width="24" height="24">Stickle</Link>
        <button class="button quiet menu" aria-controls="navigation" :aria-expanded="menuOpen" @click="menuOpen = !menuOpen">
          <Icon :name="menuOpen ? 'close' : 'menu'" />Menu
        </button>
      </div>
      <Navigation id="navigation" :path="path" />
    </header>
    <main ref="main" tabindex="-1" :aria-busy="loading">
      <p v-if="shell.notice" class="notice">{{ shell.notice }}</p>
      <slot />
    </main>
    <div class="toasts" aria-live="polite">
      <div v-if="failure" class="toast failed" role="alert">
        <Icon name="alert" />
        <span>{{ failure.message }}</span>
        <button v-if="failure.retry" class="button" @click="router.get(failure.retry)">Try again</button>
        <button class="button quiet" aria-label="Dismiss" @click="failure = undefined"><Icon name="close" /></button>
      </div>
      <div v-if="message" class="toast" role="status"><Icon name="check" /><span>{{ message }}</span></div>
    </div>
  </div>
</template>

<style scoped>
.shell {
  display: grid; grid-template-columns: 13.5rem minmax(0, 1fr); min-height: 100dvh;
  background: linear-gradient(to right, var(--surface) calc(13.5rem - 1px), var(--border) 0 13.5rem, transparent 0);
}
.side {
  position: sticky; top: 0; display: flex; flex-direction: column; gap: 1rem; height: 100dvh; padding: 1.1rem .75rem .75rem;
  overflow-y: auto; border-right: 1px solid var(--border); background: var(--surface);
}
.top { display: flex; align-items: center; justify-content: space-between; }
.brand { display: flex; align-items: center; gap: .55rem; padding: .2rem .5rem; color: var(--text); font-size: 1.05rem; font-weight: 650; }
.brand:hover { text-decoration: none; }
.menu { display: none; }
.skip { position: absolute; z-index: 1; }
.skip:not(:focus) { opacity: 0; pointer-events: none; }
main {
  display: flex; flex-direction: column; gap: 1rem; width: 100%; max-width: 78rem; margin: 0 auto; padding: 1.5rem 2rem 3rem;
  outline: none;
}
main[aria-busy='true'] { cursor: progress; }
main[aria-busy='true']::before {
  position: fixed; z-index: 70; top: 0; left: 0; width: 85%; height: 2px; background: var(--accent); content: '';
  animation: advance 3s .25s ease-out backwards;
}

@keyframes advance {
  from { width: 0; }
}

.notice { padding: .4rem .75rem; border-radius: var(--radius); background: var(--warn-soft); color: var(--warn); font-size: .8125rem; }
.toasts { position: fixed; z-index: 60; right: 1rem; bottom: 1rem; display: grid; gap: .5rem; max-width: min(28rem, 100vw - 2rem); }
.toast {
  display: flex; align-items: center; gap: .6rem; padding: .65rem .85rem; border: 1px solid var(--border);
  border-radius: var(--radius); background: var(--surface); box-shadow: var(--shadow); pointer-events: auto;
}
.toast span { flex: 1; overflow-wrap: anywhere; }
.toast > svg { color: var(--good); }
.failed > svg { color: var(--bad); }

@media (max-width: 800px) {
  .shell { display: block; background: none; }
  .side { z-index: 20; height: auto; max-height: 100dvh; padding: .5rem; border-right: 0; border-bottom: 1px solid var(--border); }
  .side:not(.open) > nav { display: none; }
  .menu { display: inline-flex; }
  main { padding: 1rem 1rem 3rem; }
}
</style>
