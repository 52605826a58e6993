<script setup lang="ts">
import { useForm } from '@hybridly/vue'
import PlainLayout from './plain.layout.vue'

defineOptions({ layout: PlainLayout })

const form = useForm({ fields: { team: 'north', role: 'manager' } })
</script>

<template>
  <h1>Sign in</h1>
  <form class="row" @submit.prevent="form.submit">
    <select v-model="form.fields.team" aria-label="Team"><option>north</option><option>south</option></select>
    <select v-model="form.fields.role" aria-label="Role"><option>manager</option><option>member</option></select>
    <button>Sign in</button>
  </form>
</template>
