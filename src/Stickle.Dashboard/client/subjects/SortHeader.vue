<script setup lang="ts">
import { computed } from 'vue'
import Icon from '../ui/Icon.vue'

const props = defineProps<{ by: string, sort: string, highestFirst?: boolean }>()
const emit = defineEmits<{ sort: [sort: string] }>()

const order = computed(() => props.sort === props.by ? 'ascending' : props.sort === `-${props.by}` ? 'descending' : undefined)
const next = computed(() => (order.value ? order.value === 'ascending' : props.highestFirst) ? `-${props.by}` : props.by)
</script>

<template>
  <th :aria-sort="order">
    <button @click="emit('sort', next)"><slot /><Icon v-if="order" :name="order === 'ascending' ? 'up' : 'down'" :size="12" /></button>
  </th>
</template>

<style scoped>
button { display: inline-flex; align-items: center; gap: .2rem; min-height: 1.5rem; padding: 0; border: 0; background: none; cursor: pointer; }
button:hover, [aria-sort] button { color: var(--text); }
</style>
