<script setup lang="ts">
import Icon from './Icon.vue';

defineProps<{ icon: 'cross' | 'brackets'; label: string }>();
</script>

<template>
  <button type="button" class="refine-icon" :aria-label="label" :title="label"><Icon :name="icon" /></button>
</template>
