<script setup lang="ts">
import { computed } from 'vue'
import Icon, { type IconName } from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import { explorerUrl, segmentsUrl, url } from './links'
import { shell } from './shell'
import { isDark, toggleTheme } from './theme'

const props = defineProps<{ path: string }>()

const item = (label: string, icon: IconName, href: string, name = label) => ({ label, icon, href, name })

const groups = computed(() => [
  { title: '', items: [item('Overview', 'chart', url()), item('Live', 'pulse', url('live')), item('Status', 'server', url('status'))] },
  ...shell.value.models.map(({ name, plural, label }) => ({
    title: plural,
    items: [
      item('Explore', 'search', explorerUrl(name), `Explore ${plural.toLowerCase()}`),
      item('Segments', 'segment', segmentsUrl(name), `${label} segments`),
    ],
  })),
])

const current = computed(() => groups.value
  .flatMap(group => group.items.map(({ href }) => href))
  .filter(href => `${props.path}/`.startsWith(href.replace(/\/?$/, '/')))
  .sort((left, right) => right.length - left.length)[0])
</script>

<template>
  <nav aria-label="Pages">
    <div v-for="group in groups" :key="group.title">
      <p v-if="group.title" class="title">{{ group.title }}</p>
      <Link
        v-for="{ href, label, icon, name } in group.items" :key="href" class="item" :href="href" :aria-label="name"
        :aria-current="href === current ? 'page' : undefined"
      >
        <Icon :name="icon" />{{ label }}
      </Link>
    </div>
    <div class="foot">
      <button class="item" @click="toggleTheme"><Icon :name="isDark ? 'sun' : 'moon'" />{{ isDark ? 'Light' : 'Dark' }} theme</button>
      <p class="zone"><Icon name="clock" />Times in {{ shell.zone.replaceAll('_', ' ') }}</p>
    </div>
  </nav>
</template>

<style scoped>
nav { display: flex; flex: 1; flex-direction: column; gap: 1.1rem; }
.title { padding: 0 .6rem .25rem; color: var(--muted); font-size: .75rem; font-weight: 600; }
.item, .zone {
  display: flex; align-items: center; gap: .6rem; width: 100%; padding: .4rem .6rem; border: 0; border-radius: 6px;
  background: none; color: var(--muted);
}
.item { font-weight: 500; cursor: pointer; }
.item:hover { background: var(--hover); color: var(--text); text-decoration: none; }
.item[aria-current] { background: var(--accent-soft); color: var(--accent); }
.foot { margin-top: auto; }
.zone { font-size: .75rem; }
</style>
