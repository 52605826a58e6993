<script setup lang="ts">
import { onBeforeUnmount, ref, watch } from 'vue'
import { refine } from '../shell/links'

/** `part` is the property of the page that a search changes. */
const props = defineProps<{ search: string, label: string, part: string }>()

const input = ref<HTMLInputElement>()
const text = ref(props.search)
let pause: ReturnType<typeof setTimeout> | undefined

function typed() {
  clearTimeout(pause)
  pause = setTimeout(() => refine({ search: text.value.trim(), page: null }, { only: [props.part], replace: true }), 250)
}

watch(() => props.search, search => document.activeElement === input.value || (text.value = search))
onBeforeUnmount(() => clearTimeout(pause))
</script>

<template>
  <input
    ref="input" v-model="text" class="input" type="search" maxlength="200" placeholder="Search by name or key" :aria-label="label"
    @input="typed"
  >
</template>

<style scoped>
input { flex: 1; width: 14rem; min-width: 10rem; }
</style>
