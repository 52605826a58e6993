<script setup lang="ts">
import type { Segment } from './segment'

defineProps<{ segment: Segment }>()

const kinds = {
  class: { label: 'Code', title: 'A class in the app defines it' },
  saved: { label: 'Saved', title: 'A saved filter defines it' },
  static: { label: 'Static', title: 'Its members are a list' },
}
</script>

<template>
  <span v-if="segment.isArchived" class="badge warn" title="Its class is gone, so its members no longer change">Archived</span>
  <span v-else class="badge" :title="kinds[segment.kind].title">{{ kinds[segment.kind].label }}</span>
  <span v-if="segment.error" class="badge bad">Failing</span>
</template>
