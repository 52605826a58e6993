<script setup lang="ts">
import { router } from '@hybridly/vue'

const props = defineProps<{ href: string }>()

function follow(event: MouseEvent) {
  if (!(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault()
    void router.get(props.href)
  }
}
</script>

<template>
  <a :href="href" @click="follow"><slot /></a>
</template>
