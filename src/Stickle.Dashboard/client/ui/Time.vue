<script lang="ts">
import { ref } from 'vue'

const now = ref(Date.now())
setInterval(() => now.value = Date.now(), 30_000)
</script>

<script setup lang="ts">
import { ago, dateTime, day, timeOfDay } from '../format'

/** However it is shown, its tooltip has the whole time with its zone. */
withDefaults(defineProps<{ at: string, as?: 'ago' | 'full' | 'day' | 'time' }>(), { as: 'ago' })

const shown = { ago: (at: string) => ago(at, Math.max(now.value, Date.now())), full: dateTime, day, time: timeOfDay }
</script>

<template>
  <time :datetime="at" :title="dateTime(at)">{{ shown[as](at) }}</time>
</template>
