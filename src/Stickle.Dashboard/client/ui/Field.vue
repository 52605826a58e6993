<script setup lang="ts">
import { useId } from 'vue'

defineProps<{ label: string, hint?: string, error?: string }>()
const id = useId()
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <slot :id="id" :aria-describedby="error || hint ? `${id}-note` : undefined" :aria-invalid="!!error" />
    <p v-if="error" :id="`${id}-note`" class="small bad wrap" role="alert">{{ error }}</p>
    <p v-else-if="hint" :id="`${id}-note`" class="small muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field { display: grid; grid-template-columns: minmax(0, 1fr); gap: .25rem; }
label { font-weight: 500; }
</style>
