import { onScopeDispose, reactive, ref, shallowRef, watch, type Ref } from 'vue';
import { Refusal, type Api } from './api.ts';
import { criteriaOf, newGroup, toBlueprint, toTree } from './tree.ts';
import type { Blueprint, Configuration, Events, Stabilized } from './types.ts';

interface Given {
  stableId?: string | null;
  blueprint?: Blueprint | null;
  hideCount?: boolean;
}

export type Emit = <Name extends keyof Events>(name: Name, ...detail: Events[Name]) => void;

const typingPause = 300;

/** Keeps the criteria on screen and the server's verdict on them in step. Only the newest request is ever heeded. */
export function useSession(api: Readonly<Ref<Api>>, given: Given, emit: Emit) {
  const configuration = shallowRef<Configuration>();
  const root = ref(newGroup());
  const verdict = reactive({
    state: 'pending' as 'pending' | 'valid' | 'invalid' | 'failed',
    count: undefined as number | undefined,
    counting: false,
    problem: '',
  });
  const blueprint = () => toBlueprint(root.value, configuration.value!);

  let work = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let retry = () => {};
  let shown: { stableId: string | null; json: string; typedIn?: string } | undefined;

  function cancel() {
    clearTimeout(timer);
    work.abort();
    work = new AbortController();
    Object.assign(verdict, { state: 'pending', counting: !given.hideCount });
  }

  async function run(job: (signal: AbortSignal) => Promise<void>) {
    cancel();
    const { signal } = work;
    retry = () => void run(job);
    try {
      await job(signal);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      Object.assign(verdict, { state: 'failed', count: undefined, problem: error.message });
    }

    if (!signal.aborted) verdict.counting = false;
  }

  function judge(sent: Blueprint, refusal?: Refusal) {
    const errors = refusal?.errors ?? [];
    const criteria = criteriaOf(root.value);
    criteria.forEach((criterion, at) => (criterion.errors = errors.filter(error => error.index === 2 * at)));
    verdict.problem = errors.filter(error => !criteria[(error.index ?? -1) / 2]).map(error => error.message).join(' ');
    verdict.state = refusal ? 'invalid' : 'valid';
    if (refusal) {
      verdict.count = undefined;
      emit('filter-invalid', { blueprint: sent, errors });
    }
  }

  async function validate(signal: AbortSignal, cause: Stabilized['cause'], from: { id?: string | null; typedIn?: string }) {
    const sent = blueprint();
    const answer = sent.length > 0 ? await api.value.stabilize(sent, signal).catch(ifInvalid) : undefined;
    signal.throwIfAborted();
    if (answer instanceof Refusal) return judge(sent, answer);

    judge(sent);
    shown = { stableId: from.id || (answer?.stable_id ?? null), json: JSON.stringify(sent), typedIn: from.typedIn };
    emit('filter-stabilized', {
      stableId: shown.stableId,
      filterName: api.value.filter,
      blueprint: sent,
      text: answer?.text ?? '',
      dependsOnViewer: answer?.depends_on_viewer ?? false,
      cause,
    });
    const count = given.hideCount ? undefined : (await api.value.count(sent, signal)).count;
    signal.throwIfAborted();
    verdict.count = count;
  }

  const open = () => run(async (signal) => {
    const id = given.stableId;
    shown = undefined;
    const [loaded, opened] = await Promise.all([
      configuration.value ?? api.value.configuration(),
      id ? api.value.open(id, signal).catch(ifInvalid) : { blueprint: given.blueprint ?? [] },
    ]);
    signal.throwIfAborted();
    configuration.value = loaded;
    root.value = toTree(opened.blueprint ?? [], loaded);
    return opened instanceof Refusal ? judge(opened.blueprint ?? [], opened) : validate(signal, 'open', { id });
  });

  function changed(typedIn?: string) {
    cancel();
    emit('blueprint-updated', { blueprint: blueprint() });
    emit('filter-unstable', { blueprint: blueprint() });
    const cause = typedIn && typedIn === shown?.typedIn ? 'typing' : 'edit';
    timer = setTimeout(() => run(signal => validate(signal, cause, { typedIn })), typedIn ? typingPause : 0);
  }

  function replace(by: Blueprint) {
    root.value = toTree(by, configuration.value!);
    changed();
  }

  watch(api, () => {
    configuration.value = undefined;
    void open();
  }, { immediate: true });

  // A host that hands back what it was just told must not undo what the user has done since.
  watch([() => given.stableId || null, () => JSON.stringify(given.blueprint ?? [])], ([id, json]) => {
    const onScreen = configuration.value && JSON.stringify(blueprint());
    const isEcho = id ? id === shown?.stableId : json === shown?.json || json === onScreen;
    if (!isEcho) void open();
  });
  onScopeDispose(cancel);

  return { configuration, root, verdict, blueprint, changed, replace, open, retry: () => retry() };
}

function ifInvalid(error: unknown) {
  if (error instanceof Refusal && (error.status === 422 || error.status === 413)) return error;
  throw error;
}
