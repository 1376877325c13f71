// Looks up the ISIL and proposes the institution's name, but never over one that was typed.
import { request } from "../request.js";

const holder = document.getElementById("holder");
const { isil, name, code } = holder.closest("form").elements;
let proposed = name.defaultValue;

isil.addEventListener("change", async () => {
  const asked = isil.value;
  const body = new URLSearchParams({ isil: asked, code: code?.value ?? "" });
  const { ok, json: answer } = await request(holder.dataset.lookup, { body });
  if (!ok || isil.value !== asked) return;
  holder.querySelector("[role=status]").textContent = answer.message;
  if (answer.name && ["", proposed].includes(name.value)) {
    name.value = proposed = answer.name;
    if (document.activeElement === name) name.select();
  }
});
