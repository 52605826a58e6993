<script setup lang="ts">
import Icon from '../ui/Icon.vue'
import type { Reason } from './profile'

defineProps<{ reason: Reason }>()
</script>

<template>
  <div class="reason">
    <span class="verdict" :class="reason.matches ? 'good' : 'bad'">
      <Icon :name="reason.matches ? 'check' : 'close'" :size="14" /><span class="unseen">{{ reason.matches ? 'Met:' : 'Not met:' }}</span>
    </span>
    <div>
      <p class="asked wrap">{{ reason.description }}</p>
      <p v-if="reason.actual" class="small muted wrap">Found: <b>{{ reason.actual }}</b></p>
      <ul v-if="reason.parts.length > 0" class="plain">
        <li v-for="(part, index) in reason.parts" :key="index"><ReasonTree :reason="part" /></li>
      </ul>
    </div>
  </div>
</template>

<style scoped>
.reason { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: .4rem; }
.verdict { position: relative; display: flex; align-items: center; height: 1.5em; }
.asked::first-letter { text-transform: uppercase; }
b { color: var(--text); font-weight: 600; }
li { margin-top: .35rem; }
</style>
