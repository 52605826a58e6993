<script setup lang="ts">
import { onWatcherCleanup, useTemplateRef, watch } from 'vue';
import { useContext } from '../context.ts';

const props = defineProps<{ value: string }>();
const emit = defineEmits<{ change: [day: string] }>();
const { datePicker } = useContext();
const holder = useTemplateRef('holder');
defineOptions({ inheritAttrs: false });

// Vue leaves the value of a picker's box alone, so that the picker can show the day in any form.
watch(holder, (box) => {
  if (!box || !datePicker.value) return;
  box.value = props.value;
  const detach = datePicker.value(box, day => emit('change', day));
  if (typeof detach === 'function') onWatcherCleanup(detach);
}, { flush: 'post' });
</script>

<template>
  <span v-if="datePicker"><input ref="holder" v-bind="$attrs" class="refine-control" type="text" autocomplete="off"></span>
  <input
    v-else
    v-bind="$attrs"
    class="refine-control"
    type="date"
    max="9998-12-31"
    :value="value"
    @input="emit('change', ($event.target as HTMLInputElement).value)"
  >
</template>
