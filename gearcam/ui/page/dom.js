// Text reaches the page as text nodes alone, so whatever a user types stays text.
export const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const element = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (text, onclick, kind = "") => element("button", { onclick, class: kind }, text);

export async function ask(call, body = {}) {
  const response = await fetch(`api/${call}`, { method: "POST", body: JSON.stringify(body) });
  return response.json();
}
