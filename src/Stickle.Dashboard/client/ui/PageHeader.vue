<script setup lang="ts">
import { watchEffect } from 'vue'
import Icon from './Icon.vue'
import Link from './Link.vue'

const props = defineProps<{ title: string, back?: { label: string, href: string } }>()

watchEffect(() => document.title = `${props.title} · Stickle`)
</script>

<template>
  <div class="header">
    <div class="words">
      <Link v-if="back" class="back" :href="back.href"><Icon name="left" :size="12" />{{ back.label }}</Link>
      <div class="row"><h1>{{ title }}</h1><slot name="badges" /></div>
      <p v-if="$slots.default" class="muted wrap"><slot /></p>
    </div>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.header { display: flex; flex-wrap: wrap; align-items: flex-end; justify-content: space-between; gap: .75rem 1.5rem; }
.words { flex: 1 1 16rem; min-width: 0; }
.back { display: inline-flex; align-items: center; gap: .2rem; min-height: 1.5rem; color: var(--muted); font-size: .8125rem; }
</style>
