<script setup lang="ts">
/** With `pressed` it is a button, which chooses what a chart shows. */
withDefaults(defineProps<{ label: string, value: string, pressed?: boolean }>(), { pressed: undefined })
</script>

<template>
  <component :is="pressed === undefined ? 'div' : 'button'" class="stat" :aria-pressed="pressed">
    <span class="label">{{ label }}</span>
    <span class="figure"><span class="value">{{ value }}</span><slot /></span>
  </component>
</template>

<style scoped>
.stat { display: grid; align-content: start; padding: .6rem; border: 0; border-radius: var(--radius); background: none; text-align: left; }
button { cursor: pointer; }
button:hover { background: var(--hover); }
button[aria-pressed='true'] { background: var(--accent-soft); }
button[aria-pressed='true'] .label { color: var(--accent); }
.label { color: var(--muted); font-size: .8125rem; font-weight: 500; }
.figure { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 .5rem; }
.value { font-size: 1.5rem; font-weight: 650; letter-spacing: -.02em; line-height: 1.3; overflow-wrap: anywhere; }
</style>
