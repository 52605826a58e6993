<script setup lang="ts">
import { useDialog } from '@hybridly/vue'
import { watch } from 'vue'

const { show, close, closeLocally, unmount } = useDialog()

// A dialog that fades out would unmount when the animation ends.
watch(show, shown => shown || unmount())
</script>

<template>
  <dialog :open="show">
    <slot />
    <p class="row">
      <button @click="close">Close</button>
      <button @click="closeLocally">Dismiss</button>
    </p>
  </dialog>
</template>
