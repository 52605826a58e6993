<script setup lang="ts">
import { profileUrl } from '../shell/links'
import Link from '../ui/Link.vue'
import Time from '../ui/Time.vue'
import type { Transition } from './segment'

defineProps<{ model: string, transitions: Transition[] }>()
</script>

<template>
  <ol class="plain">
    <li v-for="({ key, name, at, entered }, index) in transitions" :key="index">
      <span class="badge" :class="{ accent: entered }">{{ entered ? 'Entered' : 'Left' }}</span>
      <Link class="truncate" :href="profileUrl(model, key)">{{ name }}</Link>
      <Time class="small muted" :at="at" />
    </li>
  </ol>
</template>

<style scoped>
li { display: grid; grid-template-columns: 4.25rem minmax(0, 1fr) auto; align-items: center; gap: .75rem; padding: .33rem 0; }
.badge { text-align: center; }
</style>
