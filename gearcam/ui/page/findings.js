import { button, element } from "./dom.js";
import { edit } from "./state.js";

export function findingNode({ severity, message, cure }) {
  const keys = Object.entries(cure).map(([path, text]) => `${path.startsWith("mate.") ? "the mate's " : ""}${path.split(".").pop().replaceAll("_", " ")} ${text}`);
  return element("p", { class: `finding ${severity}` }, message, keys.length && button(`Use ${keys.join(", ")}`, () => edit(cure)));
}
