// All that the page knows. It is stored at each change, so a reload loses nothing.
const KEY = `gearcam ${location.pathname}`;
const listeners = [];

export const state = JSON.parse(localStorage.getItem(KEY)) ?? { view: "start", fields: null, runs: {}, program: null };

export const save = () => localStorage.setItem(KEY, JSON.stringify(state));

export const onEdit = (listener) => listeners.push(listener);

export function edit(changes, isTyped = false) {
  replace({ ...state.fields, ...changes }, isTyped);
}

export function replace(fields, isTyped = false) {
  state.fields = Object.fromEntries(Object.entries(fields).filter(([, text]) => text !== ""));
  state.runs = {}; // what was made before this edit is never offered again
  save();
  for (const listener of listeners) listener(isTyped);
}
